#include "solvers/finite/mdp/average/long_run_chain.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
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

LongRunChain::LongRunChain(std::vector<int> class_of, std::vector<int> kept,
                           EliminatedChain chain)
    : class_of_(std::move(class_of)),
      kept_(std::move(kept)),
      chain_(std::move(chain)),
      times_(class_of_.size(), 1) {
  chain_.SumOnward(absl::MakeSpan(times_));
}

absl::StatusOr<LongRunChain> LongRunChain::Create(
    const Stage& stage, absl::Span<const int> actions) {
  std::vector<int> class_of = RecurrentClasses(stage, actions);
  // Sums run until a kept state is reached, so a rare one would gather
  // rounding.
  std::vector<int> kept = Likeliest(class_of, RoughLimit(stage, actions));
  WCDP_ASSIGN_OR_RETURN(
      LongRunChain chain,
      Keeping(stage, actions, std::move(class_of), std::move(kept)));
  const std::vector<double> shares =
      chain.Limit(std::vector<double>(actions.size(), 1));
  std::vector<int> better = Likeliest(chain.class_of_, shares);
  if (absl::c_equal(chain.kept_, better,
                    [&](int x, int y) { return 1e3 * shares[x] > shares[y]; }))
    return chain;
  return Keeping(stage, actions, std::move(chain.class_of_), std::move(better));
}

absl::StatusOr<LongRunChain> LongRunChain::Keeping(
    const Stage& stage, absl::Span<const int> actions,
    std::vector<int> class_of, std::vector<int> kept) {
  WCDP_ASSIGN_OR_RETURN(EliminatedChain eliminated,
                        EliminatedChain::Create(stage, actions, 1, kept));
  LongRunChain chain(std::move(class_of), std::move(kept),
                     std::move(eliminated));
  if (absl::c_all_of(chain.times_, [](double time) { return time < 1e250; }))
    return chain;
  return absl::FailedPreconditionError(
      "the long run hangs on an event that is too rare for double precision");
}

std::vector<double> LongRunChain::Gain(absl::Span<const double> reward) const {
  std::vector<double> sums(reward.begin(), reward.end()), gain(reward.size());
  chain_.SumOnward(absl::MakeSpan(sums));
  for (const int x : kept_) gain[x] = sums[x] / times_[x];
  chain_.AddEnds(absl::MakeSpan(gain));
  // Within a class it is the same to the bit.
  for (int x = 0; x < gain.size(); ++x) {
    if (class_of_[x] >= 0) gain[x] = gain[kept_[class_of_[x]]];
  }
  return gain;
}

std::vector<double> LongRunChain::Bias(absl::Span<const double> reward,
                                       absl::Span<const double> gain) const {
  std::vector<double> bias(reward.size());
  for (int x = 0; x < bias.size(); ++x) bias[x] = reward[x] - gain[x];
  chain_.SumOnward(absl::MakeSpan(bias));
  for (const int x : kept_) bias[x] = 0;
  chain_.AddEnds(absl::MakeSpan(bias));
  const std::vector<double> mean = Gain(bias);
  for (int x = 0; x < bias.size(); ++x) bias[x] -= mean[x];
  return bias;
}

std::vector<double> LongRunChain::Limit(absl::Span<const double> start) const {
  std::vector<double> mass(start.begin(), start.end()), shares(start.size());
  chain_.CarryOnward(absl::MakeSpan(mass));
  for (const int x : kept_) shares[x] = mass[x] / times_[x];
  chain_.CountVisits(absl::MakeSpan(shares));
  return shares;
}

}  // namespace wcdp
