#include "solvers/common/run_methods.h"

#include <algorithm>
#include <array>
#include <mutex>
#include <new>

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/read_settings.h"

namespace wcdp {
namespace {

absl::StatusOr<Outcome> RunCall(Solver& solver, const MethodInfo& method,
                                const MethodCall& call) {
  Settings settings = call.settings;
  double automatic_work = method.automatic_work;
  if (settings.has_work_target() && method.work_share) {
    settings.set_work_target(settings.work_target() * *method.work_share);
    // The smallest sample may overshoot the target, but not by much.
    automatic_work = std::min(automatic_work, 2 * settings.work_target());
  }
  if (call.optional && !settings.has_work_limit())
    settings.set_work_limit(automatic_work);
  const Limits limits(TimeLimit(settings));
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  try {
    absl::StatusOr<Outcome> outcome = solver.Run(call.method, settings);
    // An interrupted search ends as if time were up, which it is not.
    return Interrupted() ? CheckOverdue() : outcome;
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError(
        "out of memory; try fewer --threads, or a smaller problem");
  }
}

}  // namespace

std::vector<absl::StatusOr<Outcome>> RunMethods(
    Solver& solver, const std::vector<MethodInfo>& methods,
    const std::vector<MethodCall>& calls, const CallListener& listener) {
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
    if (listener.running && shown >= 0) listener.running(shown);
    return true;
  };

  std::vector<absl::StatusOr<Outcome>> outcomes(calls.size());
  ParallelFor(lanes[1].empty() ? 1 : 2, [&](int lane) {
    for (const int i : lanes[lane]) {
      if (!move_on(lane, i)) break;
      outcomes[i] = RunCall(solver, methods[calls[i].method], calls[i]);
      if (outcomes[i].ok() && listener.finished)
        listener.finished(i, *outcomes[i]);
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
