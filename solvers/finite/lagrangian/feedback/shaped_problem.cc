#include "solvers/finite/lagrangian/feedback/shaped_problem.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/algorithm/container.h"
#include "models/common/magnitudes.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

using ShapedPart = ShapedProblem::Part;

// A sum in reward scales. It is raised by all that rounding may have taken off
// it, and snapped, since a search would magnify the rounding of any units.
class ShapedSum {
 public:
  void Add(double term) {
    sum_ += term;
    size_ += std::abs(term);
  }
  double Raised() const {
    return Snap(sum_ + 16 * std::numeric_limits<double>::epsilon() * size_) +
           0x1p-32;
  }

 private:
  double sum_ = 0, size_ = 0;
};

Multipliers InRewardScales(const Model& model, Multipliers multipliers) {
  for (std::vector<double>& prices : multipliers.stages) {
    for (int l = 0; l < prices.size(); ++l) {
      const double usage = model.constraints()[l].scale;
      prices[l] = Snap(prices[l] * usage / model.reward_scale()) / usage;
    }
  }
  return multipliers;
}

// By move. An action that no copy can take is left out.
std::vector<bool> UsableMoves(const Classes& classes) {
  std::vector<bool> usable(classes.moves());
  const std::vector<int> of_project = classes.OfProjects();
  for (int n = 0; n < of_project.size(); ++n) {
    const Project& project = classes.model().projects()[n];
    for (int a = 0; a < project.num_actions(); ++a) {
      if (project.usable[a])
        usable[classes.first_move(of_project[n]) + a] = true;
    }
  }
  return usable;
}

// Numbers the states as a search from the start meets them, and returns the
// whole project's number for each action that it keeps. A state with no
// allowed action keeps them all, which only relaxes the problem.
std::vector<int> KeepReached(const Project& whole,
                             const std::vector<bool>& allowed,
                             absl::Span<const double> start, ShapedPart* part) {
  std::vector<int> number(whole.num_states(), -1), states, kept;
  const auto meet = [&](int x) {
    if (number[x] >= 0) return;
    number[x] = static_cast<int>(states.size());
    states.push_back(x);
    part->start.push_back(start[x]);
  };
  for (int x = 0; x < start.size(); ++x) {
    if (start[x] > 0) meet(x);
  }
  Project& project = part->project;
  for (int i = 0; i < states.size(); ++i) {
    if (part->reached.empty() || i == part->reached.back())
      part->reached.push_back(static_cast<int>(states.size()));
    bool lives = false;
    for (const int a : whole.Actions(states[i])) lives = lives || allowed[a];
    for (const int a : whole.Actions(states[i])) {
      if (lives && !allowed[a]) continue;
      kept.push_back(a);
      for (const Stage& stage : whole.stages) {
        for (const Stage::Arc arc : stage.Arcs(a)) meet(arc.state);
      }
    }
    project.first_action.push_back(static_cast<int>(kept.size()));
  }
  project.stage_of = whole.stage_of;
  for (const Stage& from : whole.stages) {
    Stage& to = project.stages.emplace_back(
        Stage{.num_constraints = from.num_constraints});
    for (const int a : kept) to.CopyAction(from, a);
    for (int& next : to.next_state.Listed()) next = number[next];
    CountWork(10.0 * to.next_state.size());
  }
  return kept;
}

void MeasureUsages(int constraints, ShapedPart* part) {
  const Project& project = part->project;
  for (int l = 0; l < constraints; ++l) {
    double least = HUGE_VAL, most = -HUGE_VAL, steps = 0, choices = 0;
    for (const Stage& stage : project.stages) {
      for (int x = 0; x < project.num_states(); ++x) {
        double low = HUGE_VAL, high = -HUGE_VAL;
        for (const int a : project.Actions(x)) {
          low = std::min(low, stage.Usage(a)[l]);
          high = std::max(high, stage.Usage(a)[l]);
        }
        least = std::min(least, low);
        most = std::max(most, high);
        steps += high - low;
        choices += project.Actions(x).size() - 1;
      }
    }
    part->least.push_back(least);
    part->most.push_back(most);
    part->step.push_back(steps / std::max(choices, 1.0));
  }
}

// A long run may be in any state that has a lasting action.
std::vector<double> AnyLastingStart(const Project& project,
                                    const std::vector<bool>& lasting,
                                    int copies) {
  std::vector<double> start(project.num_states());
  for (int x = 0; x < start.size(); ++x) {
    for (const int a : project.Actions(x)) {
      if (lasting[a]) start[x] = 1;
    }
  }
  const double states = absl::c_accumulate(start, 0.0);
  for (double& share : start) share *= copies / states;
  return start;
}

std::vector<double> ShapeRewards(const ShapedProblem& problem,
                                 const SeparableValue& value, int n,
                                 Node node) {
  const Model& model = problem.model;
  const double unit = 1 / model.reward_scale();
  const Project& project = model.projects()[n];
  const Stage& stage = project.stage(node);
  std::vector<double> next, rewards;
  MeanAfter(model, node, value.projects[n], &next);
  for (int x = 0; x < project.num_states(); ++x) {
    for (const int a : project.Actions(x)) {
      ShapedSum reward;
      reward.Add(unit * stage.reward[a]);
      reward.Add(-unit * value.projects[n][node][x]);
      for (const auto [state, chance] : stage.Arcs(a))
        reward.Add(unit * model.discount() * chance * next[state]);
      for (int l = 0; l < model.num_constraints(); ++l)
        reward.Add(-problem.multipliers[node][l] * stage.Usage(a)[l]);
      rewards.push_back(reward.Raised());
    }
  }
  CountWork(3.0 * stage.next_state.size());
  return rewards;
}

ShapedPart BudgetsPart(const ShapedProblem& problem,
                       const ByNode<double>& constant) {
  const Model& model = problem.model;
  ShapedPart part{.project = {.first_action = {0, 1}},
                  .start = {1},
                  .reached = {1},
                  .step = std::vector<double>(model.num_constraints())};
  for (const Node node : model.Nodes(problem.periods * model.num_signals())) {
    Stage& stage = part.project.stages.emplace_back(
        Stage{.num_constraints = model.num_constraints(),
              .first_next = {0, 1},
              .next_state = {0},
              .probability = {1}});
    ShapedSum reward;
    reward.Add(-constant[node] / model.reward_scale());
    // Under average reward the constant is the bound for each period.
    if (!problem.average())
      reward.Add(model.discount() * MeanAfter(model, node, constant) /
                 model.reward_scale());
    for (int l = 0; l < model.num_constraints(); ++l) {
      const double budget = model.constraints()[l].budget(node);
      stage.usage.push_back(-budget);
      reward.Add(problem.multipliers[node][l] * budget);
    }
    part.rewards.stages.push_back({reward.Raised()});
  }
  return part;
}

}  // namespace

ShapedProblem::ShapedProblem(const Classes& classes,
                             const Lagrangian& lagrangian,
                             const std::vector<bool>& lasting)
    : model(classes.model()),
      multipliers(InRewardScales(model, lagrangian.multipliers)),
      periods(model.horizon().value_or(
          1 + model.LastPeriod(
                  std::max({lagrangian.value.constant.size(),
                            multipliers.size(), model.num_stages()})))) {
  const int rows = periods * model.num_signals();
  const std::vector<bool> allowed =
      lasting.empty() ? UsableMoves(classes) : lasting;
  const std::vector<double> mean_start = classes.MeanStart();
  for (int k = 0; k < classes.size(); ++k) {
    const Project& whole = classes.project(k);
    const std::vector<bool> own(allowed.begin() + classes.first_move(k),
                                allowed.begin() + classes.first_move(k + 1));
    const std::vector<double> start =
        lasting.empty() ? std::vector<double>(
                              mean_start.begin() + classes.first_cell(k),
                              mean_start.begin() + classes.first_cell(k + 1))
                        : AnyLastingStart(whole, own, classes.copies(k));
    Part& part = parts.emplace_back();
    part.project.copies = classes.copies(k);
    const std::vector<int> kept = KeepReached(whole, own, start, &part);
    MeasureUsages(model.num_constraints(), &part);
    for (const Node node : model.Nodes(rows)) {
      const std::vector<double> all =
          ShapeRewards(*this, lagrangian.value, classes.first_project(k), node);
      std::vector<double>& rewards = part.rewards.stages.emplace_back();
      for (const int a : kept) rewards.push_back(all[a]);
    }
  }
  parts.push_back(BudgetsPart(*this, lagrangian.value.constant));
}

}  // namespace wcdp
