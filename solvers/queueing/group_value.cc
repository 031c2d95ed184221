#include "solvers/queueing/group_value.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/common/portable_math.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// The share of its value that a group may lose by stopping early.
constexpr double kValueTolerance = 1e-5;
// For each state and member.
constexpr double kMemberWork = 4;

}  // namespace

GroupValue::GroupValue(const QueueModel& model, std::vector<int> classes)
    : model_(&model), classes_(std::move(classes)), costs_(1) {
  for (const int number : classes_) {
    const QueueModel::Class& one = model.classes[number];
    const int stride = static_cast<int>(costs_.size());
    strides_.push_back(stride);
    arrivals_.push_back(model.discount * one.arrival_rate);
    services_.push_back(model.discount * one.service_rate);
    for (int length = 1; length <= model.buffer; ++length) {
      for (int state = 0; state < stride; ++state)
        costs_.push_back(costs_[state] + one.Cost(length));
    }
  }
  values_ = costs_;
  Rescore();
}

double GroupValue::Work(const QueueModel& model, int size) {
  const double sweeps = -PortableLog(kValueTolerance) *
                        (1 + model.fastest_service / (1 - model.discount));
  return kMemberWork * sweeps * size * std::pow(model.buffer + 1, size);
}

// From the fullest state down, so that only departures see old values. A
// state's chance of staying as it is drops out of its own equation.
double GroupValue::Sweep(double price) {
  const int members = size(), buffer = model_->buffer;
  std::vector<int> lengths(members, buffer);
  double change = 0;
  for (int state = states() - 1; state >= 0; --state) {
    double sum = costs_[state], rate = 1 - model_->discount;
    for (int i = 0; i < members; ++i) {
      if (lengths[i] == buffer) continue;
      sum += arrivals_[i] * values_[state + strides_[i]];
      rate += arrivals_[i];
    }
    double best = sum / rate;
    for (int i = 0; i < members; ++i) {
      if (lengths[i] == 0) continue;
      best = std::min(
          best, (sum + price + services_[i] * values_[state - strides_[i]]) /
                    (rate + services_[i]));
    }
    change = std::max(change, std::abs(best - values_[state]));
    values_[state] = best;
    for (int i = 0; i < members && lengths[i]-- == 0; ++i) lengths[i] = buffer;
  }
  CountWork(kMemberWork * members * states());
  return change;
}

void GroupValue::Rescore() {
  scores_.resize(states());
  for (int state = 0; state < states(); ++state) {
    Score score{costs_[state] - (1 - model_->discount) * values_[state], 0};
    for (int i = 0; i < size(); ++i) {
      const int length = Length(state, i);
      if (length < model_->buffer)
        score.slack +=
            arrivals_[i] * (values_[state + strides_[i]] - values_[state]);
      if (length > 0)
        score.best_gain = std::max(score.best_gain, Gain(state, i));
    }
    scores_[state] = score;
  }
}

absl::Status GroupValue::Solve(double price) {
  const double horizon = 1 / (1 - model_->discount);
  while (true) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    const double change = Sweep(price);
    if (change * model_->fastest_service * horizon <=
            kValueTolerance * values_.front() ||
        change <= 1e-14 * values_.back())
      break;
  }
  Rescore();
  // Moving all values alike makes the tightest of the inequalities an equation.
  double least = HUGE_VAL;
  for (const Score& score : scores_)
    least =
        std::min(least, score.slack + std::min(0.0, price - score.best_gain));
  for (double& value : values_) value += least * horizon;
  for (Score& score : scores_) score.slack -= least;
  return absl::OkStatus();
}

}  // namespace wcdp
