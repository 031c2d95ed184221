#include "solvers/finite/mdp/average/long_run_chain.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/mdp/average/components.h"

namespace wcdp {
namespace {

// The state of greatest weight in each class.
std::vector<int> Likeliest(absl::Span<const int> class_of,
                           absl::Span<const double> weights) {
  std::vector<int> best(*absl::c_max_element(class_of) + 1, -1);
  for (int x = 0; x < class_of.size(); ++x) {
    const int k = class_of[x];
    if (k >= 0 && (best[k] < 0 || weights[x] > weights[best[k]])) best[k] = x;
  }
  return best;
}

std::vector<double> RoughLimit(const Stage& stage,
                               absl::Span<const int> actions) {
  constexpr int kSteps = 8;
  std::vector<double> shares(actions.size(), 1);
  for (int step = 0; step < kSteps; ++step) {
    std::vector<double> next(shares.size());
    for (int x = 0; x < shares.size(); ++x) {
      for (const Stage::Arc arc : stage.Arcs(actions[x]))
        next[arc.state] += shares[x] * arc.probability;
    }
    shares = std::move(next);
  }
  return shares;
}

}  // namespace

absl::StatusOr<LongRunChain> LongRunChain::Create(
    const Stage& stage, absl::Span<const int> actions) {
  LongRunChain chain;
  chain.class_of_ = RecurrentClasses(stage, actions);
  // Sums run until a kept state is reached, so a rare one would gather
  // rounding.
  const std::vector<int> kept =
      Likeliest(chain.class_of_, RoughLimit(stage, actions));
  WCDP_RETURN_IF_ERROR(chain.Eliminate(stage, actions, kept));
  const std::vector<double> shares =
      chain.Limit(std::vector<double>(actions.size(), 1));
  const std::vector<int> better = Likeliest(chain.class_of_, shares);
  if (!absl::c_equal(kept, better,
                     [&](int x, int y) { return 1e3 * shares[x] > shares[y]; }))
    WCDP_RETURN_IF_ERROR(chain.Eliminate(stage, actions, better));
  return chain;
}

absl::Status LongRunChain::Eliminate(const Stage& stage,
                                     absl::Span<const int> actions,
                                     absl::Span<const int> kept) {
  const int size = static_cast<int>(actions.size());
  order_.clear();
  for (int x = 0; x < size; ++x) {
    if (class_of_[x] < 0 || kept[class_of_[x]] != x) order_.push_back(x);
  }
  eliminated_ = static_cast<int>(order_.size());
  order_.insert(order_.end(), kept.begin(), kept.end());
  std::vector<int> place(size);
  for (int i = 0; i < size; ++i) place[order_[i]] = i;
  steps_.setZero(size, size);
  leaves_.assign(size, 1);
  for (int i = 0; i < size; ++i) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    const int action = actions[order_[i]];
    for (const Stage::Arc arc : stage.Arcs(action))
      steps_(i, place[arc.state]) = arc.probability;
    double work = 50 + 25.0 * size;
    for (int k = 0; k < std::min(i, eliminated_); ++k) {
      if (steps_(i, k) == 0) continue;
      steps_.row(i).tail(size - k - 1) +=
          steps_(i, k) * steps_.row(k).tail(size - k - 1);
      work += 0.4 * (size - k);
    }
    CountWork(work);
    if (i >= eliminated_) continue;
    leaves_[i] = 0;
    for (int j = i + 1; j < size; ++j) leaves_[i] += steps_(i, j);
    steps_.row(i).tail(size - i - 1) /= leaves_[i];
  }
  times_ = SumOnward(std::vector<double>(size, 1));
  if (absl::c_all_of(times_, [](double time) { return time < 1e250; }))
    return absl::OkStatus();
  return absl::FailedPreconditionError(
      "the long run hangs on an event that is too rare for double precision");
}

std::vector<double> LongRunChain::SumOnward(
    absl::Span<const double> table) const {
  std::vector<double> sums(order_.size());
  for (int i = 0; i < sums.size(); ++i) {
    double sum = table[order_[i]];
    for (int k = 0; k < std::min(i, eliminated_); ++k)
      sum += steps_(i, k) * sums[k];
    sums[i] = sum / leaves_[i];
  }
  return sums;
}

std::vector<double> LongRunChain::AddEnds(std::vector<double> sums) const {
  std::vector<double> by_state(sums.size());
  for (int i = static_cast<int>(sums.size()) - 1; i >= 0; --i) {
    for (int j = i + 1; i < eliminated_ && j < sums.size(); ++j)
      sums[i] += steps_(i, j) * sums[j];
    by_state[order_[i]] = sums[i];
  }
  return by_state;
}

std::vector<double> LongRunChain::Gain(absl::Span<const double> reward) const {
  std::vector<double> ends = SumOnward(reward);
  for (int i = 0; i < ends.size(); ++i)
    ends[i] = i < eliminated_ ? 0 : ends[i] / times_[i];
  std::vector<double> gain = AddEnds(ends);
  // Within a class it is the same to the bit.
  for (int x = 0; x < gain.size(); ++x) {
    if (class_of_[x] >= 0) gain[x] = ends[eliminated_ + class_of_[x]];
  }
  return gain;
}

std::vector<double> LongRunChain::Bias(absl::Span<const double> reward,
                                       absl::Span<const double> gain) const {
  std::vector<double> excess(reward.size());
  for (int x = 0; x < excess.size(); ++x) excess[x] = reward[x] - gain[x];
  std::vector<double> sums = SumOnward(excess);
  std::fill(sums.begin() + eliminated_, sums.end(), 0);
  std::vector<double> bias = AddEnds(std::move(sums));
  const std::vector<double> mean = Gain(bias);
  for (int x = 0; x < bias.size(); ++x) bias[x] -= mean[x];
  return bias;
}

std::vector<double> LongRunChain::Limit(absl::Span<const double> start) const {
  const int size = static_cast<int>(order_.size());
  std::vector<double> mass(size);
  for (int i = 0; i < size; ++i) mass[i] = start[order_[i]];
  for (int i = 0; i < eliminated_; ++i) {
    for (int j = i + 1; j < size; ++j) mass[j] += mass[i] * steps_(i, j);
    mass[i] = 0;
  }
  std::vector<double> shares(size);
  for (int i = size - 1; i >= 0; --i) {
    const double share = mass[i] / (i < eliminated_ ? leaves_[i] : times_[i]);
    shares[order_[i]] = share;
    for (int k = 0; k < std::min(i, eliminated_); ++k)
      mass[k] += share * steps_(i, k);
  }
  return shares;
}

}  // namespace wcdp
