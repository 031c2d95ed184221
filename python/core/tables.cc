#include "python/core/tables.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <variant>

#include "absl/algorithm/container.h"
#include "absl/functional/function_ref.h"
#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"
#include "solvers/finite/policies/indices/whittle.h"

namespace wcdp {
namespace {

constexpr double kMostCells = 5e8;

struct FiniteLine {
  const Model& model;
  const FiniteSolution& found;
};

absl::StatusOr<FiniteLine> FindLine(const Solution& solution,
                                    const std::string& label, int period) {
  WCDP_ASSIGN_OR_RETURN(const Line* line, solution.Require(label));
  const auto* found = std::get_if<FiniteSolution>(&line->solution);
  if (found == nullptr)
    return BadInput("only a problem of finite projects has arrays");
  const Model& model = std::get<FiniteInstance>(*solution.instance).model();
  WCDP_RETURN_IF_ERROR(CheckPeriodWithin(period, model.horizon()));
  return FiniteLine{model, *found};
}

absl::StatusOr<Tensor<double>> ByProjectAndState(
    const Model& model,
    absl::FunctionRef<absl::StatusOr<std::vector<double>>(int)> of_project) {
  int64_t width = 0;
  for (const Project& project : model.projects())
    width = std::max<int64_t>(width, project.num_states());
  WCDP_RETURN_IF_ERROR(CheckSize(1.0 * width * model.num_projects(), kMostCells,
                                 "cells in one array", "`wcdp export`"));
  Tensor<double> table{{model.num_projects(), width},
                       std::vector<double>(model.num_projects() * width, NAN)};
  WCDP_RETURN_IF_ERROR(
      TryParallelFor(model.num_projects(), [&](int n) -> absl::Status {
        WCDP_ASSIGN_OR_RETURN(const std::vector<double> row, of_project(n));
        absl::c_copy(row, table.cells.begin() + n * width);
        return absl::OkStatus();
      }));
  return table;
}

std::vector<int64_t> JointShape(const Model& model) {
  std::vector<int64_t> shape(model.num_copies());
  for (int c = 0; c < shape.size(); ++c) shape[c] = model.copy(c).num_states();
  return shape;
}

// Puts a period's tables behind an axis of signals, if the model has a signal.
template <typename T>
absl::StatusOr<Tensor<T>> BySignal(
    const Model& model, int period,
    absl::FunctionRef<absl::StatusOr<Tensor<T>>(Node)> at) {
  if (!model.has_signal()) return at(Node(period));
  Tensor<T> table;
  for (int s = 0; s < model.num_signals(); ++s) {
    WCDP_ASSIGN_OR_RETURN(Tensor<T> own, at(model.signal().At(period, s)));
    table.cells.insert(table.cells.end(), own.cells.begin(), own.cells.end());
    table.shape = std::move(own.shape);
  }
  table.shape.insert(table.shape.begin(), model.num_signals());
  return table;
}

absl::Status HasNo(const std::string& label, const char* table) {
  return BadInput(label, " has no ", table,
                  "; lagrangian has values, multipliers and indices, alp has "
                  "values, and exact has values and actions unless the joint "
                  "states are too many, or a budget carries over");
}

}  // namespace

absl::StatusOr<Tensor<double>> ValueTensorOf(const Solution& solution,
                                             const std::string& label,
                                             int period) {
  WCDP_ASSIGN_OR_RETURN(const FiniteLine line,
                        FindLine(solution, label, period));
  const auto for_user = [&](std::vector<double> values) {
    for (double& value : values) value = line.model.ForUser(value);
    return values;
  };
  if (line.found.exact != nullptr)
    return BySignal<double>(line.model, period, [&](Node node) {
      return Tensor<double>{JointShape(line.model),
                            for_user(line.found.exact->values[node])};
    });
  if (line.found.lagrangian == nullptr && line.found.alp == nullptr)
    return HasNo(label, "values");
  const SeparableValue& value = line.found.lagrangian != nullptr
                                    ? line.found.lagrangian->value
                                    : line.found.alp->value;
  return BySignal<double>(line.model, period, [&](Node node) {
    return ByProjectAndState(
        line.model, [&](int n) { return for_user(value.projects[n][node]); });
  });
}

absl::StatusOr<Tensor<double>> MultiplierTensorOf(const Solution& solution,
                                                  const std::string& label) {
  WCDP_ASSIGN_OR_RETURN(const FiniteLine line, FindLine(solution, label, 0));
  if (line.found.lagrangian == nullptr) return HasNo(label, "multipliers");
  const Multipliers& multipliers = line.found.lagrangian->multipliers;
  const Model& model = line.model;
  Tensor<double> table{
      {multipliers.size() / model.num_signals(), model.num_constraints()}};
  if (model.has_signal())
    table.shape.insert(table.shape.begin() + 1, model.num_signals());
  for (const Node node : model.Nodes(multipliers.size()))
    table.cells.insert(table.cells.end(), multipliers[node].begin(),
                       multipliers[node].end());
  return table;
}

absl::StatusOr<Tensor<double>> IndexTensorOf(const Solution& solution,
                                             const std::string& label,
                                             int period) {
  WCDP_ASSIGN_OR_RETURN(const FiniteLine line,
                        FindLine(solution, label, period));
  const Lagrangian* const lagrangian = line.found.lagrangian.get();
  if (lagrangian == nullptr) return HasNo(label, "indices");
  const SeparablePenalty penalty(line.model, lagrangian->value,
                                 lagrangian->multipliers,
                                 /*supersolution=*/true);
  return BySignal<double>(line.model, period, [&](Node node) {
    return ByProjectAndState(line.model, [&](int n) {
      return LagrangianIndex(line.model, penalty, n, node);
    });
  });
}

absl::StatusOr<Tensor<int>> ActionTensorOf(const Solution& solution,
                                           const std::string& label) {
  WCDP_ASSIGN_OR_RETURN(const FiniteLine line, FindLine(solution, label, 0));
  if (line.found.exact == nullptr) return HasNo(label, "actions");
  if (line.found.exact->policy == nullptr)
    return absl::ResourceExhaustedError(
        "too large: the table of optimal actions would not fit in memory");
  const ActionTable& optimal = line.found.exact->policy->table();
  const std::vector<int> none(line.model.num_copies(), -1);
  return BySignal<int>(line.model, 0, [&](Node node) {
    Tensor<int> table{JointShape(line.model)};
    table.shape.push_back(line.model.num_copies());
    for (const int choice : optimal.choices[node]) {
      const std::vector<int>& actions =
          choice == ActionTable::kNone ? none : optimal.joint_actions[choice];
      table.cells.insert(table.cells.end(), actions.begin(), actions.end());
    }
    return table;
  });
}

absl::StatusOr<Tensor<double>> WhittleTensorOf(const Model& model) {
  return ByProjectAndState(
      model, [&](int n) -> absl::StatusOr<std::vector<double>> {
        WCDP_ASSIGN_OR_RETURN(const WhittleIndices whittle,
                              ComputeWhittleIndices(model, n));
        return whittle.index;
      });
}

ProjectTensors TensorsOf(const Project& project) {
  ProjectTensors tensors;
  for (const auto [state, probability] : project.initial_distribution) {
    tensors.initial_distribution.resize(project.num_states());
    tensors.initial_distribution[state] = probability;
  }
  for (int x = 0; x < project.num_states(); ++x) {
    std::set<int> listed;
    for (const Stage& stage : project.stages)
      listed.insert(stage.listed.begin() + project.first_action[x],
                    stage.listed.begin() + project.first_action[x + 1]);
    tensors.action.insert(tensors.action.end(), listed.begin(), listed.end());
    tensors.first_pair.push_back(static_cast<int>(tensors.action.size()));
  }
  const int width = project.stages[0].num_constraints;
  const int64_t periods = project.num_rows();
  tensors.reward.shape = {periods, std::ssize(tensors.action)};
  tensors.usage.shape = {periods, std::ssize(tensors.action), width};
  const auto append = [&](const Stage& stage, std::optional<int> action) {
    tensors.reward.cells.push_back(action ? stage.reward[*action] : -HUGE_VAL);
    for (int l = 0; l < width; ++l)
      tensors.usage.cells.push_back(action ? stage.Usage(*action)[l] : 0);
    if (action) {
      for (int k = stage.first_next[*action]; k < stage.first_next[*action + 1];
           ++k) {
        tensors.next_state.push_back(stage.next_state[k]);
        tensors.probability.push_back(stage.probability[k]);
      }
    }
    tensors.first_next.push_back(std::ssize(tensors.next_state));
  };
  for (int row = 0; row < periods; ++row) {
    const Node node(row);
    for (int x = 0; x < project.num_states(); ++x) {
      for (int pair = tensors.first_pair[x]; pair < tensors.first_pair[x + 1];
           ++pair)
        append(project.stage(node),
               project.FindAction(node, x, tensors.action[pair]));
    }
  }
  return tensors;
}

}  // namespace wcdp
