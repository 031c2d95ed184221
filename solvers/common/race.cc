#include "solvers/common/race.h"

#include <algorithm>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {

absl::StatusOr<bool> RunRace(std::vector<Racer> racers, double work_limit) {
  // A shorter turn would save nothing that a user could notice.
  constexpr double kLeastTurn = 5e6;
  const auto favourite = [&] {
    return absl::c_min_element(racers, [](const Racer& a, const Racer& b) {
      return a.forecast < b.forecast;
    });
  };
  const Limits limits;
  while (limits.work() < work_limit && !TimeIsUp()) {
    Racer& racer = *favourite();
    const double forecast = std::exchange(racer.forecast, HUGE_VAL);
    if (std::isinf(forecast)) break;
    const double left = work_limit - limits.work();
    const double work =
        std::max({favourite()->forecast, 2 * forecast, kLeastTurn});
    WCDP_ASSIGN_OR_RETURN(const TurnEnd end,
                          racer.take_turn({std::min(work, left), left}));
    if (end.won) return true;
    racer.forecast = end.forecast;
  }
  return false;
}

}  // namespace wcdp
