#ifndef WCDP_SOLVERS_FINITE_POLICIES_FLUID_LP_UPDATE_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FLUID_LP_UPDATE_POLICY_H_

#include <deque>
#include <memory>
#include <optional>
#include <utility>

#include "absl/status/status.h"
#include "solvers/finite/core/count_policy.h"
#include "solvers/finite/lagrangian/fluid_lp.h"

namespace wcdp {

// In each period, solves the fluid LP from the present counts, and rounds its
// first period to a feasible joint action. This is Gast and Narasimha's
// LP-update, and Bertsimas and Mišić's fluid policy.
class LpUpdatePolicy : public CountPolicy {
 public:
  // Refuses an LP that has no period, or would not fit in memory.
  static absl::Status CheckFits(const Classes& classes,
                                const FluidWindow& window);

  // The window must fit.
  static absl::StatusOr<std::unique_ptr<LpUpdatePolicy>> Create(
      Classes classes, FluidWindow window);

  const FluidWindow& window() const { return window_; }

  // No LP starts from an earlier call's solution, which could decide a tie. So
  // the actions depend on the period and the counts alone.
  Counter StartCounting() const override;
  std::optional<int> stationary_from() const override {
    return classes().model().horizon().value_or(1) - 1;
  }

 private:
  LpUpdatePolicy(Classes classes, FluidWindow window)
      : CountPolicy(std::move(classes)), window_(std::move(window)) {}

  absl::Status SolveAnchors();
  // `kept` is for a copy of the anchor, whose basis may still be optimal.
  absl::StatusOr<FluidPlan> PlanFor(Node node, absl::Span<const int> counts,
                                    std::optional<FluidLp>* kept) const;

  const FluidWindow window_;
  // By period, or just one over an infinite horizon. It may be empty.
  std::deque<FluidLp> anchors_;
};

// The same policy with RoundAtRandom, as Gast and Narasimha have it.
std::unique_ptr<Policy> WithRandomRounding(
    std::shared_ptr<const LpUpdatePolicy> policy);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FLUID_LP_UPDATE_POLICY_H_
