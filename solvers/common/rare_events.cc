#include "solvers/common/rare_events.h"

#include <algorithm>
#include <vector>

#include "models/common/portable_math.h"

namespace wcdp {
namespace {

constexpr double kUnseenEvents = 3;
// From about this many on, the skew-corrected interval covers.
constexpr int kEnoughDiffering = 30;
constexpr double kDwarfs = 10;
constexpr double kEverydayDwarfs = 50;

constexpr double kEnoughShared = 10;

Unseen AllowForShared(absl::Span<const double> samples, const Risk& risk) {
  const double size = static_cast<double>(samples.size());
  double chance = 0;
  for (const double own : risk.shared.chances) {
    if (own * size < kEnoughShared)
      chance += std::min(own, kUnseenEvents / size);
  }
  if (chance == 0) return {};
  const double weight = chance * risk.shared.size * risk.periods;
  const double room =
      risk.ceiling ? chance * (*risk.ceiling - Mean(samples)) : 0;
  const Unseen allowance{weight * risk.loss,
                         std::max(weight * risk.gain, room)};
  const bool shows = std::max(allowance.below, allowance.above) >
                     2 * std::sqrt(Variance(samples) / size);
  return shows ? allowance : Unseen();
}

Unseen AllowForOneCopy(absl::Span<const double> samples, const Risk& risk) {
  const double event = std::max(risk.loss, risk.gain);
  if (event == 0) return {};
  const int size = static_cast<int>(samples.size());
  std::vector<double> sorted(samples.begin(), samples.end());
  std::nth_element(sorted.begin(), sorted.begin() + size / 2, sorted.end());
  const double median = sorted[size / 2];
  const double rounding =
      1e-9 * std::max(std::abs(median), std::min(event, risk.ordinary));
  int differing = 0;
  double farthest = 0;
  for (const double sample : samples) {
    differing += std::abs(sample - median) > rounding;
    farthest = std::max(farthest, std::abs(sample - median));
  }
  const double chance = std::min(1.0, kUnseenEvents / size);
  const double room =
      risk.ceiling ? std::min(*risk.ceiling - median, risk.most_restored) : 0;
  Unseen allowance{chance * risk.loss * risk.periods,
                   chance * std::max(risk.gain * risk.periods, room)};
  // A tail carries the sum further the way that it went, by this much on
  // average.
  const double tail = risk.tail.weight * std::abs(risk.tail.start - median);
  const auto onward =
      median < risk.tail.start ? &Unseen::below : &Unseen::above;
  if (differing < std::min<double>(kEnoughDiffering, size / 4.0)) {
    if (chance * event * risk.periods <= rounding) return {};
    allowance.*onward += chance * tail;
    return allowance;
  }

  // The spread that the tail's length makes is no sign that any event was seen.
  const double tail_deviation = tail * std::sqrt(risk.tail.chance);
  const double beyond_tail =
      std::max(0.0, farthest - tail_deviation * PortableLog(size));
  const double deviation = std::sqrt(Variance(samples));
  const double sudden = std::min(event, risk.sudden);
  const bool disaster =
      (sudden > kDwarfs * std::max(farthest, risk.ordinary) ||
       (risk.everyday_counts && sudden > kEverydayDwarfs * beyond_tail)) &&
      chance * event > 2 * deviation / std::sqrt(size);
  if (disaster || risk.suspected) return allowance;
  Unseen rest;
  if (deviation < tail_deviation / 3)
    rest.*onward = kUnseenEvents * tail_deviation / std::sqrt(size);
  // With more moves to expect than that, the sample has very likely met one.
  if (const auto& [moves, level] = risk.rare_moves;
      level && moves * size < kUnseenEvents) {
    const double lift = moves * (*level - median);
    if (lift > 2 * deviation / std::sqrt(size) + rounding) rest.above += lift;
  }
  return rest;
}

}  // namespace

Unseen AllowForUnseen(absl::Span<const double> samples, const Risk& risk) {
  const Unseen own = AllowForOneCopy(samples, risk),
               shared = AllowForShared(samples, risk);
  return {own.below + shared.below, own.above + shared.above};
}

}  // namespace wcdp
