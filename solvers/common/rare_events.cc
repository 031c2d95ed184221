#include "solvers/common/rare_events.h"

#include <algorithm>
#include <vector>

namespace wcdp {
namespace {

constexpr double kUnseenEvents = 3;
// From about this many on, the skew-corrected interval covers.
constexpr int kEnoughDiffering = 30;
constexpr double kDwarfs = 10;
constexpr double kEverydayDwarfs = 50;

}  // namespace

Unseen AllowForUnseen(absl::Span<const double> samples, const Risk& risk) {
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
  if (differing < std::min<double>(kEnoughDiffering, size / 4.0)) {
    if (chance * event * risk.periods <= rounding) return {};
    const double room = risk.ceiling ? *risk.ceiling - median : 0;
    return {chance * risk.loss * risk.periods,
            chance * std::max(risk.gain * risk.periods, room)};
  }
  const bool disaster =
      (event > kDwarfs * std::max(farthest, risk.ordinary) ||
       (risk.everyday_counts && event > kEverydayDwarfs * farthest)) &&
      chance * event > 2 * std::sqrt(Variance(samples) / size);
  return disaster ? Unseen{chance * risk.loss * risk.periods,
                           chance * risk.gain * risk.periods}
                  : Unseen{};
}

}  // namespace wcdp
