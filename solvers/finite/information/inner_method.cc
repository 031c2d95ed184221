#include "solvers/finite/information/inner_method.h"

#include <algorithm>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/information/inner/by_scenario/certificate.h"

namespace wcdp {
namespace {

int CountBatches(int paths) { return (paths + kLanes - 1) / kLanes; }

}  // namespace

double SweepPlan::Work(const Layout& layout) const {
  return prices.sweeps * SweepWork(layout, nullptr) +
         (grid == nullptr ? 0 : knapsacks.sweeps * SweepWork(layout, grid));
}

void InnerMethod::Pose(absl::Span<const ReferencePath> paths,
                       InnerBatch* batch) const {
  int periods = 0;
  for (const ReferencePath& path : paths)
    periods = std::max(periods, path.periods());
  batch->Reset(periods);
  for (int lane = 0; lane < paths.size(); ++lane)
    penalty->Pose(parameters, *coupling, paths[lane], lane, batch);
}

absl::Status InnerMethod::Sweep(InnerBatch* batch) const {
  // By the lane, so that the count does not depend on a path's company.
  for (const std::vector<double>& periods : batch->posed)
    CountWork(periods.size() * plan.Work(batch->layout));
  StartFromPrices(*prices, batch);
  WCDP_RETURN_IF_ERROR(SweepPrices(plan.prices, batch));
  if (plan.grid == nullptr) return absl::OkStatus();
  return SweepKnapsacks(*plan.grid, plan.knapsacks, batch);
}

double InnerMethod::Gap(const InnerBatch& batch, int lane) const {
  double gap = BoundByPrices(batch, lane);
  if (plan.grid != nullptr)
    gap = std::min(gap, BoundByKnapsacks(batch, lane, *plan.grid));
  // The reference path gains 0, so anything less is rounding.
  return std::max(gap, 0.0);
}

absl::StatusOr<std::vector<double>> InnerMethod::Gaps(
    absl::Span<const ReferencePath> paths) const {
  std::vector<double> gaps(paths.size());
  WCDP_RETURN_IF_ERROR(
      TryParallelFor(CountBatches(paths.size()), [&](int i) -> absl::Status {
        const auto own = paths.subspan(i * kLanes, kLanes);
        InnerBatch batch(penalty->layout());
        Pose(own, &batch);
        WCDP_RETURN_IF_ERROR(Sweep(&batch));
        for (int lane = 0; lane < own.size(); ++lane)
          gaps[i * kLanes + lane] = Gap(batch, lane);
        return absl::OkStatus();
      }));
  return gaps;
}

absl::StatusOr<std::vector<double>> InnerMethod::Gaps(
    const PathTracer& tracer, const HorizonRule& rule,
    const RandomStream& stream, int first, int count) const {
  // A batch takes as long as its longest path, so like goes with like.
  std::vector<std::pair<int, int>> lengths(count);
  for (int i = 0; i < count; ++i)
    lengths[i] = {tracer.Periods(rule, stream.Child(first + i)), i};
  std::sort(lengths.rbegin(), lengths.rend());
  std::vector<double> gaps(count);
  WCDP_RETURN_IF_ERROR(
      TryParallelFor(CountBatches(count), [&](int i) -> absl::Status {
        const auto own =
            absl::MakeConstSpan(lengths).subspan(i * kLanes, kLanes);
        InnerBatch batch(penalty->layout());
        batch.Reset(own[0].first);
        // One path at a time, since they take more memory than the batch.
        for (int lane = 0; lane < own.size(); ++lane) {
          WCDP_ASSIGN_OR_RETURN(
              const ReferencePath path,
              tracer.Trace(rule, stream.Child(first + own[lane].second)));
          penalty->Pose(parameters, *coupling, path, lane, &batch);
        }
        WCDP_RETURN_IF_ERROR(Sweep(&batch));
        for (int lane = 0; lane < own.size(); ++lane)
          gaps[own[lane].second] = Gap(batch, lane);
        return absl::OkStatus();
      }));
  return gaps;
}

}  // namespace wcdp
