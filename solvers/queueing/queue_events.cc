#include "solvers/queueing/queue_events.h"

#include <algorithm>

#include "models/common/portable_math.h"
#include "solvers/common/limits.h"

namespace wcdp {

EventSampler::EventSampler(const QueueModel& model, const RandomStream& stream,
                           double tail_weight)
    : stream_(stream), discount_(model.discount), tail_weight_(tail_weight) {
  double sum = 0;
  for (const QueueModel::Class& one : model.classes)
    cumulative_.push_back(sum += one.arrival_rate);
}

QueueEvents EventSampler::Draw(int scenario) const {
  QueueEvents events;
  double weight = 1;
  for (int t = 0; weight > 0; weight = NextWeight(scenario, t++, weight))
    events.push_back(At(scenario, t, weight));
  return events;
}

QueueEvent EventSampler::At(int scenario, int period, double weight) const {
  CountWork(30);
  const double draw = stream_.Uniform(scenario, period);
  if (draw >= cumulative_.back())
    return {weight, kNoClass, draw - cumulative_.back()};
  const auto arrival =
      std::upper_bound(cumulative_.begin(), cumulative_.end(), draw);
  return {weight, static_cast<int>(arrival - cumulative_.begin()), HUGE_VAL};
}

double EventSampler::NextWeight(int scenario, int period, double weight) const {
  if (weight > tail_weight_) return weight * discount_;
  return stream_.Uniform(scenario, period, 1) < discount_ ? weight : 0;
}

double EventSampler::periods() const {
  return 1 + (1 - PortableLog(tail_weight_)) / (1 - discount_);
}

}  // namespace wcdp
