#include "solvers/finite/average/average_mdp.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/average/chain.h"
#include "solvers/finite/average/components.h"

namespace wcdp {
namespace {

constexpr double kEqualGains = 1e-12;
constexpr double kBiasRounding = 16 * std::numeric_limits<double>::epsilon();
// Rounding can make the bias steps cycle. The slack then covers what is left.
constexpr int kMostIdleSteps = 50;

}  // namespace

AverageMdp::AverageMdp(const Project& project, std::vector<bool> allowed,
                       std::vector<double> start, double scale)
    : project_(project),
      stage_(project.stages[0]),
      allowed_(std::move(allowed)),
      start_(std::move(start)),
      scale_(scale),
      lasting_(LastingActions(project, allowed_)) {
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
  const int most_steps = kMostIdleSteps + 4 * project_.num_states();
  std::vector<double> earned(policy_.size());
  for (int step = 0; step < 2 * most_steps; ++step) {
    WCDP_ASSIGN_OR_RETURN(const Chain chain, Chain::Create(stage_, policy_));
    CountWork(500 + 8.0 * stage_.next_state.size());
    for (int x = 0; x < earned.size(); ++x) earned[x] = reward[policy_[x]];
    gain_ = chain.Gain(earned);
    if (ImproveGain()) continue;
    bias_ = chain.Bias(earned, gain_);
    if (step < most_steps && ImproveBias(reward)) continue;
    shares_ = chain.Limit(start_);
    Certify(reward);
    return absl::OkStatus();
  }
  return absl::FailedPreconditionError(
      "rounding keeps policy iteration from settling");
}

double AverageMdp::GainTolerance(int state) const {
  return kEqualGains * std::max(scale_, std::abs(gain_[state]));
}

double AverageMdp::Drift(int state, int action) const {
  const double tolerance = GainTolerance(state);
  double change = 0, size = 0, chance = 0;
  for (int i = stage_.first_next[action]; i < stage_.first_next[action + 1];
       ++i) {
    const double difference = gain_[stage_.next_state[i]] - gain_[state];
    if (std::abs(difference) <= tolerance) continue;
    change += stage_.probability[i] * difference;
    size += stage_.probability[i] * std::abs(difference);
    chance += stage_.probability[i];
  }
  return std::abs(change) <= tolerance * chance + kEqualGains * size
             ? 0
             : change / chance;
}

double AverageMdp::Rise(int state, int action) const {
  double rise = 0;
  for (int i = stage_.first_next[action]; i < stage_.first_next[action + 1];
       ++i)
    rise +=
        stage_.probability[i] * (bias_[stage_.next_state[i]] - bias_[state]);
  return rise;
}

double AverageMdp::RiseSize(int state, int action, bool of_differences) const {
  double size = 0;
  for (int i = stage_.first_next[action]; i < stage_.first_next[action + 1];
       ++i) {
    const int next = stage_.next_state[i];
    if (next != state)
      size += stage_.probability[i] *
              std::abs(bias_[next] - (of_differences ? bias_[state] : 0));
  }
  return size;
}

bool AverageMdp::ImproveGain() {
  bool changed = false;
  for (int x = 0; x < policy_.size(); ++x) {
    // The policy's own drift is 0, but for the tolerance.
    double best = std::max(0.0, Drift(x, policy_[x]));
    for (int a = project_.first_action[x]; a < project_.first_action[x + 1];
         ++a) {
      if (const double drift = allowed_[a] ? Drift(x, a) : 0; drift > best) {
        best = drift;
        policy_[x] = a;
        changed = true;
      }
    }
  }
  return changed;
}

bool AverageMdp::ImproveBias(absl::Span<const double> reward) {
  bool changed = false;
  for (int x = 0; x < policy_.size(); ++x) {
    const auto rounding = [&](int a) {
      return kBiasRounding * (scale_ + std::abs(reward[a]) +
                              RiseSize(x, a, /*of_differences=*/false));
    };
    double best =
        reward[policy_[x]] + Rise(x, policy_[x]) + rounding(policy_[x]);
    for (int a = project_.first_action[x]; a < project_.first_action[x + 1];
         ++a) {
      const double value = allowed_[a] ? reward[a] + Rise(x, a) : best;
      if (value <= best || value <= best + rounding(a) || Drift(x, a) < 0)
        continue;
      best = value;
      policy_[x] = a;
      changed = true;
    }
  }
  return changed;
}

// No action raises the mean of g, and any policy ends up taking lasting actions
// alone. Those earn g plus their residuals, whatever h is.
void AverageMdp::Certify(absl::Span<const double> reward) {
  value_ = std::inner_product(start_.begin(), start_.end(), gain_.begin(), 0.0);
  double residual = 0;
  for (int x = 0; x < policy_.size(); ++x) {
    for (int a = project_.first_action[x]; a < project_.first_action[x + 1];
         ++a) {
      if (!lasting_[a]) continue;
      const double rounding =
          kBiasRounding *
          (std::abs(reward[a]) + RiseSize(x, a, /*of_differences=*/true));
      residual =
          std::max(residual, reward[a] + Rise(x, a) - gain_[x] + rounding);
    }
  }
  slack_ = residual * std::accumulate(start_.begin(), start_.end(), 0.0);
}

}  // namespace wcdp
