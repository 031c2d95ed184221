#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_INTERIOR_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_INTERIOR_H_

#include <optional>
#include <vector>

#include "models/finite/model.h"
#include "solvers/common/interior/fronts.h"
#include "solvers/common/interior/interior_point.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// The best multipliers, by an interior-point method on an LP of flow_lp.h. Its
// work is known once the LP is posed, and grows only in proportion to a long
// horizon.
class InteriorFit {
 public:
  // The others give a corner of the LP, and exact multipliers. So they go first
  // on a problem that takes fewer operations than this.
  static constexpr double kHeadStart = 5e6;

  // Nothing if posing would take more than `most_work`, or solving too much
  // memory. The model must outlive the result. The second is for average
  // reward.
  static std::optional<InteriorFit> Pose(const Model& model, int stages,
                                         Weights weights, double most_work);
  static std::optional<InteriorFit> Pose(const Classes& classes,
                                         double most_work);

  // The operations that Solve is likely to take.
  double forecast() const { return ForecastInteriorPoint(lp_, plan_); }
  // About the least that posing and solving one project can take.
  static double LeastForecast(const Project& project, int stages);

  // Under average reward, `frequencies` gets each move's long-run number of
  // copies.
  MultiplierFit Solve(double most_work,
                      std::vector<double>* frequencies = nullptr) const;

 private:
  InteriorFit(const Model& model, int stages)
      : model_(&model), stages_(stages) {}
  std::optional<InteriorFit> Planned(double most_work) &&;

  const Model* model_;
  int stages_;
  StandardLp lp_;
  Fronts plan_;
  // See LongRunLp.
  std::vector<int> columns_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_INTERIOR_H_
