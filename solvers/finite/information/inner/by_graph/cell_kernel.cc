#include "solvers/finite/information/inner/by_graph/cell_kernel.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE \
  "solvers/finite/information/inner/by_graph/cell_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kCellBlock>;

// See SmoothMax.
template <typename Vector>
HWY_INLINE Vector Greater(Vector a, Vector b, float width, float bend) {
  const hn::DFromV<Vector> d;
  const Vector near =
      hn::Max(hn::Zero(d), hn::Sub(hn::Set(d, width), hn::Abs(hn::Sub(a, b))));
  return hn::Add(hn::Max(a, b), hn::Mul(hn::Mul(near, hn::Set(d, bend)), near));
}

// Leaves in each of the first kHalf numbers the greater of it and the one so
// many places on.
template <size_t kHalf>
HWY_INLINE void Fold(float width, float bend, float* numbers) {
  const hn::CappedTag<float, kHalf> d;
  for (size_t i = 0; i < kHalf; i += hn::Lanes(d))
    hn::StoreU(Greater(hn::LoadU(d, numbers + i),
                       hn::LoadU(d, numbers + kHalf + i), width, bend),
               d, numbers + i);
}

}  // namespace

void MoveOnCellsOnTarget(const CellStep& step, int direction, const float* from,
                         const float* fence, float* to) {
  const Floats d;
  const float width = step.width, bend = 0.25F / width;
  const int end = step.begin + (step.end - step.begin + kCellBlock - 1) /
                                   kCellBlock * kCellBlock;
  for (int i = step.begin; i < end; i += static_cast<int>(hn::Lanes(d))) {
    const auto moved = [&](size_t k) HWY_ATTR {
      return hn::Add(hn::LoadU(d, from + i + direction * step.offsets[k]),
                     hn::Set(d, step.scores[k]));
    };
    auto best = moved(0);
    for (size_t k = 1; k < step.offsets.size(); ++k)
      best = Greater(best, moved(k), width, bend);
    hn::StoreU(hn::Max(hn::Add(best, hn::LoadU(d, fence + i)),
                       hn::Set(d, kBarredCell)),
               d, to + i);
  }
}

void MeetOnCellsOnTarget(const CellStep& step, const float* before,
                         const float* after, float* rest) {
  const Floats d;
  const float width = step.width, bend = 0.25F / width;
  const size_t last = step.offsets.size() - 1;
  // Three classes at a time, since each maximum must wait for the one before.
  for (size_t k0 = 0; k0 <= last; k0 += 3) {
    const std::array<size_t, 3> classes = {k0, std::min(k0 + 1, last),
                                           std::min(k0 + 2, last)};
    const float* const a0 = after + step.offsets[classes[0]];
    const float* const a1 = after + step.offsets[classes[1]];
    const float* const a2 = after + step.offsets[classes[2]];
    std::array<std::array<float, kCellBlock>, 3> bests;
    for (int part = 0; part < kCellBlock;
         part += static_cast<int>(hn::Lanes(d))) {
      auto v0 = hn::Set(d, kBarredCell), v1 = v0, v2 = v0;
      for (int i = step.begin + part; i < step.end + part; i += kCellBlock) {
        const auto so_far = hn::LoadU(d, before + i);
        v0 = Greater(v0, hn::Add(so_far, hn::LoadU(d, a0 + i)), width, bend);
        v1 = Greater(v1, hn::Add(so_far, hn::LoadU(d, a1 + i)), width, bend);
        v2 = Greater(v2, hn::Add(so_far, hn::LoadU(d, a2 + i)), width, bend);
      }
      hn::StoreU(v0, d, &bests[0][part]);
      hn::StoreU(v1, d, &bests[1][part]);
      hn::StoreU(v2, d, &bests[2][part]);
    }
    for (int j = 0; j < 3; ++j) {
      Fold<4>(width, bend, bests[j].data());
      Fold<2>(width, bend, bests[j].data());
      Fold<1>(width, bend, bests[j].data());
      rest[classes[j]] = bests[j][0];
    }
  }
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(MoveOnCellsOnTarget);
HWY_EXPORT(MeetOnCellsOnTarget);

void MoveOnCells(const CellStep& step, int direction, const float* from,
                 const float* fence, float* to) {
  HWY_DYNAMIC_DISPATCH(MoveOnCellsOnTarget)(step, direction, from, fence, to);
}

void MeetOnCells(const CellStep& step, const float* before, const float* after,
                 float* rest) {
  HWY_DYNAMIC_DISPATCH(MeetOnCellsOnTarget)(step, before, after, rest);
}

}  // namespace wcdp
#endif
