#include "solvers/finite/knapsack/grid_kernel.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/finite/knapsack/grid_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Two vectors at a time. The last pair overlaps the one before it.
template <typename Doubles>
HWY_INLINE void SweepCells(Doubles d, absl::Span<const GridMove> moves,
                           const double* after, int count, double* best) {
  const int lanes = static_cast<int>(hn::Lanes(d));
  for (int start = 0; start < count; start += 2 * lanes) {
    const int i = std::min(start, count - lanes);
    const int j = std::min(start + lanes, count - lanes);
    auto first = hn::Set(d, -HUGE_VAL);
    auto second = first;
    for (const GridMove& move : moves) {
      const auto score = hn::Set(d, move.score);
      first =
          hn::Max(first, hn::Add(hn::LoadU(d, after + move.offset + i), score));
      second = hn::Max(second,
                       hn::Add(hn::LoadU(d, after + move.offset + j), score));
    }
    hn::StoreU(first, d, best + i);
    hn::StoreU(second, d, best + j);
  }
}

}  // namespace

void BestMovesOnTarget(absl::Span<const GridMove> moves, const double* after,
                       int count, double* best) {
  const hn::ScalableTag<double> d;
  if (count >= hn::Lanes(d)) return SweepCells(d, moves, after, count, best);
  SweepCells(hn::CappedTag<double, 1>(), moves, after, count, best);
}

double BestSumOnTarget(const double* one, const double* other, int count) {
  const hn::ScalableTag<double> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  auto bests = hn::Set(d, -HUGE_VAL);
  int i = 0;
  for (; i + lanes <= count; i += lanes)
    bests =
        hn::Max(bests, hn::Add(hn::LoadU(d, one + i), hn::LoadU(d, other + i)));
  double best = hn::GetLane(hn::MaxOfLanes(d, bests));
  for (; i < count; ++i) best = std::max(best, one[i] + other[i]);
  return best;
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(BestMovesOnTarget);
HWY_EXPORT(BestSumOnTarget);

void BestMoves(absl::Span<const GridMove> moves, const double* after, int count,
               double* best) {
  HWY_DYNAMIC_DISPATCH(BestMovesOnTarget)(moves, after, count, best);
}

double BestSum(const double* one, const double* other, int count) {
  return HWY_DYNAMIC_DISPATCH(BestSumOnTarget)(one, other, count);
}

}  // namespace wcdp
#endif
