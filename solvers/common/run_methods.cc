#include "solvers/common/run_methods.h"

#include <algorithm>
#include <array>
#include <mutex>

#include "solvers/common/parallel.h"

namespace wcdp {

std::vector<absl::StatusOr<Outcome>> RunMethods(
    Solver& solver, const std::vector<MethodInfo>& methods,
    const std::vector<MethodCall>& calls,
    const std::function<void(int call)>& running) {
  std::array<std::vector<int>, 2> lanes;
  for (int i = 0; i < calls.size(); ++i)
    lanes[methods[calls[i].method].run_aside].push_back(i);

  std::mutex mutex;
  int end = static_cast<int>(calls.size());
  std::array<int, 2> under_way = {-1, -1};
  // Moves a lane on to a call, or to none with -1. Returns whether the call is
  // still wanted.
  const auto move_on = [&](int lane, int call) {
    const std::lock_guard<std::mutex> lock(mutex);
    if (call >= end) return false;
    under_way[lane] = call;
    const int shown = under_way[under_way[0] < 0];
    if (running && shown >= 0) running(shown);
    return true;
  };

  std::vector<absl::StatusOr<Outcome>> outcomes(calls.size());
  ParallelFor(lanes[1].empty() ? 1 : 2, [&](int lane) {
    for (const int i : lanes[lane]) {
      if (!move_on(lane, i)) break;
      Settings settings = calls[i].settings;
      if (calls[i].optional && !settings.has_work_limit())
        settings.set_work_limit(methods[calls[i].method].automatic_work);
      outcomes[i] = solver.Run(calls[i].method, settings);
      if (!outcomes[i].ok() && !calls[i].Skipped(outcomes[i].status())) {
        const std::lock_guard<std::mutex> lock(mutex);
        end = std::min(end, i + 1);
      }
    }
    move_on(lane, -1);
  });
  outcomes.resize(end);
  return outcomes;
}

}  // namespace wcdp
