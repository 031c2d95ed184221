#include "solvers/finite/information/inner/by_state/price_solver.h"

#include <algorithm>
#include <cmath>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

class SubgradientSolver : public PriceSolver {
 public:
  SubgradientSolver(const InnerOptions& options, const Policy& guide,
                    SharedPaths* shared, SearchLog* log)
      : options_(options), guide_(guide), shared_(shared), log_(log) {}

  bool takes_packed() const override { return true; }

  absl::StatusOr<double> Work(const Decomposition& parts,
                              const HorizonRule& rule) const override {
    return SearchWork(parts, rule, TypicalSteps(parts, options_));
  }

 private:
  absl::StatusOr<double> Price(InnerProblem& inner) const override {
    const Decomposition& parts = inner.decomposition();
    const Scenario& scenario = inner.scenario();
    const Model& model = parts.model;
    const absl::StatusOr<double> path =
        shared_ != nullptr ? shared_->Sums({&scenario, 1})[0]
                           : Simulate(model, guide_, parts.penalty, scenario);
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    SubgradientOptions search{options_.iterations, options_.patience};
    search.negligible = 1e-11 * model.reward_scale() * model.EffectivePeriods();
    if (path.ok()) {
      // No prices can bring the value below that of a feasible path.
      search.floor = *path;
    } else if (std::isinf(inner.Evaluate(inner.start()))) {
      return -HUGE_VAL;
    } else {
      search.first_step = model.reward_scale();
    }
    const SubgradientResult best = Minimize(inner, inner.start(), search);
    if (log_ != nullptr) log_->Record(best.stop_reason);
    return inner.Evaluate(best.point);
  }

  const InnerOptions options_;
  const Policy& guide_;
  SharedPaths* const shared_;
  SearchLog* const log_;
};

class LpSolver : public PriceSolver {
 public:
  bool takes_packed() const override { return false; }

  absl::StatusOr<double> Work(const Decomposition& parts,
                              const HorizonRule& rule) const override {
    constexpr double kMostColumns = 1e6;
    const double columns =
        parts.priced.empty()
            ? 0
            : parts.group_arcs * rule.TypicalPeriods(parts.model);
    WCDP_RETURN_IF_ERROR(CheckSize(columns, kMostColumns,
                                   "columns in one inner LP",
                                   "inner_solver: SUBGRADIENT"));
    return SearchWork(parts, rule, 1) + 5 * columns * columns;
  }

 private:
  absl::StatusOr<double> Price(InnerProblem& inner) const override {
    const auto solution = inner.SolveLp();
    if (absl::IsFailedPrecondition(solution.status())) return -HUGE_VAL;
    WCDP_RETURN_IF_ERROR(solution.status());
    return inner.Evaluate(solution->prices);
  }
};

}  // namespace

std::unique_ptr<PriceSolver> PriceSolver::Create(const InnerOptions& options,
                                                 const Policy& guide,
                                                 SharedPaths* shared,
                                                 SearchLog* log) {
  if (options.algorithm == InnerOptions::Algorithm::kLp)
    return std::make_unique<LpSolver>();
  return std::make_unique<SubgradientSolver>(options, guide, shared, log);
}

absl::StatusOr<double> PriceSolver::Solve(InnerProblem& inner) const {
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  WCDP_ASSIGN_OR_RETURN(const double value,
                        inner.size() == 0 ? inner.Evaluate({}) : Price(inner));
  // A scenario without a feasible path shows that every policy fails there.
  if (std::isinf(value))
    return CannotBeMet(inner.decomposition().model,
                       "in every period, even with the future known");
  return value;
}

double SearchWork(const Decomposition& parts, const HorizonRule& rule,
                  double steps) {
  return rule.TypicalPeriods(parts.model) *
         (parts.packed_arcs * (20 + steps) +
          parts.group_arcs * (150 + 10 * steps));
}

int TypicalSteps(const Decomposition& parts, const InnerOptions& options) {
  return parts.priced.empty()
             ? 1
             : std::min(options.iterations, 2 * options.patience);
}

}  // namespace wcdp
