#include "solvers/finite/average/settling.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/sample_mean.h"
#include "solvers/finite/average/mixing.h"
#include "solvers/finite/average/streaks.h"

namespace wcdp {
namespace {

constexpr int kMostRounds = 4;

std::vector<double> SecondHalves(const LongPaths& paths) {
  std::vector<double> halves = paths.means;
  for (int i = 0; i < halves.size(); ++i) halves[i] += paths.drifts[i] / 2;
  return halves;
}

void AddMoves(const LongPaths& paths, std::vector<double>* made) {
  for (int move = 0; move < made->size(); ++move)
    (*made)[move] += paths.early[move] + paths.late[move];
}

struct AfterStreaks {
  // The mean of each path's last periods.
  std::vector<double> means;
  // By move, with those of the ordinary paths.
  std::vector<double> made;
  // Whether no trap is left that no path has tried.
  bool complete = true;
};

absl::StatusOr<AfterStreaks> FollowStreaks(const AverageSimulation& simulation,
                                           const Policy& policy,
                                           const LongPaths& paths,
                                           const PathSpan& span) {
  AfterStreaks after{.made = std::vector<double>(simulation.classes.moves())};
  AddMoves(paths, &after.made);
  if (simulation.classes.model().IsDeterministic()) return after;
  AverageSimulation own = simulation;
  std::vector<Streak> streaks = ExtremeStreaks(simulation, after.made);
  for (int round = 0; round < kMostRounds && !streaks.empty(); ++round) {
    own.stream = simulation.stream.Child("after streaks").Child(round);
    const int lead = streaks[0].periods;
    WCDP_ASSIGN_OR_RETURN(
        const LongPaths lucky,
        FollowLongPaths(own, policy, simulation.relaxed.shaped,
                        {lead + span.burn_in, lead + span.periods}, 0,
                        static_cast<int>(streaks.size()), streaks));
    for (const double mean : SecondHalves(lucky)) after.means.push_back(mean);
    AddMoves(lucky, &after.made);
    streaks = StreaksIntoTheUnknown(simulation, after.made);
  }
  after.complete = streaks.empty();
  return after;
}

}  // namespace

absl::StatusOr<Unseen> FindDoubt(const AverageSimulation& simulation,
                                 const Policy& policy, const LongPaths& paths,
                                 const PathSpan& span) {
  WCDP_ASSIGN_OR_RETURN(const AfterStreaks after,
                        FollowStreaks(simulation, policy, paths, span));
  if (!after.complete) return Unseen{HUGE_VAL, HUGE_VAL};
  const SampleMean mean(paths.means), drift(paths.drifts),
      last(SecondHalves(paths));
  const double rounding =
      1e-9 * std::max(std::abs(mean.value()),
                      simulation.classes.model().typical_reward());
  // As far as chance alone could take one more path.
  const double noise = CriticalValue(0.9999, last.samples()) *
                       last.sampling_error() * std::sqrt(last.samples() + 1);
  Unseen doubt;
  for (const double lucky : after.means) {
    const double shift = lucky - last.value();
    double& side = shift < 0 ? doubt.below : doubt.above;
    if (std::abs(shift) > noise + rounding)
      side = std::max(side, 2 * std::abs(shift));
  }

  double both = 0;
  if (std::abs(drift.value()) >
      CriticalValue(0.999, drift.samples()) * drift.sampling_error() + rounding)
    both += 3 * std::abs(drift.value());
  WCDP_ASSIGN_OR_RETURN(
      const Unmixed unmixed,
      FindUnmixed(simulation, {paths.late, paths.early, after.made}, span));
  if (std::abs(unmixed.reward) > mean.sampling_error() / 4 + rounding)
    both += 2 * std::abs(unmixed.reward);
  // Copies that have yet to move may change what the others get, by as much as
  // the streaks could have missed.
  if (unmixed.share * noise > mean.sampling_error() + rounding)
    both += unmixed.share * noise;
  return Unseen{doubt.below + both, doubt.above + both};
}

}  // namespace wcdp
