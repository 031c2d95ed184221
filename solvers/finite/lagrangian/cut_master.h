#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_CUT_MASTER_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_CUT_MASTER_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/lagrangian/scaled_multipliers.h"

namespace wcdp {

// The master LP of cutting planes, under any criterion. At given multipliers, a
// policy for a group of projects earns its reward less what its usage costs.
// That is a plane, or *cut*, below the group's value. The master finds where
// the budgets' income plus each group's highest cut is least. All is in the
// units of ScaledMultipliers, which must outlive it.
class CutMaster {
 public:
  // The first round starts from no policy, and costs about so many later ones.
  static constexpr double kFirstRoundCost = 3;

  CutMaster(const ScaledMultipliers& units, int groups);

  void AddCut(int group, double reward, absl::Span<const double> usage);
  // Few cuts say little about points far away, so each multiplier stays within
  // `radius` of the center's.
  void SetBox(absl::Span<const double> center, double radius);
  absl::StatusOr<std::vector<double>> Solve();

  // The operations that all rounds are likely to take, if solving the projects
  // takes so many in each. It goes by how many budgets the first round's
  // policies break.
  double Forecast(double round_work) const;

  // These are of the last solution. No bound in the box is below `lowest`.
  double lowest() const { return -lp_.objective(); }
  // How fast it would fall, if multiplier i could leave the box.
  double Slope(int i) const { return std::abs(lp_.reduced_cost(i)); }
  // With these weights, in the order of AddCut, the cuts' policies mix into one
  // that meets the budgets on average.
  double Weight(int cut) const { return std::max(0.0, -lp_.dual(cut)); }

 private:
  const ScaledMultipliers& units_;
  // Its columns are a point, and then each group's value.
  LinearProgram lp_;
  const int groups_;
  int cuts_ = 0;
  // By how much the first round exceeds each budget.
  std::vector<double> excess_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_CUT_MASTER_H_
