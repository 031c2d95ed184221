#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_TRAINED_PENALTY_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_TRAINED_PENALTY_H_

#include <memory>
#include <utility>
#include <vector>

#include "solvers/finite/core/policy.h"
#include "solvers/finite/information/inner/by_graph/inner_graph.h"
#include "solvers/finite/information/inner/by_graph/rounded_grid.h"
#include "solvers/finite/information/penalty/coupling.h"
#include "solvers/finite/information/penalty/penalty.h"
#include "solvers/finite/information/penalty/penalty_terms.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/policies/demand/demand_value.h"

namespace wcdp {

// A charge for foresight, on top of the Lagrangian's. A policy follows the
// scenario, and its path is the *reference*. A copy that comes to state y,
// while the reference's comes to r, then pays
//   offset(y) + slopes(y) . demand + bend(y, r) + shares . surprise(y),
// and is paid the mean of that in the period before. The demand and the
// surprise are those of the reference: see demand_value.h and surprises.h.
//
// The first three terms have an exact mean, and that of the last is estimated
// without bias from fresh draws. So a policy that cannot see ahead pays 0 on
// average, whatever the terms are.
//
// An edge gains its residual less its charge, counted from those of the
// reference. So an inner optimum is what foresight could add to that path.
class TrainedPenalty : public Penalty<InnerGraph> {
 public:
  // What it refers to. All must outlive it.
  struct Parts {
    const ClassLayout& layout;
    const Knapsack& knapsack;
    const ActionTables& residuals;
    const DistinctRows& rows;
    const DemandValue& value;
    const MarkovPolicy& reference;
    // See Surprises.
    const RoundedGrid* grid = nullptr;
  };

  // The residuals are the Lagrangian's, in reward scales. The terms start at 0.
  TrainedPenalty(const Parts& parts, std::shared_ptr<const Coupling> coupling)
      : parts_(parts),
        terms_(parts.layout.model(), parts.value),
        coupling_(std::move(coupling)) {}

  const PenaltyTerms& terms() const { return terms_; }
  PenaltyTerms& terms() { return terms_; }
  void set_coupling(std::shared_ptr<const Coupling> coupling) {
    coupling_ = std::move(coupling);
  }

  double start_value() const override { return 0; }
  absl::StatusOr<std::unique_ptr<InnerGraph>> Pose(
      const Scenario& scenario) const override;
  // Solving this one adds the bound's gradient in the terms' parameters, in
  // reward scales.
  std::unique_ptr<InnerGraph> PoseForGradient(
      const Scenario& scenario, PenaltyTerms::Parameters* gradient) const;

 private:
  class Graph;

  const Parts parts_;
  PenaltyTerms terms_;
  std::shared_ptr<const Coupling> coupling_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_TRAINED_PENALTY_H_
