#include "solvers/finite/mdp/average/average_mdp.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/mdp/average/best_classes.h"

namespace wcdp {
namespace {

constexpr double kEqualGains = 1e-12;
// Two ways to one gain differ by less than so many times that.
constexpr double kClearlyBetter = 100;
constexpr double kBiasRounding = 16 * std::numeric_limits<double>::epsilon();
// Rounding can make the steps cycle. The slack then covers what is left.
constexpr int kMostIdleSteps = 50;

}  // namespace

AverageMdp::AverageMdp(const Project& project, std::vector<bool> allowed,
                       std::vector<double> start, double scale)
    : project_(project),
      stage_(project.stages[0]),
      allowed_(std::move(allowed)),
      start_(std::move(start)),
      scale_(scale),
      components_(project, allowed_),
      lasting_(components_.lasting) {
  const std::vector<bool> reached = Reachable(project, allowed_, start_);
  for (int x = 0; x < project.num_states(); ++x) {
    int& best = policy_.emplace_back(project.first_action[x]);
    for (int a = best; a < project.first_action[x + 1]; ++a) {
      lasting_[a] = lasting_[a] && reached[x];
      if (allowed_[a] &&
          (!allowed_[best] || stage_.reward[a] > stage_.reward[best]))
        best = a;
    }
  }
}

absl::Status AverageMdp::Solve(absl::Span<const double> reward) {
  WCDP_ASSIGN_OR_RETURN(std::vector<double> ceiling, Iterate(reward));
  WCDP_RETURN_IF_ERROR(Certify(reward, ceiling));
  if (IsNegligible(slack_)) return absl::OkStatus();
  WCDP_ASSIGN_OR_RETURN(const bool changed, StayWhereItPays(reward));
  if (!changed) return absl::OkStatus();
  WCDP_ASSIGN_OR_RETURN(ceiling, Iterate(reward, /*careful=*/true));
  return Certify(reward, ceiling);
}

bool AverageMdp::IsNegligible(double slack) const {
  return slack <= kClearlyBetter * kEqualGains * std::abs(value_);
}

// The huge bias of a slow way out of an end component can hide that staying is
// better. So each is solved with no way out.
absl::StatusOr<bool> AverageMdp::StayWhereItPays(
    absl::Span<const double> reward) {
  std::vector<bool> allowed = components_.lasting;
  for (int x = 0; x < policy_.size(); ++x) {
    if (components_.of_state[x] < 0) allowed[policy_[x]] = allowed_[policy_[x]];
  }
  AverageMdp staying(project_, std::move(allowed), start_, scale_);
  const absl::Status status = staying.Iterate(reward).status();
  if (!status.ok())
    return IsOverdue(status) ? absl::StatusOr<bool>(status) : false;
  bool changed = false;
  for (int x = 0; x < policy_.size(); ++x) {
    if (components_.of_state[x] < 0 ||
        staying.gain_[x] <= gain_[x] + kClearlyBetter * GainTolerance(x))
      continue;
    policy_[x] = staying.policy_[x];
    chain_.reset();
    changed = true;
  }
  return changed;
}

absl::StatusOr<std::vector<double>> AverageMdp::Iterate(
    absl::Span<const double> reward, bool careful) {
  const int most_steps = kMostIdleSteps + 4 * project_.num_states();
  std::vector<double> earned(policy_.size());
  for (int step = 0;; ++step) {
    const bool last = step == 3 * most_steps;
    WCDP_ASSIGN_OR_RETURN(LongRunChain chain,
                          chain_ ? *std::exchange(chain_, std::nullopt)
                                 : LongRunChain::Create(stage_, policy_));
    CountWork(500 + 8.0 * stage_.next_state.size());
    for (int x = 0; x < earned.size(); ++x) earned[x] = reward[policy_[x]];
    gain_ = chain.Gain(earned);
    if (!last && ImproveGain()) continue;
    bias_ = chain.Bias(earned, gain_);
    // An action may seem to keep the gain, and yet lose it when it is repeated.
    careful = careful || step >= most_steps;
    if (step < 2 * most_steps && ImproveBias(reward, careful)) continue;
    // Those steps look one period ahead, and miss a class that many tries
    // reach.
    WCDP_ASSIGN_OR_RETURN(
        BestClasses best_classes,
        FindBestClasses(project_, allowed_, components_, policy_, gain_));
    bool better = false;
    for (int x = 0; x < gain_.size(); ++x)
      better = better || best_classes.gain[x] >
                             gain_[x] + kClearlyBetter * GainTolerance(x);
    if (better && !last) {
      policy_ = std::move(best_classes.actions);
      careful = true;
      continue;
    }
    shares_ = chain.Limit(start_);
    if (chain.size() <= 8 * stage_.next_state.size()) chain_ = std::move(chain);
    return std::move(best_classes.ceiling);
  }
}

double AverageMdp::GainTolerance(int state) const {
  return kEqualGains * std::max(scale_, std::abs(gain_[state]));
}

double AverageMdp::Drift(int state, int action) const {
  const double tolerance = GainTolerance(state);
  double change = 0, size = 0, chance = 0;
  for (const Stage::Arc arc : stage_.Arcs(action)) {
    const double difference = gain_[arc.state] - gain_[state];
    if (std::abs(difference) <= tolerance) continue;
    change += arc.probability * difference;
    size += arc.probability * std::abs(difference);
    chance += arc.probability;
  }
  return std::abs(change) <= tolerance * chance + kEqualGains * size
             ? 0
             : change / chance;
}

double AverageMdp::Rise(int state, int action) const {
  double rise = 0;
  for (const Stage::Arc arc : stage_.Arcs(action))
    rise += arc.probability * (bias_[arc.state] - bias_[state]);
  return rise;
}

double AverageMdp::Rounding(absl::Span<const double> reward, int state,
                            int action, bool of_differences) const {
  double size = std::abs(reward[action]) + (of_differences ? 0 : scale_);
  for (const Stage::Arc arc : stage_.Arcs(action)) {
    const int next = arc.state;
    if (next != state)
      size += arc.probability *
              std::abs(bias_[next] - (of_differences ? bias_[state] : 0));
  }
  return kBiasRounding * size;
}

bool AverageMdp::ImproveGain() {
  bool changed = false;
  for (int x = 0; x < policy_.size(); ++x) {
    // The policy's own drift is 0, but for the tolerance.
    double best = std::max(0.0, Drift(x, policy_[x]));
    for (const int a : project_.Actions(x)) {
      if (const double drift = allowed_[a] ? Drift(x, a) : 0; drift > best) {
        best = drift;
        policy_[x] = a;
        changed = true;
      }
    }
  }
  return changed;
}

bool AverageMdp::ImproveBias(absl::Span<const double> reward, bool careful) {
  bool changed = false;
  for (int x = 0; x < policy_.size(); ++x) {
    const auto rounding = [&](int a) {
      return Rounding(reward, x, a, /*of_differences=*/false);
    };
    double best =
        reward[policy_[x]] + Rise(x, policy_[x]) + rounding(policy_[x]);
    for (const int a : project_.Actions(x)) {
      const double value = (careful ? components_.lasting : allowed_)[a]
                               ? reward[a] + Rise(x, a)
                               : best;
      if (value <= best || value <= best + rounding(a) || Drift(x, a) < 0)
        continue;
      best = value;
      policy_[x] = a;
      changed = true;
    }
  }
  return changed;
}

// Along any path that stays, the mean reward is that of R + E[h] - h, whatever
// h is.
std::vector<double> AverageMdp::StayingCeilings(
    absl::Span<const double> reward) const {
  std::vector<double> shaped(components_.size, -HUGE_VAL), plain = shaped;
  for (int x = 0; x < policy_.size(); ++x) {
    const int k = components_.of_state[x];
    for (const int a : project_.Actions(x)) {
      if (!lasting_[a]) continue;
      shaped[k] = std::max(shaped[k],
                           reward[a] + Rise(x, a) +
                               Rounding(reward, x, a, /*of_differences=*/true));
      plain[k] = std::max(plain[k], reward[a]);
    }
  }
  for (int k = 0; k < shaped.size(); ++k)
    shaped[k] = std::min(shaped[k], plain[k]);
  return shaped;
}

// A huge reward's rounding counts in full, however seldom it is met. Under the
// bias for rewards that include their rounding, it counts as often as that.
absl::StatusOr<std::vector<double>> AverageMdp::PaddedBias(
    absl::Span<const double> reward) const {
  std::vector<double> padded(reward.begin(), reward.end());
  for (int x = 0; x < policy_.size(); ++x) {
    for (const int a : project_.Actions(x))
      padded[a] += 4 * Rounding(reward, x, a, /*of_differences=*/false);
  }
  AverageMdp other = *this;
  WCDP_RETURN_IF_ERROR(other.Iterate(padded).status());
  return std::move(other.bias_);
}

// A very long wait for a recurrent class makes the bias too large to keep its
// differences. It stays small if no end component can be left, and each has a
// dear short cut to its class.
absl::StatusOr<std::vector<double>> AverageMdp::ShortcutBias(
    absl::Span<const double> reward) const {
  constexpr double kDear = 1e3;
  std::vector<int> home(components_.size, -1);
  double span = scale_;
  for (int x = 0; x < shares_.size(); ++x) {
    if (shares_[x] == 0 || components_.of_state[x] < 0) continue;
    home[components_.of_state[x]] = x;
    span = std::max(span, std::abs(bias_[x]));
  }
  Project wider{.stages = {{.num_constraints = stage_.num_constraints}}};
  Stage& stage = wider.stages[0];
  std::vector<bool> allowed;
  for (int x = 0; x < shares_.size(); ++x) {
    const int k = components_.of_state[x];
    for (const int a : project_.Actions(x)) {
      stage.CopyAction(stage_, a);
      stage.reward.back() = reward[a];
      allowed.push_back(k < 0 ? allowed_[a] : components_.lasting[a]);
    }
    if (k >= 0 && home[k] >= 0) {
      stage.reward.push_back(-kDear * span);
      stage.next_state.push_back(home[k]);
      stage.probability.push_back(1);
      stage.first_next.push_back(static_cast<int>(stage.next_state.size()));
      allowed.push_back(true);
    }
    wider.first_action.push_back(static_cast<int>(allowed.size()));
  }
  AverageMdp other(wider, std::move(allowed), start_, scale_);
  WCDP_RETURN_IF_ERROR(other.Iterate(stage.reward).status());
  return std::move(other.bias_);
}

// Any policy ends up staying in some end component. It gains at most `ceiling`,
// and what staying there could add to that.
absl::Status AverageMdp::Certify(absl::Span<const double> reward,
                                 const std::vector<double>& ceiling) {
  value_ = std::inner_product(start_.begin(), start_.end(), gain_.begin(), 0.0);
  const auto excess_of = [&](const std::vector<double>& staying) {
    double excess = 0;
    for (int x = 0; x < ceiling.size(); ++x) {
      if (const int k = components_.of_state[x]; k >= 0)
        excess = std::max(excess, staying[k] - ceiling[x]);
    }
    return excess;
  };
  double excess = excess_of(StayingCeilings(reward));
  const double copies = std::accumulate(start_.begin(), start_.end(), 0.0);
  for (const auto other_bias :
       {&AverageMdp::PaddedBias, &AverageMdp::ShortcutBias}) {
    if (IsNegligible(copies * excess)) break;
    absl::StatusOr<std::vector<double>> bias = (this->*other_bias)(reward);
    if (IsOverdue(bias.status())) return bias.status();
    if (!bias.ok()) continue;
    bias_.swap(*bias);
    excess = std::min(excess, excess_of(StayingCeilings(reward)));
    bias_.swap(*bias);
  }
  slack_ = copies * excess;
  for (int x = 0; x < ceiling.size(); ++x)
    slack_ += start_[x] * std::max(0.0, ceiling[x] - gain_[x]);
  return absl::OkStatus();
}

}  // namespace wcdp
