#include "experiments/render/solution_tables.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_join.h"
#include "experiments/render/node_writer.h"
#include "models/common/status_macros.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/value_tensor.h"

namespace wcdp {
namespace {

using Format = DataWriter::Format;
using Exported = absl::StatusOr<std::string>;

// Over an infinite horizon the last one stands for all later periods.
template <typename T>
int CountRows(const Model& model, const ByNode<T>& table) {
  return model.horizon() ? *model.horizon() * model.num_signals()
                         : table.size();
}

Exported SeparableValues(const Model& model, const SeparableValue& value,
                         Format format) {
  NodeWriter writer(model, format,
                    {"period", "project", "state", "value", "constant",
                     "project_name", "state_name"});
  for (const Node node : model.Nodes(CountRows(model, value.constant))) {
    for (int n = 0; n < model.num_projects(); ++n) {
      const Project& project = model.projects()[n];
      for (int x = 0; x < project.num_states(); ++x)
        writer.Add(node, {node.period(), n, x,
                          model.ForUser(value.projects[n][node][x]),
                          model.ForUser(value.constant[node]), project.name,
                          project.StateName(x)});
    }
  }
  return writer.Finish();
}

// Given the node, the project, and an action by its number in the model.
using ActionNumbers = absl::FunctionRef<std::vector<double>(Node, int, int)>;

// A row for each action that is allowed, can fit and is not prohibitive.
Exported ByAction(const Problem& problem, const Model& model, int rows,
                  std::vector<std::string> columns, ActionNumbers numbers,
                  Format format) {
  columns.insert(columns.begin(), {"period", "project", "state", "action"});
  columns.insert(columns.end(), {"project_name", "state_name", "action_name"});
  NodeWriter writer(model, format, columns);
  for (const Node node : model.Nodes(rows)) {
    for (int n = 0; n < model.num_projects(); ++n) {
      const Project& project = model.projects()[n];
      for (int x = 0; x < project.num_states(); ++x) {
        const Problem::State& state = problem.projects(n).states(x);
        for (int listed = 0; listed < state.actions_size(); ++listed) {
          const std::optional<int> action = project.FindAction(node, x, listed);
          if (!action) continue;
          std::vector<DataWriter::Cell> row = {node.period(), n, x, listed};
          for (const double number : numbers(node, n, *action))
            row.emplace_back(number);
          row.insert(row.end(), {project.name, state.name(),
                                 state.actions(listed).name()});
          writer.Add(node, row);
        }
      }
    }
  }
  return writer.Finish();
}

// `multipliers` may be null.
Exported SeparableQValues(const Problem& problem, const Model& model,
                          const SeparableValue& value,
                          const Multipliers* multipliers, Format format) {
  std::vector<std::string> columns = {"q_value"};
  if (multipliers != nullptr) columns.emplace_back("priced_q_value");
  return ByAction(
      problem, model, CountRows(model, value.constant), columns,
      [&](Node node, int n, int a) -> std::vector<double> {
        const Stage& stage = model.projects()[n].stage(node);
        double next = 0;
        for (const auto [after, chance] : model.Successors(node))
          next += chance * stage.Expect(a, value.projects[n][after].data());
        const double q = stage.reward[a] + model.discount() * next;
        if (multipliers == nullptr) return {model.ForUser(q)};
        return {model.ForUser(q),
                model.ForUser(q - Dot((*multipliers)[node], stage.Usage(a)))};
      },
      format);
}

Exported Occupancies(const Problem& problem, const Model& model,
                     const Lagrangian& lagrangian, Format format) {
  if (!lagrangian.occupancies)
    return absl::FailedPreconditionError(
        "occupancies come from one LP for the multipliers, which did not run "
        "or lost precision");
  const ActionTables& occupancies = *lagrangian.occupancies;
  return ByAction(
      problem, model, occupancies.stages(0), {"occupancy"},
      [&](Node node, int n, int action) {
        // An action that is forbidden in this period alone duplicates another,
        // and may have taken its flow.
        const Project& project = model.projects()[n];
        const std::vector<int>& listed = project.stage(node).listed;
        const auto end = std::upper_bound(project.first_action.begin(),
                                          project.first_action.end(), action);
        double sum = 0;
        for (int a = action; a < *end; ++a)
          sum += listed[a] == listed[action] ? occupancies.Row(n, node)[a] : 0;
        return std::vector<double>{sum};
      },
      format);
}

Exported MultiplierTable(const Model& model, const Multipliers& multipliers,
                         Format format) {
  NodeWriter writer(model, format,
                    {"period", "constraint", "multiplier", "constraint_name"});
  for (const Node node : model.Nodes(multipliers.size())) {
    for (int l = 0; l < model.num_constraints(); ++l)
      writer.Add(node, {node.period(), l, multipliers[node][l],
                        model.constraints()[l].name});
  }
  return writer.Finish();
}

std::string StatesOf(const JointSpace& space, int joint_state) {
  std::vector<int> states(space.num_copies());
  for (int c = 0; c < states.size(); ++c)
    states[c] = space.StateOf(joint_state, c);
  return absl::StrJoin(states, ",");
}

Exported JointValues(const Model& model, const ExactValue& exact,
                     Format format) {
  const JointSpace space(model, Group::Whole(model));
  NodeWriter writer(model, format, {"period", "states", "value"});
  for (const Node node : model.Nodes(CountRows(model, exact.values))) {
    for (int x = 0; x < space.size(); ++x)
      writer.Add(node, {node.period(), StatesOf(space, x),
                        model.ForUser(exact.values[node][x])});
  }
  return writer.Finish();
}

Exported JointQValues(const Model& model, const ExactValue& exact,
                      Format format) {
  constexpr double kMostRows = 1e7;
  constexpr double kMostTerms = 1e11;
  JointSpace space(model, Group::Whole(model));
  const int nodes = CountRows(model, exact.values);
  const double rows = CountJointActions(model, space.group()) * nodes;
  double terms = rows;
  for (int c = 0; c < model.num_copies(); ++c)
    terms *= RowLength(model.copy(c).stages[0]);
  WCDP_RETURN_IF_ERROR(CheckSize(rows, kMostRows, "rows", "lagrangian"));
  WCDP_RETURN_IF_ERROR(
      CheckSize(terms, kMostTerms, "operations", "lagrangian"));
  NodeWriter writer(model, format, {"period", "states", "actions", "q_value"});
  std::vector<int> listed(model.num_copies());
  std::vector<double> next;
  for (const Node node : model.Nodes(nodes)) {
    space.SetNode(node);
    MeanAfter(model, node, exact.values, &next);
    for (int x = 0; x < space.size(); ++x) {
      space.ForEachFeasibleAction(x, [&](absl::Span<const int> actions) {
        double q =
            model.discount() * ExpectFrom(space, node, actions, 0, next.data());
        for (int c = 0; c < actions.size(); ++c) {
          const Stage& stage = model.copy(c).stage(node);
          listed[c] = stage.listed[actions[c]];
          if (model.copy(c).FindAction(node, space.StateOf(x, c), listed[c]) !=
              actions[c])
            return;
          q += stage.reward[actions[c]];
        }
        writer.Add(node, {node.period(), StatesOf(space, x),
                          absl::StrJoin(listed, ","), model.ForUser(q)});
      });
    }
  }
  return writer.Finish();
}

Exported LegValueTable(const NetworkModel& model, const LegValues& legs,
                       Format format) {
  DataWriter writer(format, {"period", "leg", "seats", "value"});
  for (int t = 0; t < model.periods(); ++t) {
    for (int leg = 0; leg < model.legs(); ++leg) {
      for (int seats = 0; seats <= model.capacities[leg]; ++seats)
        writer.Add({t, leg, seats, legs.Value(leg, t, seats)});
    }
  }
  return writer.Finish();
}

Exported SplitTable(const NetworkModel& model,
                    const std::vector<double>& splits, Format format) {
  DataWriter writer(format, {"period", "itinerary", "leg", "multiplier"});
  for (int i = 0; i < splits.size(); ++i) {
    const int share = i % model.shares();
    writer.Add({i / model.shares(), model.itinerary_of[share],
                model.leg_of[share], splits[i]});
  }
  return writer.Finish();
}

}  // namespace

absl::StatusOr<std::string> ExportFinite(const Problem& problem,
                                         const Model& model,
                                         const FiniteSolution& solution,
                                         const std::string& table,
                                         Format format) {
  if (const Lagrangian* lagrangian = solution.lagrangian.get()) {
    if (table == "values")
      return SeparableValues(model, lagrangian->value, format);
    if (table == "q_values")
      return SeparableQValues(problem, model, lagrangian->value,
                              &lagrangian->multipliers, format);
    if (table == "multipliers")
      return MultiplierTable(model, lagrangian->multipliers, format);
    if (table == "occupancies")
      return Occupancies(problem, model, *lagrangian, format);
  }
  if (solution.alp && table == "values")
    return SeparableValues(model, solution.alp->value, format);
  if (solution.alp && table == "q_values")
    return SeparableQValues(problem, model, solution.alp->value, nullptr,
                            format);
  if (solution.exact && table == "values")
    return JointValues(model, *solution.exact, format);
  if (solution.exact && table == "q_values")
    return JointQValues(model, *solution.exact, format);
  return BadInput("this method has no ", table,
                  "; lagrangian has every table, and alp and exact have values "
                  "and q_values");
}

absl::StatusOr<std::string> ExportNetwork(const NetworkModel& model,
                                          const NetworkSolution& solution,
                                          const std::string& table,
                                          Format format) {
  if (solution.legs != nullptr && table == "values")
    return LegValueTable(model, *solution.legs, format);
  if (solution.splits != nullptr && table == "multipliers")
    return SplitTable(model, *solution.splits, format);
  if (!solution.seat_prices.empty() && table == "multipliers") {
    DataWriter writer(format, {"leg", "multiplier"});
    for (int leg = 0; leg < model.legs(); ++leg)
      writer.Add({leg, solution.seat_prices[leg]});
    return writer.Finish();
  }
  return BadInput("this method has no ", table,
                  "; for a network, lagrangian has values and multipliers, and "
                  "dlp has multipliers");
}

}  // namespace wcdp
