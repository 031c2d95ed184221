#include "solvers/finite/simulation/long_run/settling.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/sample_mean.h"
#include "solvers/finite/simulation/long_run/mixing.h"
#include "solvers/finite/simulation/long_run/streaks.h"

namespace wcdp {
namespace {

constexpr Unseen kUnknown = {HUGE_VAL, HUGE_VAL};
constexpr int kMostSearches = 5;
// As a share of the mean: a path that changes by more may have met a trap.
constexpr double kJump = 0.01;

// How far chance alone could move one half of a path from the other. The few
// paths that meet a trap must not widen it, so it goes by a quantile.
double Noise(std::vector<double> drifts) {
  constexpr double kShare = 0.6;
  // That quantile of a standard normal's size.
  constexpr double kQuantile = 0.84;
  for (double& drift : drifts) drift = std::abs(drift);
  std::sort(drifts.begin(), drifts.end());
  const int count = static_cast<int>(drifts.size());
  // A quantile is as precise as the deviation of half as many.
  return CriticalValue(0.9999, std::max(2, count / 2 + 1)) *
         drifts[static_cast<int>(kShare * count)] / kQuantile;
}

// Follows the median path again, with streaks.
class Replays {
 public:
  Replays(const AverageSimulation& simulation, const Policy& policy,
          const LongPaths& paths, const PathSpan& span)
      : simulation_(simulation),
        policy_(policy),
        span_(span),
        made_(paths.late.size()) {
    AddMoves(paths);
    std::vector<std::pair<double, int>> levels;
    levels.reserve(paths.means.size());
    for (int i = 0; i < paths.means.size(); ++i)
      levels.emplace_back(LastHalf(paths, i), paths.first + i);
    std::sort(levels.begin(), levels.end());
    std::tie(level_, path_) = levels[levels.size() / 2];
  }

  // By move, over all paths so far.
  const std::vector<double>& made() const { return made_; }

  // Widens `marks` to the lasting changes that exceed `noise`.
  absl::Status Follow(const std::vector<Streak>& streaks, double noise,
                      Unseen* marks) {
    const int lead = streaks[0].end;
    WCDP_ASSIGN_OR_RETURN(
        const LongPaths paths,
        FollowLongPaths(simulation_, policy_, simulation_.relaxed.shaped,
                        {lead + span_.burn_in, lead + span_.periods}, path_,
                        static_cast<int>(streaks.size()), streaks));
    AddMoves(paths);
    for (int i = 0; i < streaks.size(); ++i) {
      const double change = LastHalf(paths, i) - level_;
      double& side = change < 0 ? marks->below : marks->above;
      if (std::abs(change) > noise) side = std::max(side, std::abs(change));
    }
    return absl::OkStatus();
  }

 private:
  static double LastHalf(const LongPaths& paths, int i) {
    return paths.means[i] + paths.drifts[i] / 2;
  }

  void AddMoves(const LongPaths& paths) {
    for (int move = 0; move < made_.size(); ++move)
      made_[move] += paths.early[move] + paths.late[move];
  }

  const AverageSimulation& simulation_;
  const Policy& policy_;
  const PathSpan span_;
  std::vector<double> made_;
  double level_ = 0;
  int path_ = 0;
};

// What the paths show by themselves: a drift of their mean, or jumps in a few.
double BiasOfDrifts(const LongPaths& paths, double noise, double size) {
  const SampleMean drift(paths.drifts);
  double bias = 0;
  if (std::abs(drift.value()) >
      CriticalValue(0.999, drift.samples()) * drift.sampling_error() +
          1e-9 * size)
    bias += 3 * std::abs(drift.value());
  for (const double one : paths.drifts) {
    if (std::abs(one) > std::max(2 * noise, kJump * size))
      bias = std::max(bias, std::abs(one));
  }
  return bias;
}

}  // namespace

absl::StatusOr<Unseen> FindTransientBias(const AverageSimulation& simulation,
                                         const Policy& policy,
                                         const LongPaths& paths,
                                         const PathSpan& span) {
  const Model& model = simulation.classes.model();
  const SampleMean mean(paths.means);
  const double size = std::max(std::abs(mean.value()), model.typical_reward());
  const double rounding = 1e-9 * size;
  const double noise = Noise(paths.drifts) + rounding;
  Replays replays(simulation, policy, paths, span);
  Unseen late, early;
  if (!model.IsDeterministic())
    WCDP_RETURN_IF_ERROR(replays.Follow(
        ExtremeStreaks(simulation, replays.made(), paths.late, span.burn_in),
        noise, &late));
  for (int round = 0;; ++round) {
    const std::vector<Streak> streaks =
        StreaksIntoTheUnknown(simulation, replays.made(), /*placed=*/round > 0);
    if (streaks.empty()) break;
    if (round == kMostSearches) return kUnknown;
    const absl::Status status = replays.Follow(streaks, noise, &early);
    // Copies that were placed may be where no policy can take them, or go on
    // from.
    if (round > 0 && !status.ok() && !IsOverdue(status)) return kUnknown;
    WCDP_RETURN_IF_ERROR(status);
  }
  WCDP_ASSIGN_OR_RETURN(
      const MixingError mixing,
      FindMixingError(simulation, {paths.late, paths.early, replays.made()},
                      span));
  double both = BiasOfDrifts(paths, noise, size);
  if (std::abs(mixing.reward) > mean.sampling_error() / 4 + rounding)
    both += 2 * std::abs(mixing.reward);
  // Copies that have yet to move may change what the others get, by as much as
  // the streaks could have missed.
  if (mixing.share * noise > 2 * mean.sampling_error() + rounding)
    both += mixing.share * noise;
  // Luck at the start need not come, so it counts by its chance.
  const double chance = std::min(1.0, mixing.elsewhere);
  const auto side = [&](double Unseen::*end) {
    const double mark = std::max(late.*end, chance * early.*end);
    return both + (mark > rounding ? 2 * mark : 0);
  };
  return Unseen{side(&Unseen::below), side(&Unseen::above)};
}

}  // namespace wcdp
