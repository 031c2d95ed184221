#include "solvers/finite/lagrangian/feedback/regime_kernel.h"

#include <algorithm>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/finite/lagrangian/feedback/regime_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Regimes = hn::CappedTag<double, kRegimeBlock>;
using ByRegime = hn::Vec<Regimes>;

// Fewer copies are dropped, which spares most of the work on large projects.
constexpr double kFewestCopies = 1e-9;

HWY_INLINE ByRegime All(double value) { return hn::Set(Regimes(), value); }
HWY_INLINE ByRegime Get(const double* from) {
  return hn::LoadU(Regimes(), from);
}
HWY_INLINE void Put(ByRegime value, double* to) {
  hn::StoreU(value, Regimes(), to);
}
HWY_INLINE void AddTo(ByRegime value, double* to) { Put(Get(to) + value, to); }

// One state, in the regimes from `first` on that fit in a vector.
class StateStep {
 public:
  HWY_INLINE StateStep(const RegimeStep& step, int state, int first)
      : step_(step),
        stage_(step.stage),
        begin_(step.first_action[state]),
        end_(step.first_action[state + 1]),
        first_(first) {}

  template <bool kKeeps>
  HWY_INLINE ByRegime Solve() const {
    const double bend = 0.25 / step_.width;
    ByRegime best = Value<kKeeps>(begin_);
    for (int a = begin_ + 1; a < end_; ++a) {
      const ByRegime value = Value<kKeeps>(a), lead = value - best;
      const ByRegime near = hn::Max(All(0), All(step_.width) - hn::Abs(lead));
      const ByRegime losers = near * All(bend);
      best = hn::Max(best, value) + losers * near;
      if (kKeeps)
        Put(hn::IfThenElse(hn::Gt(lead, All(0)), All(1) - losers - losers,
                           losers + losers),
            Kept(a, kChance));
    }
    return best;
  }

  // After Solve<true>.
  HWY_INLINE void Move(ByRegime copies, const RegimeFlows& flows) const {
    for (int a = end_ - 1; a >= begin_; --a) {
      const ByRegime takers =
          a == begin_ ? copies : copies * Get(Kept(a, kChance));
      copies = copies - takers;
      if (!hn::AllTrue(Regimes(), hn::Eq(takers, All(0))))
        Take(a, takers, flows);
    }
  }

 private:
  // The chance is that of beating all earlier actions. The tilt is the charge
  // over the variance.
  enum Slot { kChance, kCentre, kTilt, kCharge, kShareGain };

  HWY_INLINE double* Kept(int action, Slot slot) const {
    return step_.scratch +
           ((action - begin_) * kRegimeScratch + slot) * kRegimeBlock;
  }
  HWY_INLINE int Column(int column) const {
    return column * step_.regimes + first_;
  }
  HWY_INLINE int Mean(int arc) const {
    return Column(2 * stage_.next_state[arc]);
  }
  HWY_INLINE int Lean(int arc) const { return Mean(arc) + step_.regimes; }
  HWY_INLINE const double* Usage(int action) const {
    return stage_.usage.data() + action * stage_.num_constraints;
  }

  template <bool kKeeps>
  HWY_INLINE ByRegime Value(int action) const {
    ByRegime value = All(step_.rewards[action]);
    double share = step_.share_base;
    for (int l = 0; l < stage_.num_constraints; ++l) {
      const double usage = Usage(action)[l];
      value = value - All(usage) * Get(step_.deviations + Column(l));
      share += step_.share_slopes[l] * usage;
    }
    const int begin = stage_.first_next[action];
    const int end = stage_.first_next[action + 1];
    if (end - begin == 1) return value + Get(step_.ahead + Mean(begin));
    ByRegime centre = All(0), second = All(1e-150), third = All(0);
    for (int i = begin; i < end; ++i) {
      const ByRegime chance = All(stage_.probability[i]);
      value = value + chance * Get(step_.ahead + Mean(i));
      centre = centre + chance * Get(step_.ahead + Lean(i));
    }
    for (int i = begin; i < end; ++i) {
      const ByRegime off = Get(step_.ahead + Lean(i)) - centre;
      const ByRegime square = All(stage_.probability[i]) * off * off;
      second = second + square;
      third = third + square * off;
    }
    // The charge is sqrt(2 share / pi) standard deviations, but for a rare
    // event no more than its chance times its size.
    share = std::clamp(share, 1e-12, 1.0);
    const double crowd = std::numbers::pi / 2 / share;
    const ByRegime skew = third / second;
    const ByRegime tilt =
        All(1) / hn::Sqrt(second * All(1 + crowd) + skew * skew);
    const ByRegime charge = tilt * second;
    if (kKeeps) {
      Put(centre, Kept(action, kCentre));
      Put(tilt, Kept(action, kTilt));
      Put(charge, Kept(action, kCharge));
      Put(charge * charge * tilt * All(crowd / 2 / share),
          Kept(action, kShareGain));
    }
    return value - charge;
  }

  HWY_INLINE void Take(int action, ByRegime takers,
                       const RegimeFlows& flows) const {
    for (int l = 0; l < stage_.num_constraints; ++l)
      AddTo(takers * All(Usage(action)[l]), flows.usage + Column(l));
    const int begin = stage_.first_next[action];
    const int end = stage_.first_next[action + 1];
    if (end - begin == 1) return AddTo(takers, flows.onward + Mean(begin));
    const ByRegime centre = Get(Kept(action, kCentre));
    const ByRegime tilt = Get(Kept(action, kTilt));
    for (int i = begin; i < end; ++i) {
      const ByRegime movers = takers * All(stage_.probability[i]);
      // No branch may get fewer than no copies.
      const ByRegime bias = hn::Min(
          All(1),
          hn::Max(All(-1), tilt * (centre - Get(step_.ahead + Lean(i)))));
      AddTo(movers, flows.onward + Mean(i));
      AddTo(movers * bias, flows.onward + Lean(i));
    }
    AddTo(takers * Get(Kept(action, kCharge)), flows.charges + first_);
    const ByRegime gain = takers * Get(Kept(action, kShareGain));
    AddTo(gain, flows.share_gains + first_);
    for (int l = 0; l < stage_.num_constraints; ++l)
      AddTo(gain * All(Usage(action)[l]), flows.share_gains + Column(1 + l));
  }

  const RegimeStep& step_;
  const Stage& stage_;
  const int begin_, end_, first_;
};

}  // namespace

void BackUpRegimesOnTarget(const RegimeStep& step, double* values) {
  const int lanes = static_cast<int>(hn::Lanes(Regimes()));
  for (int x = 0; x < step.states; ++x) {
    for (int k = 0; k < step.regimes; k += lanes)
      Put(StateStep(step, x, k).Solve<false>(), values + x * step.regimes + k);
  }
}

void MoveRegimesOnTarget(const RegimeStep& step, const double* copies,
                         const RegimeFlows& flows) {
  const int lanes = static_cast<int>(hn::Lanes(Regimes()));
  for (int x = 0; x < step.states; ++x) {
    for (int k = 0; k < step.regimes; k += lanes) {
      const ByRegime here = Get(copies + x * step.regimes + k);
      const auto counts = hn::Gt(here, All(kFewestCopies));
      if (hn::AllFalse(Regimes(), counts)) continue;
      const StateStep state(step, x, k);
      state.Solve<true>();
      state.Move(hn::IfThenElseZero(counts, here), flows);
    }
  }
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(BackUpRegimesOnTarget);
HWY_EXPORT(MoveRegimesOnTarget);

void BackUpRegimes(const RegimeStep& step, double* values) {
  HWY_DYNAMIC_DISPATCH(BackUpRegimesOnTarget)(step, values);
}

void MoveRegimes(const RegimeStep& step, const double* copies,
                 const RegimeFlows& flows) {
  HWY_DYNAMIC_DISPATCH(MoveRegimesOnTarget)(step, copies, flows);
}

}  // namespace wcdp
#endif
