#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_METHOD_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_METHOD_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/finite/information/inner/by_scenario/inner_batch.h"
#include "solvers/finite/information/inner/by_scenario/rounded_grid.h"
#include "solvers/finite/information/inner/by_scenario/sweeps.h"
#include "solvers/finite/information/penalty/coupling.h"
#include "solvers/finite/information/penalty/reference_path.h"
#include "solvers/finite/information/penalty/trained_penalty.h"

namespace wcdp {

// Which sweeps to make, in this order.
struct SweepPlan {
  // Roughly the operations for one lane and period.
  double Work(const Layout& layout) const;

  Cooling prices = {};
  // If not null.
  const RoundedGrid* grid = nullptr;
  Cooling knapsacks = {};
};

// All that turns a reference path into an inner problem, and solves it. A
// path's *gap* bounds how much more than the path foresight could earn, in
// reward scales.
struct InnerMethod {
  // For up to kLanes paths.
  void Pose(absl::Span<const ReferencePath> paths, InnerBatch* batch) const;
  absl::Status Sweep(InnerBatch* batch) const;
  double Gap(const InnerBatch& batch, int lane) const;

  // Each takes those three steps for any number of paths, in parallel.
  absl::StatusOr<std::vector<double>> Gaps(
      absl::Span<const ReferencePath> paths) const;
  // On the stream's children from `first` on.
  absl::StatusOr<std::vector<double>> Gaps(const PathTracer& tracer,
                                           const HorizonRule& rule,
                                           const RandomStream& stream,
                                           int first, int count) const;

  const TrainedPenalty* penalty;
  const Multipliers* prices;
  const Coupling* coupling;
  TrainedPenalty::Parameters parameters;
  SweepPlan plan;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_METHOD_H_
