// Highway compiles this once for each instruction set, hence the odd guard.
#if defined(                                                                \
    WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SMOOTH_MAX_INL_H_) == \
    defined(HWY_TARGET_TOGGLE)
#ifdef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SMOOTH_MAX_INL_H_
#undef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SMOOTH_MAX_INL_H_
#else
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SMOOTH_MAX_INL_H_
#endif

#include "hwy/highway.h"
#include "solvers/finite/information/inner/by_scenario/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kLanes>;
using Vector = hn::Vec<Floats>;

HWY_INLINE Vector Fill(float value) { return hn::Set(Floats(), value); }
// A short vector takes the lanes in several parts, each from its `first`.
HWY_INLINE Vector Get(const Lanes& lanes, size_t first) {
  return hn::Load(Floats(), lanes.data() + first);
}
HWY_INLINE void Put(Vector value, Lanes* lanes, size_t first) {
  hn::Store(value, Floats(), lanes->data() + first);
}

// The greater of two numbers, with the corner rounded by a parabola where they
// are within `width` of each other. A search on the plain maximum stalls at
// ties.
class SmoothMax {
 public:
  HWY_INLINE explicit SmoothMax(float width)
      : width_(width), bend_(0.25F / width) {}

  HWY_INLINE Vector operator()(Vector a, Vector b) const {
    const Vector near =
        hn::Max(Fill(0), hn::Sub(Fill(width_), hn::Abs(hn::Sub(a, b))));
    return hn::Add(hn::Max(a, b), hn::Mul(hn::Mul(near, Fill(bend_)), near));
  }

  // Its slope in `b`: the share that b has in the result.
  HWY_INLINE Vector Share(Vector a, Vector b) const {
    const Vector share =
        hn::Add(Fill(0.5F), hn::Mul(hn::Sub(b, a), Fill(2 * bend_)));
    return hn::Min(hn::Max(share, Fill(0)), Fill(1));
  }

  // The slope of that.
  HWY_INLINE Vector Curvature(Vector a, Vector b) const {
    return hn::IfThenElseZero(hn::Lt(hn::Abs(hn::Sub(a, b)), Fill(width_)),
                              Fill(2 * bend_));
  }

 private:
  float width_;
  float bend_;
};

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
