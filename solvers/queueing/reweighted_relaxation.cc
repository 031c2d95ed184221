#include "solvers/queueing/reweighted_relaxation.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "solvers/common/limits.h"
#include "solvers/queueing/queue_path.h"

namespace wcdp {
namespace {

// Serving one class. Its gain is weighted as its period is.
struct Service {
  double gain;
  double rate;
};

// What the inner problem knows of a period. *Outside* are the classes that are
// not controlled.
struct KnownPeriod {
  enum Event { kOutsideArrival, kOutsideDeparture, kOther };

  double weight;
  // Of the price and the outside groups, weighted.
  double idle_residual;
  Event event;
  // The path's own service if that is outside, and else zeros.
  Service own = {};
  // The outside ones that could be best. A departure leaves out the path's own.
  std::vector<Service> services;
};

// Drops those that are no faster than one with more gain.
void KeepUndominated(std::vector<Service>* services) {
  absl::c_stable_sort(*services, [](const Service& one, const Service& other) {
    return one.gain > other.gain;
  });
  int kept = 0;
  for (const Service& service : *services) {
    if (kept == 0 || service.rate > (*services)[kept - 1].rate)
      (*services)[kept++] = service;
  }
  services->resize(kept);
}

std::vector<KnownPeriod> RevealPath(const GroupedValues& values,
                                    const QueueEvents& events,
                                    int controlled_groups) {
  const QueueModel& model = values.model();
  const auto outside = [&](int number) {
    return number != kNoClass && values.GroupOf(number) >= controlled_groups;
  };
  std::vector<KnownPeriod> periods;
  FollowGreedy(values, events,
               [&](const QueueEvent& event, const GroupedValues::State& state,
                   int served) {
                 const auto service = [&](int number) {
                   return Service{event.weight * values.Gain(state, number),
                                  model.classes[number].service_rate};
                 };
                 double residual = values.IdleResidual(state);
                 if (controlled_groups > 0)
                   residual -= values.groups()[0].slack(state[0]);
                 KnownPeriod period{event.weight, event.weight * residual,
                                    KnownPeriod::kOther};
                 if (outside(served)) period.own = service(served);
                 if (outside(event.arrival))
                   period.event = KnownPeriod::kOutsideArrival;
                 if (event.Completes(period.own.rate))
                   period.event = KnownPeriod::kOutsideDeparture;
                 for (int number = 0; number < model.size(); ++number) {
                   if (outside(number) && values.Length(state, number) > 0 &&
                       (period.event != KnownPeriod::kOutsideDeparture ||
                        number != served))
                     period.services.push_back(service(number));
                 }
                 KeepUndominated(&period.services);
                 periods.push_back(std::move(period));
               });
  return periods;
}

// The least sum of residuals from one period on, by the controlled group's
// state.
class ResidualsToGo {
 public:
  ResidualsToGo(const QueueModel& model, const GroupValue& group)
      : model_(model),
        group_(group),
        no_outside_arrival_(1 - model.arrival_rate),
        later_(group.states()),
        now_(group.states()) {
    for (const int number : group.classes()) {
      members_.push_back(model.classes[number]);
      no_outside_arrival_ += model.classes[number].arrival_rate;
    }
  }

  double from_empty() const { return later_[0]; }

  void Prepend(const KnownPeriod& period) {
    CountWork(5.0 * group_.states() * (1 + group_.size()));
    std::vector<int> lengths(group_.size());
    for (int state = 0; state < group_.states(); ++state) {
      now_[state] = period.idle_residual + period.weight * group_.slack(state) +
                    (period.event == KnownPeriod::kOther
                         ? BestUnseen(period, state, lengths)
                         : BestSeen(period, state));
      for (int i = 0; i < group_.size() && lengths[i]++ == model_.buffer; ++i)
        lengths[i] = 0;
    }
    later_.swap(now_);
  }

 private:
  // Each gives the best action's residuals to go, less its gain. This one is
  // for an event outside, which only the path's own service can make a
  // departure.
  double BestSeen(const KnownPeriod& period, int state) const {
    double gain =
        state > 0 ? period.weight * group_.best_gain(state) : -HUGE_VAL;
    if (!period.services.empty())
      gain = std::max(gain, period.services[0].gain);
    if (period.event == KnownPeriod::kOutsideDeparture)
      return std::min(later_[state] - period.own.gain, -gain);
    return later_[state] - std::max(gain, 0.0);
  }

  double BestUnseen(const KnownPeriod& period, int state,
                    const std::vector<int>& lengths) const {
    const double here = later_[state];
    const double ratio = 1 / (no_outside_arrival_ - period.own.rate);
    double idle = no_outside_arrival_ * here;
    double change = state == 0 && period.services.empty() ? 0 : HUGE_VAL;
    for (int i = 0; i < group_.size(); ++i) {
      const int stride = group_.stride(i);
      if (lengths[i] < model_.buffer)
        idle += members_[i].arrival_rate * (later_[state + stride] - here);
      if (lengths[i] > 0)
        change = std::min(change, ratio * members_[i].service_rate *
                                          (later_[state - stride] - here) -
                                      period.weight * group_.Gain(state, i));
    }
    for (const Service& service : period.services)
      change = std::min(change, -ratio * service.rate * here - service.gain);
    return ratio * idle + change;
  }

  const QueueModel& model_;
  const GroupValue& group_;
  std::vector<QueueModel::Class> members_;
  double no_outside_arrival_;
  std::vector<double> later_, now_;
};

}  // namespace

double ReweightedBound(const GroupedValues& values, const QueueEvents& events,
                       bool control_first_group) {
  const GroupValue nobody(values.model(), {});
  ResidualsToGo residuals(values.model(),
                          control_first_group ? values.groups()[0] : nobody);
  const std::vector<KnownPeriod> periods =
      RevealPath(values, events, control_first_group ? 1 : 0);
  // Leaving out the first periods would be no bound, so time that is up leaves
  // only v.
  for (auto period = periods.rbegin(); period != periods.rend(); ++period) {
    if (TimeIsUp()) return values.bound();
    residuals.Prepend(*period);
  }
  return values.bound() + residuals.from_empty();
}

}  // namespace wcdp
