#include "solvers/finite/lagrangian/lagrangian.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/pool_multiples.h"
#include "solvers/finite/lagrangian/unfold.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {
namespace {

// A smaller problem is solved at once as it is.
constexpr double kLeastColumnsToPool = 1e4;
constexpr char kNotOnAverage[] = "even on average over the periods";

Lagrangian EvaluateGiven(const Model& model, const Multipliers& given) {
  Lagrangian lagrangian = EvaluateLagrangian(model, given);
  if (lagrangian.multipliers.stages != given.stages)
    lagrangian.note =
        "some multipliers were raised, since the discounted price of a budget "
        "that carries over may not be expected to rise";
  return lagrangian;
}

// An optimiser may leave any price at a node that cannot come, and a huge one
// would look like a risk. Returns whether there was one to clear.
bool ClearUnreached(const Model& model, Multipliers* folded) {
  const int rows = folded->size() * model.num_signals(),
            width = model.num_constraints();
  const std::vector<bool> reached =
      model.signal().Reached(rows, model.horizon());
  bool cleared = false;
  for (const Node node : model.Nodes(rows)) {
    for (int l = 0; l < width && !reached[node.RowOf(rows)]; ++l)
      cleared |=
          std::exchange(
              folded->stages[node.period()][node.signal() * width + l], 0) != 0;
  }
  return cleared;
}

absl::StatusOr<Lagrangian> SolveWithSignal(const Model& model,
                                           const LagrangianOptions& options,
                                           int stages, double work_limit) {
  WCDP_ASSIGN_OR_RETURN(const Model folded, model.Folded());
  if (!options.multipliers.empty()) {
    WCDP_ASSIGN_OR_RETURN(const Multipliers given,
                          GivenMultipliers(model, options.multipliers, stages));
    return Unfold(model, EvaluateGiven(folded, given));
  }
  absl::StatusOr<Lagrangian> found =
      SolveLagrangian(folded, options, work_limit);
  // Its error would name each constraint once for each signal.
  if (absl::IsInvalidArgument(found.status()))
    return CannotBeMet(model, kNotOnAverage);
  WCDP_RETURN_IF_ERROR(found.status());
  if (options.weights == Weights::kInitialState &&
      ClearUnreached(model, &found->multipliers)) {
    Lagrangian cleared = EvaluateLagrangian(folded, found->multipliers);
    found->multipliers = std::move(cleared.multipliers);
    found->value = std::move(cleared.value);
  }
  return Unfold(model, *found);
}

}  // namespace

absl::StatusOr<Multipliers> GivenMultipliers(const Model& model,
                                             const std::vector<double>& list,
                                             int stages) {
  const int size = model.num_constraints();
  const int given = static_cast<int>(list.size());
  const int width = size * model.num_signals();
  if (given != size && given != width && given != width * stages) {
    return BadInput(
        "multipliers has length ", given, "; it must have one for each of the ",
        size, " constraints",
        model.has_signal() ? absl::StrCat(", or that for each of ",
                                          model.num_signals(), " signals")
                           : "",
        stages > 1 ? absl::StrCat(", or that for each of ", stages, " periods")
                   : "");
  }
  Multipliers multipliers(stages);
  for (int i = 0; i < stages * width; ++i) {
    const double multiplier = list[i % given];
    const Constraint& constraint = model.constraints()[i % size];
    if (constraint.ClampMultiplier(multiplier) != multiplier) {
      return BadInput("multipliers[", i % given, "] is ", multiplier,
                      "; for an ",
                      Problem::Constraint::Sense_Name(constraint.sense),
                      " constraint it must be ",
                      multiplier < 0 ? "at least 0" : "at most 0");
    }
    multipliers.stages[i / width].push_back(multiplier);
  }
  return multipliers;
}

absl::StatusOr<Lagrangian> SolveLagrangian(const Model& model,
                                           const LagrangianOptions& options,
                                           double work_limit) {
  const int stages = model.horizon().value_or(options.varying_periods + 1);
  const double columns = CountActions(model, /*with_copies=*/false) * stages;
  WCDP_RETURN_IF_ERROR(CheckSize(columns, Model::kMostNumbers,
                                 "actions over all periods",
                                 "a shorter horizon, or none"));
  if (model.has_signal())
    return SolveWithSignal(model, options, stages, work_limit);
  // Without constraints, the LP is good only for its occupancies.
  if (!options.multipliers.empty() ||
      (model.constraints().empty() &&
       options.solver != LagrangianOptions::Solver::kOneLp)) {
    WCDP_ASSIGN_OR_RETURN(const Multipliers given,
                          GivenMultipliers(model, options.multipliers, stages));
    return EvaluateGiven(model, given);
  }
  if (const std::optional<Model> pooled =
          options.solver == MultiplierSolver::kBySize &&
                  columns > kLeastColumnsToPool
              ? PoolMultiples(model)
              : std::nullopt) {
    WCDP_ASSIGN_OR_RETURN(Lagrangian found,
                          SolveLagrangian(*pooled, options, work_limit));
    found.value = EvaluateLagrangian(model, found.multipliers).value;
    found.occupancies.reset();
    return found;
  }
  // Periods discounted to nothing cannot move the bound, and would only make
  // the LP large and badly scaled. They take the last multipliers that were
  // fitted.
  const double fitted = model.discount() < 1
                            ? 1 + std::log(1e-10) / std::log(model.discount())
                            : stages;
  const auto race = [&](Weights weights) {
    return RaceForMultipliers(
        model, {.weights = weights,
                .solver = options.solver,
                .fitted = static_cast<int>(std::min<double>(stages, fitted)),
                .stages = stages,
                .work_limit = work_limit});
  };
  absl::StatusOr<Lagrangian> lagrangian = race(options.weights);
  if (absl::IsFailedPrecondition(lagrangian.status()) &&
      options.weights == Weights::kUniform) {
    lagrangian = race(Weights::kInitialState);
    if (lagrangian.ok())
      lagrangian->note =
          "fitted to the initial state, since uniform weights on the states "
          "gave no least bound";
  }
  if (absl::IsFailedPrecondition(lagrangian.status()))
    return CannotBeMet(model, kNotOnAverage);
  return lagrangian;
}

}  // namespace wcdp
