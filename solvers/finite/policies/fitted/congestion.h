#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_CONGESTION_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_CONGESTION_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/policies/fitted/phases.h"
#include "solvers/finite/policies/fitted/quadratic_policy.h"

namespace wcdp {

// What the Lagrangian value H misses, in units of the reward scale. When many
// copies will soon want a resource, it is dearer than its multiplier. So each
// state has a *load* on a few factors, and
//   U(x) = constant + sum over the copies of own(x_n) + sum over the factors
//          and the ordered pairs of different copies of weight load(x_m)
//          load(x_n).
// The *fitted value* is W = H + U. Copies move independently, so the mean of U
// at the next state is the same sum over the means of `own` and the loads.
struct Congestion {
  struct Phase {
    int factors() const { return static_cast<int>(weights.size()); }
    const double* Loads(int project, int state) const {
      return loads[project].data() + state * factors();
    }

    double constant = 0;
    // By project and state.
    std::vector<std::vector<double>> own;
    // The same, with each state's factors side by side.
    std::vector<std::vector<double>> loads;
    // In falling order of size.
    std::vector<double> weights;
  };

  // U = 0.
  explicit Congestion(const Model& model);

  const Phase& in(Node node) const {
    return by_phase[phases.of(node.period())];
  }

  double At(const Model& model, Node node, absl::Span<const int> states) const;
  // Its mean in period 0.
  double AtStart(const Model& model) const;

  // discount E[U at the next state], less the constant, for each joint action.
  // It is 0 in the last period of a finite horizon.
  QuadraticScores Outlook(const Model& model) const;

  Phases phases;
  std::vector<Phase> by_phase;
};

// The means of a table, with `width` numbers for each state, at the state that
// follows `action`.
void ExpectRows(const Stage& stage, int action, absl::Span<const double> table,
                int width, double* means);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_CONGESTION_H_
