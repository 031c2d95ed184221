#include "solvers/finite/lagrangian/flow_lp.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/algorithm/container.h"
#include "solvers/common/limits.h"
#include "solvers/finite/core/distinct_rows.h"
#include "solvers/finite/mdp/average/components.h"

namespace wcdp {
namespace {

int AddRow(StandardLp* lp) {
  lp->right.push_back(0);
  return lp->matrix.num_rows++;
}

void EndColumn(double objective, double size, int group, StandardLp* lp) {
  lp->groups.push_back(group);
  lp->matrix.EndColumn();
  lp->objective.push_back(objective);
  lp->sizes.push_back(size);
}

// Ends an action's column with its usage and its reward.
void EndAction(const Model& model, int t, const Stage& stage, int action,
               double size, int group, StandardLp* lp) {
  for (int l = 0; l < model.num_constraints(); ++l) {
    if (const double used = stage.Usage(action)[l]; used != 0)
      lp->matrix.Add(t * model.num_constraints() + l,
                     used / model.constraints()[l].scale);
  }
  EndColumn(stage.reward[action] / model.reward_scale(), size, group, lp);
}

void AddBudgets(const Model& model, absl::Span<const double> stage_weights,
                StandardLp* lp) {
  const int width = model.num_constraints(),
            stages = static_cast<int>(stage_weights.size());
  for (int t = 0; t < stages; ++t) {
    for (const Constraint& constraint : model.constraints()) {
      const int row = AddRow(lp);
      // 1 for a ceiling, -1 for a floor, and 0 for both.
      const int side = constraint.has_ceiling() - constraint.has_floor();
      lp->right[row] =
          stage_weights[t] *
          (constraint.budget(Node(t)) + side * constraint.tolerance) /
          constraint.scale;
      if (side == 0) continue;
      lp->matrix.Add(row, side);
      EndColumn(0, stage_weights[t] + std::abs(lp->right[row]), -1, lp);
    }
  }
  // Each budget that carries over has a column for what it leaves.
  for (int t = 0; t + 1 < stages; ++t) {
    for (const int l : model.carried()) {
      lp->matrix.Add(t * width + l, 1);
      for (const auto [next, probability] : model.constraints()[l].carried_to)
        lp->matrix.Add((t + 1) * width + next, -model.discount() * probability);
      EndColumn(0, stage_weights[t] + std::abs(lp->right[t * width + l]), -1,
                lp);
    }
  }
}

// Adds one project's frequencies and flow balance, stage by stage.
class ProjectFlows {
 public:
  ProjectFlows(const Model& model, const Project& project, Weights weights,
               StandardLp* lp)
      : model_(model),
        project_(project),
        lp_(*lp),
        next_rows_(project.num_states(), -1) {
    const std::vector<double> start = StartDistribution(project, weights);
    for (int x = 0; x < start.size(); ++x) {
      if (start[x] > 0) lp_.right[NextRow(x)] = project.copies * start[x];
    }
  }

  // The last stage of an infinite horizon leads to itself.
  void AddStage(int t, double weight, bool last,
                const DistinctRows::OfStage& distinct) {
    const Stage& stage = project_.stage(Node(t));
    const bool ends = last && model_.horizon();
    if (last && !ends) {
      for (int i = 0; i < next_states_.size(); ++i) {
        for (const int a : project_.Actions(next_states_[i])) {
          for (const Stage::Arc arc : stage.Arcs(a)) NextRow(arc.state);
        }
      }
    }
    const std::vector<int> states = next_states_, rows = next_rows_;
    if (!last) {
      next_states_.clear();
      absl::c_fill(next_rows_, -1);
    }
    std::vector<int> sharers(distinct.size()), hubs(distinct.size(), -1);
    for (const int x : states) {
      for (const int a : project_.Actions(x)) ++sharers[distinct.row_of[a]];
    }
    const double size = weight * project_.copies / states.size();
    // Actions that share a long row of transitions flow into a *hub*, which
    // alone has that row.
    for (int k = 0; k < distinct.size() && !ends; ++k) {
      if ((sharers[k] - 1) * (stage.Arcs(distinct.actions[k]).size() - 1) <= 4)
        continue;
      hubs[k] = AddRow(&lp_);
      AddFlow(hubs[k], stage, distinct.actions[k]);
      EndColumn(0, size * sharers[k], hubs[k], &lp_);
    }
    for (const int x : states) {
      for (const int a : project_.Actions(x)) {
        if (const int hub = hubs[distinct.row_of[a]]; hub < 0 && !ends) {
          AddFlow(rows[x], stage, a);
        } else {
          lp_.matrix.Add(rows[x], 1);
          if (!ends) lp_.matrix.Add(hub, -1);
        }
        EndAction(model_, t, stage, a, size, rows[x], &lp_);
      }
    }
  }

 private:
  int NextRow(int state) {
    if (next_rows_[state] < 0) {
      next_rows_[state] = AddRow(&lp_);
      next_states_.push_back(state);
    }
    return next_rows_[state];
  }

  // Out of this row, and on by the action's transitions.
  void AddFlow(int row, const Stage& stage, int action) {
    double leaves = 1;
    for (const Stage::Arc arc : stage.Arcs(action)) {
      if (const int next = NextRow(arc.state); next == row) {
        leaves -= model_.discount() * arc.probability;
      } else {
        lp_.matrix.Add(next, -model_.discount() * arc.probability);
      }
    }
    lp_.matrix.Add(row, leaves);
  }

  const Model& model_;
  const Project& project_;
  StandardLp& lp_;
  // Of the coming stage: each state's row or -1, and the states that have one.
  std::vector<int> next_rows_, next_states_;
};

// Out of one row, and on to others. `row_of` gives each state's, or -1 for
// none. Only what leaves counts, so that a rare move keeps its digits.
std::map<int, double> NetFlow(const Stage& stage, int state, int action,
                              const std::vector<int>& row_of) {
  std::map<int, double> flow;
  for (const Stage::Arc arc : stage.Arcs(action)) {
    if (row_of[arc.state] == row_of[state]) continue;
    flow[row_of[arc.state]] -= arc.probability;
    flow[row_of[state]] += arc.probability;
  }
  flow.erase(-1);
  return flow;
}

// Every copy ends up in an end component. Within one, the lasting actions must
// balance in each state. Each component, and each state outside them, is also a
// *place*, which holds the copies that stay, and passes the others on.
void AddLongRunClass(const Classes& classes, int k,
                     absl::Span<const double> start, StandardLp* lp,
                     std::vector<int>* columns) {
  const Project& project = classes.project(k);
  const Stage& stage = project.stages[0];
  const std::vector<bool> all(project.num_actions(), true),
      reached = Reachable(project, all, start);
  const EndComponents components(project, all);
  std::vector<int> balances(start.size(), -1), places(start.size(), -1),
      of_component(components.size, -1);
  for (int x = 0; x < start.size(); ++x) {
    if (!reached[x]) continue;
    const int component = components.of_state[x];
    // A component's first balance follows from its others.
    if (component >= 0 && of_component[component] >= 0) {
      places[x] = of_component[component];
      balances[x] = AddRow(lp);
    } else {
      places[x] = AddRow(lp);
      if (component >= 0) of_component[component] = places[x];
    }
    lp->right[places[x]] += start[x];
  }
  const double size = 1.0 * classes.copies(k) / absl::c_count(reached, true);
  for (int x = 0; x < start.size(); ++x) {
    for (const int a : project.Actions(x)) {
      const bool lasts = components.lasting[a];
      columns->push_back(reached[x] && lasts ? lp->matrix.num_columns() : -1);
      if (!reached[x]) continue;
      const std::map<int, double> flow =
          NetFlow(stage, x, a, lasts ? balances : places);
      const double unit = lasts ? 1 : flow.at(places[x]);
      for (const auto& [row, net] : flow) lp->matrix.Add(row, net / unit);
      if (lasts) {
        lp->matrix.Add(places[x], 1);
        EndAction(classes.model(), 0, stage, a, size, balances[x], lp);
      } else {
        EndColumn(0, size, -1, lp);
      }
    }
  }
}

}  // namespace

std::optional<StandardLp> FlowLp(const Model& model, int stages,
                                 Weights weights, double most_entries) {
  StandardLp lp;
  const std::vector<double> stage_weights = StageWeights(model, stages);
  AddBudgets(model, stage_weights, &lp);
  const DistinctRows distinct(model);
  for (int n = 0; n < model.num_projects(); ++n) {
    ProjectFlows flows(model, model.projects()[n], weights, &lp);
    for (int t = 0; t < stages; ++t) {
      const size_t before = lp.matrix.rows.size();
      flows.AddStage(t, stage_weights[t], t + 1 == stages,
                     distinct.of(n, Node(t)));
      CountWork(15.0 * (lp.matrix.rows.size() - before));
      if (lp.matrix.rows.size() > most_entries || TimeIsUp())
        return std::nullopt;
    }
  }
  return lp;
}

StandardLp LongRunLp(const Classes& classes, std::vector<int>* columns) {
  StandardLp lp;
  AddBudgets(classes.model(), {1}, &lp);
  const std::vector<double> start = classes.MeanStart();
  for (int k = 0; k < classes.size(); ++k)
    AddLongRunClass(classes, k,
                    absl::MakeSpan(start).subspan(
                        classes.first_cell(k), classes.project(k).num_states()),
                    &lp, columns);
  CountWork(50.0 * lp.matrix.rows.size());
  return lp;
}

}  // namespace wcdp
