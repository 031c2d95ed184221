#include "solvers/finite/information/inner/by_scenario/path_lanes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE \
  "solvers/finite/information/inner/by_scenario/path_lanes.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
#include "solvers/finite/information/inner/by_scenario/smooth_max-inl.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

using Ints = hn::RebindToSigned<Floats>;

HWY_INLINE hn::Vec<Ints> NextOf(const CopyStep& step, int action, size_t part) {
  return hn::PromoteTo(Ints(), hn::LoadU(hn::Rebind<uint8_t, Floats>(),
                                         step.next[action].data() + part));
}

HWY_INLINE hn::Mask<Floats> IsState(hn::Vec<Ints> states, int state) {
  return hn::RebindMask(Floats(), hn::Eq(states, hn::Set(Ints(), state)));
}

// An action's gain and all that follows. Rows are mostly short, so selecting
// among their states is faster than a gather.
HWY_INLINE Vector Onward(const CopyStep& step, int action, size_t part) {
  const int* state = &step.stage.next_state[step.stage.first_next[action]];
  const int* const end =
      step.stage.next_state.data() + step.stage.first_next[action + 1];
  const auto next = NextOf(step, action, part);
  Vector later = Get(step.later[*state], part);
  while (++state != end)
    later = hn::IfThenElse(IsState(next, *state), Get(step.later[*state], part),
                           later);
  return hn::Add(Get(step.gain[action], part),
                 hn::Mul(Get(step.decay, part), later));
}

HWY_INLINE Vector ChargeOf(const CopyStep& step, int action, size_t part) {
  return Get(step.charge[step.classes.class_of[action]], part);
}

HWY_INLINE Vector Net(const CopyStep& step, int action, size_t part) {
  return hn::Sub(Onward(step, action, part), ChargeOf(step, action, part));
}

}  // namespace

void BackUpOnTarget(const CopyStep& step, Lanes* values) {
  const SmoothMax greater(step.width);
  const int* const first = step.project.first_action.data();
  const int states = step.project.num_states();
  for (size_t part = 0; part < kLanes; part += hn::Lanes(Floats())) {
    for (int x = 0; x < states; ++x) {
      Vector value = Net(step, first[x], part);
      for (int a = first[x] + 1; a < first[x + 1]; ++a)
        value = greater(value, Net(step, a, part));
      Put(hn::Max(value, Fill(kBarred)), &values[x], part);
    }
  }
}

void BestByClassOnTarget(const CopyStep& step, const Lanes* reach,
                         Lanes* best) {
  const SmoothMax greater(step.width);
  const int* const first = step.project.first_action.data();
  const int states = step.project.num_states();
  for (size_t part = 0; part < kLanes; part += hn::Lanes(Floats())) {
    for (int k = 0; k < step.classes.size; ++k)
      Put(Fill(kBarred), &best[k], part);
    for (int x = 0; x < states; ++x) {
      for (int a = first[x]; a < first[x + 1]; ++a) {
        Lanes* const own = &best[step.classes.class_of[a]];
        Put(greater(Get(*own, part),
                    hn::Add(Get(reach[x], part), Onward(step, a, part))),
            own, part);
      }
    }
  }
}

void ReachOnTarget(const CopyStep& step, const Lanes* reach,
                   Lanes* next_reach) {
  const SmoothMax greater(step.width);
  const int* const first = step.project.first_action.data();
  const int states = step.project.num_states();
  for (size_t part = 0; part < kLanes; part += hn::Lanes(Floats())) {
    for (int y = 0; y < states; ++y) Put(Fill(kBarred), &next_reach[y], part);
    for (int x = 0; x < states; ++x) {
      for (int a = first[x]; a < first[x + 1]; ++a) {
        const Vector earned =
            hn::Sub(hn::Add(Get(reach[x], part), Get(step.gain[a], part)),
                    ChargeOf(step, a, part));
        const auto next = NextOf(step, a, part);
        for (int i = step.stage.first_next[a]; i < step.stage.first_next[a + 1];
             ++i) {
          const int y = step.stage.next_state[i];
          const Vector known = Get(next_reach[y], part);
          Put(hn::IfThenElse(IsState(next, y), greater(known, earned), known),
              &next_reach[y], part);
        }
      }
    }
    Vector top = Fill(kBarred);
    for (int y = 0; y < states; ++y)
      top = hn::Max(top, Get(next_reach[y], part));
    // Into the next period's units. The decay is 0 at a lane's end.
    const Vector growth =
        hn::Div(Fill(1), hn::Max(Get(step.decay, part), Fill(0.01F)));
    for (int y = 0; y < states; ++y) {
      const Vector behind = hn::Sub(Get(next_reach[y], part), top);
      Put(hn::Max(hn::Mul(behind, growth), Fill(kBarred)), &next_reach[y],
          part);
    }
  }
}

void FlowOnTarget(const CopyStep& step, const Lanes* presence, Lanes* flows,
                  Lanes* next_presence) {
  const SmoothMax greater(step.width);
  const int* const first = step.project.first_action.data();
  const int states = step.project.num_states();
  for (size_t part = 0; part < kLanes; part += hn::Lanes(Floats())) {
    for (int y = 0; y < states; ++y) Put(Fill(0), &next_presence[y], part);
    for (int x = 0; x < states; ++x) {
      // First each action's share against those before it.
      Vector value = Net(step, first[x], part);
      Put(Fill(1), &flows[first[x]], part);
      for (int a = first[x] + 1; a < first[x + 1]; ++a) {
        const Vector net = Net(step, a, part);
        Put(greater.Share(value, net), &flows[a], part);
        value = greater(value, net);
      }
      // Traces would only slow the arithmetic down.
      Vector left = Get(presence[x], part);
      left = hn::IfThenElseZero(hn::Gt(left, Fill(1e-6F)), left);
      for (int a = first[x + 1] - 1; a >= first[x]; --a) {
        const Vector flow = hn::Mul(left, Get(flows[a], part));
        left = hn::Sub(left, flow);
        Put(flow, &flows[a], part);
        const Vector onward = hn::Mul(flow, Get(step.decay, part));
        const auto next = NextOf(step, a, part);
        for (int i = step.stage.first_next[a]; i < step.stage.first_next[a + 1];
             ++i) {
          const int y = step.stage.next_state[i];
          Put(hn::Add(Get(next_presence[y], part),
                      hn::IfThenElseZero(IsState(next, y), onward)),
              &next_presence[y], part);
        }
      }
    }
  }
}

void AddDemandOnTarget(const CopyStep& step, const Lanes* best,
                       const float* usage, int stride, Demand* demand) {
  const SmoothMax greater(step.width);
  for (size_t part = 0; part < kLanes; part += hn::Lanes(Floats())) {
    Vector value = hn::Sub(Get(best[0], part), Get(step.charge[0], part));
    Vector used = Fill(usage[0]);
    Vector slope = Fill(0);
    for (int k = 1; k < step.classes.size; ++k) {
      const Vector net = hn::Sub(Get(best[k], part), Get(step.charge[k], part));
      const Vector share = greater.Share(value, net);
      const Vector more = hn::Sub(Fill(usage[k * stride]), used);
      slope =
          hn::Add(hn::Mul(slope, hn::Sub(Fill(1), share)),
                  hn::Mul(greater.Curvature(value, net), hn::Mul(more, more)));
      used = hn::Add(used, hn::Mul(share, more));
      value = greater(value, net);
    }
    Put(hn::Add(Get(demand->usage, part), used), &demand->usage, part);
    Put(hn::Add(Get(demand->slope, part), slope), &demand->slope, part);
  }
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(BackUpOnTarget);
HWY_EXPORT(BestByClassOnTarget);
HWY_EXPORT(ReachOnTarget);
HWY_EXPORT(FlowOnTarget);
HWY_EXPORT(AddDemandOnTarget);

void BackUp(const CopyStep& step, Lanes* values) {
  HWY_DYNAMIC_DISPATCH(BackUpOnTarget)(step, values);
}

void BestByClass(const CopyStep& step, const Lanes* reach, Lanes* best) {
  HWY_DYNAMIC_DISPATCH(BestByClassOnTarget)(step, reach, best);
}

void Reach(const CopyStep& step, const Lanes* reach, Lanes* next_reach) {
  HWY_DYNAMIC_DISPATCH(ReachOnTarget)(step, reach, next_reach);
}

void Flow(const CopyStep& step, const Lanes* presence, Lanes* flows,
          Lanes* next_presence) {
  HWY_DYNAMIC_DISPATCH(FlowOnTarget)(step, presence, flows, next_presence);
}

void AddDemand(const CopyStep& step, const Lanes* best, const float* usage,
               int stride, Demand* demand) {
  HWY_DYNAMIC_DISPATCH(AddDemandOnTarget)(step, best, usage, stride, demand);
}

}  // namespace wcdp
#endif
