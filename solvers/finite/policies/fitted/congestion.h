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
// With a signal, each of its states adds a *shift*: a constant, and a slope on
// the sum of each load.
//
// The *fitted value* is W = H + U. Copies move independently, so the mean of U
// at the next state is the same sum over the means of `own` and the loads.
struct Congestion {
  struct Phase {
    int factors() const { return static_cast<int>(weights.size()); }
    const double* Loads(int project, int state) const {
      return loads[project].data() + state * factors();
    }

    // `own`, with that signal's slopes on its loads.
    double Own(int project, int signal, int state) const;
    double Shift(int signal) const {
      return shifts.empty() ? 0 : shifts[signal][0];
    }

    double constant = 0;
    // By project and state.
    std::vector<std::vector<double>> own;
    // The same, with each state's factors side by side.
    std::vector<std::vector<double>> loads;
    // In falling order of size.
    std::vector<double> weights;
    // By signal: its constant, and then its slopes. Empty if there are none.
    std::vector<std::vector<double>> shifts;
  };

  // U = 0.
  explicit Congestion(const Model& model);

  const Phase& in(Node node) const {
    return by_phase[phases.of(node.period())];
  }

  double At(const Model& model, Node node, absl::Span<const int> states) const;
  // Its mean in period 0.
  double AtStart(const Model& model) const;

  // discount E[U at the next state], less the constants, for each joint action.
  // It is 0 in the last period of a finite horizon.
  QuadraticScores Outlook(const Model& model) const;
  // The part of that which the shifts' constants add.
  double ShiftAfter(const Model& model, Node node) const;

  Phases phases;
  std::vector<Phase> by_phase;
};

// The means of a table, with `width` numbers for each state, at the state that
// follows `action`.
void ExpectRows(const Stage& stage, int action, absl::Span<const double> table,
                int width, double* means);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_CONGESTION_H_
