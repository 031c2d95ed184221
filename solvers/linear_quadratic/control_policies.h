#ifndef WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_POLICIES_H_
#define WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_POLICIES_H_

#include <functional>
#include <vector>

#include "absl/types/span.h"
#include "models/common/random.h"
#include "models/linear_quadratic/control_model.h"
#include "solvers/linear_quadratic/riccati.h"

namespace wcdp {

// Sets the actions for a period and the states.
using ControlPolicy = std::function<void(
    int period, absl::Span<const double> states, absl::Span<double> actions)>;

// Minimises this period's cost plus the mean of `riccati`'s next cost to go,
// subject to |a|^2 >= budget: a trust-region problem. Returns its multiplier.
double LookAhead(const ControlModel& model, const Riccati& riccati, int period,
                 double budget, absl::Span<const double> states,
                 absl::Span<double> actions);

// Each keeps references to its arguments.

// Optimal without the budget, which it ignores.
ControlPolicy UnconstrainedPolicy(const ControlModel& model,
                                  const Riccati& unconstrained);
// Ye, Zhu and Zhou's: that action, stretched to meet the budget if it falls
// short.
ControlPolicy ProjectionPolicy(const ControlModel& model,
                               const Riccati& unconstrained);
ControlPolicy LookaheadPolicy(const ControlModel& model,
                              const Riccati& lagrangian);

// One scenario, by period and project.
std::vector<double> DrawNoise(const ControlModel& model,
                              const RandomStream& stream);

struct ControlPath {
  double cost = 0;
  // By period and project: the next state before its noise is added.
  std::vector<double> aims;
};

// Takes one scenario a period at a time. Its arguments must outlive it.
class ControlWalker {
 public:
  ControlWalker(const ControlModel& model, absl::Span<const double> noise)
      : model_(model),
        noise_(noise),
        states_(model.initial_state),
        path_{.aims = std::vector<double>(model.steps.size())} {}

  const std::vector<double>& states() const { return states_; }
  // Whole after the last period.
  const ControlPath& path() const { return path_; }
  void Move(int period, absl::Span<const double> actions);

 private:
  const ControlModel& model_;
  absl::Span<const double> noise_;
  std::vector<double> states_;
  ControlPath path_;
};

ControlPath Follow(const ControlModel& model, const ControlPolicy& policy,
                   absl::Span<const double> noise);

// The sum along the path of J(next state) - E[J(next state)], for the cost to
// go J of `riccati`. Its mean is 0, so it is both control variate and penalty.
double Surprise(const ControlModel& model, const Riccati& riccati,
                const ControlPath& path, absl::Span<const double> noise);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_POLICIES_H_
