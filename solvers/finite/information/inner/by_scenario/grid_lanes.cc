#include "solvers/finite/information/inner/by_scenario/grid_lanes.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE \
  "solvers/finite/information/inner/by_scenario/grid_lanes.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
#include "solvers/finite/information/inner/by_scenario/smooth_max-inl.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

struct PlainMax {
  HWY_INLINE Vector operator()(Vector a, Vector b) const {
    return hn::Max(a, b);
  }
};

// Both loops work on four things at a time, since each maximum must wait for
// the one before it. The last four overlap those before them.

template <typename Max>
HWY_INLINE void Move(Max greater, const GridStep& step, int direction,
                     const Lanes* scores, const Lanes* from, Lanes* to) {
  const int last = static_cast<int>(step.cells.size()) - 1;
  for (size_t part = 0; part < kLanes; part += hn::Lanes(Floats())) {
    for (int i = 0; i <= last; i += 4) {
      const int c0 = step.cells[i], c1 = step.cells[std::min(i + 1, last)],
                c2 = step.cells[std::min(i + 2, last)],
                c3 = step.cells[std::min(i + 3, last)];
      const Lanes* moved = from + direction * step.offsets[0];
      Vector score = Get(scores[0], part);
      Vector v0 = hn::Add(Get(moved[c0], part), score),
             v1 = hn::Add(Get(moved[c1], part), score),
             v2 = hn::Add(Get(moved[c2], part), score),
             v3 = hn::Add(Get(moved[c3], part), score);
      for (size_t k = 1; k < step.offsets.size(); ++k) {
        moved = from + direction * step.offsets[k];
        score = Get(scores[k], part);
        v0 = greater(v0, hn::Add(Get(moved[c0], part), score));
        v1 = greater(v1, hn::Add(Get(moved[c1], part), score));
        v2 = greater(v2, hn::Add(Get(moved[c2], part), score));
        v3 = greater(v3, hn::Add(Get(moved[c3], part), score));
      }
      Put(v0, &to[c0], part);
      Put(v1, &to[c1], part);
      Put(v2, &to[c2], part);
      Put(v3, &to[c3], part);
    }
  }
}

template <typename Max>
HWY_INLINE void Meet(Max greater, const GridStep& step, const Lanes* before,
                     const Lanes* after, Lanes* rest) {
  const int last = static_cast<int>(step.offsets.size()) - 1;
  for (size_t part = 0; part < kLanes; part += hn::Lanes(Floats())) {
    for (int k0 = 0; k0 <= last; k0 += 4) {
      const int k1 = std::min(k0 + 1, last), k2 = std::min(k0 + 2, last),
                k3 = std::min(k0 + 3, last);
      const Lanes *a0 = after + step.offsets[k0],
                  *a1 = after + step.offsets[k1],
                  *a2 = after + step.offsets[k2],
                  *a3 = after + step.offsets[k3];
      Vector v0 = Fill(kBarred), v1 = v0, v2 = v0, v3 = v0;
      for (const int cell : step.cells) {
        const Vector so_far = Get(before[cell], part);
        v0 = greater(v0, hn::Add(so_far, Get(a0[cell], part)));
        v1 = greater(v1, hn::Add(so_far, Get(a1[cell], part)));
        v2 = greater(v2, hn::Add(so_far, Get(a2[cell], part)));
        v3 = greater(v3, hn::Add(so_far, Get(a3[cell], part)));
      }
      Put(v0, &rest[k0], part);
      Put(v1, &rest[k1], part);
      Put(v2, &rest[k2], part);
      Put(v3, &rest[k3], part);
    }
  }
}

}  // namespace

void MoveOnGridOnTarget(const GridStep& step, int direction,
                        const Lanes* scores, const Lanes* from, Lanes* to) {
  if (step.width == 0)
    return Move(PlainMax(), step, direction, scores, from, to);
  Move(SmoothMax(step.width), step, direction, scores, from, to);
}

void MeetOnGridOnTarget(const GridStep& step, const Lanes* before,
                        const Lanes* after, Lanes* rest) {
  if (step.width == 0) return Meet(PlainMax(), step, before, after, rest);
  Meet(SmoothMax(step.width), step, before, after, rest);
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(MoveOnGridOnTarget);
HWY_EXPORT(MeetOnGridOnTarget);

void MoveOnGrid(const GridStep& step, int direction, const Lanes* scores,
                const Lanes* from, Lanes* to) {
  HWY_DYNAMIC_DISPATCH(MoveOnGridOnTarget)(step, direction, scores, from, to);
}

void MeetOnGrid(const GridStep& step, const Lanes* before, const Lanes* after,
                Lanes* rest) {
  HWY_DYNAMIC_DISPATCH(MeetOnGridOnTarget)(step, before, after, rest);
}

}  // namespace wcdp
#endif
