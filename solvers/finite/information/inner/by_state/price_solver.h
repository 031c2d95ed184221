#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PRICE_SOLVER_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PRICE_SOLVER_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/information/inner/by_state/inner_problem.h"
#include "solvers/finite/information/inner/inner_solver.h"
#include "solvers/finite/simulation/scenario.h"
#include "solvers/finite/simulation/shared_paths.h"

namespace wcdp {

// settings.proto explains each field.
struct InnerOptions {
  enum class Algorithm { kSubgradient, kLp };

  Algorithm algorithm;
  int iterations;
  int patience;
};

// Finds prices for the inner problem of one scenario.
class PriceSolver : public InnerSolver<InnerProblem> {
 public:
  // A search takes the value of `guide`'s path as its floor. It must outlive
  // the solver. `shared`, if not null, knows that value for every penalty that
  // the solver will be given. `log`, if not null, hears how each search ended.
  static std::unique_ptr<PriceSolver> Create(const InnerOptions& options,
                                             const Policy& guide,
                                             SharedPaths* shared = nullptr,
                                             SearchLog* log = nullptr);

  // Whether it can take a decomposition with packed copies.
  virtual bool takes_packed() const = 0;

  // Roughly the operations for one scenario. ResourceExhausted if it cannot
  // take so large a problem.
  virtual absl::StatusOr<double> Work(const Decomposition& parts,
                                      const HorizonRule& rule) const = 0;

  absl::StatusOr<double> Solve(InnerProblem& inner) const final;

 private:
  // Where some constraint is priced; -infinity if no path is feasible.
  virtual absl::StatusOr<double> Price(InnerProblem& inner) const = 0;
};

// Roughly the operations for one scenario whose search takes this many steps,
// and how many steps that is as a rule.
double SearchWork(const Decomposition& parts, const HorizonRule& rule,
                  double steps);
int TypicalSteps(const Decomposition& parts, const InnerOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PRICE_SOLVER_H_
