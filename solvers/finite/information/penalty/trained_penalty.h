#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_TRAINED_PENALTY_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_TRAINED_PENALTY_H_

#include <memory>
#include <utility>
#include <vector>

#include "solvers/finite/information/inner/by_scenario/inner_batch.h"
#include "solvers/finite/information/inner/by_scenario/lane_layout.h"
#include "solvers/finite/information/penalty/coupling.h"
#include "solvers/finite/information/penalty/penalty.h"
#include "solvers/finite/information/penalty/reference_path.h"
#include "solvers/finite/policies/fitted/fitted_value.h"

namespace wcdp {

// A charge for foresight, on top of the Lagrangian's. If an action leads a copy
// to state y while the reference path leads it to r, it pays
//   h = pair(y, r) + (slopes(y) - slopes(r)) . features
//       + share(y, r) (best residual(y) - best residual(r)),
// less the mean of h given the present. So a policy that cannot see ahead pays
// 0 on average, whatever the *parameters* pair, slopes and share. Each project
// has its own in each phase. The slopes depend on the next signal too, which
// charges for foresight of it.
class TrainedPenalty : public Penalty<InnerBatch> {
 public:
  using Parameters = std::vector<double>;

  // All parameters start at 0.
  TrainedPenalty(const LaneLayout& layout, const FittedValue& fitted,
                 const PathTracer& tracer,
                 std::shared_ptr<const Coupling> coupling);

  static double CountParameters(const Model& model);

  const LaneLayout& layout() const { return *layout_; }
  const PathTracer& tracer() const { return *tracer_; }
  Parameters& parameters() { return parameters_; }
  void set_coupling(std::shared_ptr<const Coupling> coupling) {
    coupling_ = std::move(coupling);
  }

  // Those that follow from the fitted value, times `strength`.
  Parameters FromFit(double strength) const;
  // How far each should move in training, against the others.
  Parameters StepSizes() const;

  // An inner optimum is what foresight could add to the reference path.
  double start_value() const override { return 0; }
  absl::StatusOr<std::unique_ptr<InnerBatch>> Pose(
      absl::Span<const Scenario> scenarios) const override;
  // Writes a path's inner problem into a lane. An action's gain is its residual
  // less its charge, counted from that of the reference's action, and rounded
  // up. So the reference path gains 0.
  void PoseLane(const ReferencePath& path, int lane, InnerBatch* batch) const;

  // Adds the gradient of that lane's bound, given FindFlows.
  void AddGradient(const ReferencePath& path, const InnerBatch& batch,
                   const PeriodRows<Lanes>& flows, int lane,
                   Parameters* gradient) const;

  // Roughly the operations of each of those two, for one period.
  double Work() const;

 private:
  // One project's parameters in one phase.
  template <typename T>
  struct Block;
  template <typename T>
  Block<T> BlockOf(T* parameters, int phase, int project) const;

  const LaneLayout* layout_;
  const FittedValue* fitted_;
  const PathTracer* tracer_;
  std::shared_ptr<const Coupling> coupling_;
  Parameters parameters_;
  // By project, within a phase; and then a phase's size.
  std::vector<size_t> first_ = {0};
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_TRAINED_PENALTY_H_
