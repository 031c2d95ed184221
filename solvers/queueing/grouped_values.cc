#include "solvers/queueing/grouped_values.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "boost/math/tools/minima.hpp"
#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"

namespace wcdp {

GroupedValues::GroupedValues(const QueueModel& model,
                             const std::vector<int>& order, int first_size,
                             int size)
    : model_(&model), places_(model.size()) {
  for (int begin = 0; begin < model.size();) {
    const int end =
        std::min(model.size(), begin + (begin == 0 ? first_size : size));
    for (int i = begin; i < end; ++i)
      places_[order[i]] = {static_cast<int>(groups_.size()), i - begin};
    groups_.emplace_back(
        model, std::vector<int>(order.begin() + begin, order.begin() + end));
    begin = end;
  }
}

double GroupedValues::Work(const QueueModel& model, int first_size, int size) {
  // Later prices start from the last one's values, and cost less.
  constexpr double kWholeSolves = 6;
  const int first = std::min(first_size, model.size()),
            rest = model.size() - first;
  return kWholeSolves * (GroupValue::Work(model, first) +
                         std::ceil(1.0 * rest / size) *
                             GroupValue::Work(model, std::min(size, rest)));
}

absl::Status GroupedValues::SetPrice(double price) {
  price_ = price;
  return TryParallelFor(static_cast<int>(groups_.size()),
                        [&](int group) { return groups_[group].Solve(price); });
}

absl::Status GroupedValues::OptimizePrice(double highest) {
  // One group has nobody to share the server with.
  if (groups_.size() == 1) return SetPrice(0);
  // Single classes are cheap, and their range of prices is wide.
  const int bits = groups_.size() == model_->size() ? 24 : 7;
  absl::Status status;
  const auto loss = [&](double share) {
    if (status.ok()) status = SetPrice(share * highest);
    return -bound();
  };
  uintmax_t evaluations = 60;
  const double share =
      boost::math::tools::brent_find_minima(loss, 0.0, 1.0, bits, evaluations)
          .first;
  WCDP_RETURN_IF_ERROR(status);
  return SetPrice(share * highest);
}

double GroupedValues::bound() const {
  double sum = -price_ / (1 - model_->discount);
  for (const GroupValue& group : groups_) sum += group.value(0);
  return sum;
}

double GroupedValues::IdleResidual(const State& state) const {
  double sum = price_;
  for (int g = 0; g < groups_.size(); ++g) sum += groups_[g].slack(state[g]);
  return sum;
}

double GroupedValues::BestGain(const State& state) const {
  double best = 0;
  for (int g = 0; g < groups_.size(); ++g)
    best = std::max(best, groups_[g].best_gain(state[g]));
  return best;
}

int GroupedValues::BestClass(const State& state) const {
  int best = kNoClass;
  double most = -HUGE_VAL;
  for (int number = 0; number < model_->size(); ++number) {
    if (Length(state, number) == 0) continue;
    if (const double gain = Gain(state, number); gain > most) {
      most = gain;
      best = number;
    }
  }
  return best;
}

double GroupedValues::MostResidual(bool greedy) const {
  double sum = price_, saved = 0;
  for (const GroupValue& group : groups_) {
    double idle = 0, served = 0;
    for (int state = 0; state < group.states(); ++state) {
      idle = std::max(idle, group.slack(state));
      served = std::max(served, group.slack(state) - group.best_gain(state));
    }
    sum += idle;
    saved = std::max(saved, idle - served);
  }
  return greedy ? sum - saved : sum;
}

}  // namespace wcdp
