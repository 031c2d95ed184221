#include "solvers/common/run_methods.h"

#include <algorithm>
#include <array>
#include <mutex>
#include <new>
#include <optional>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/read_settings.h"

namespace wcdp {
namespace {

// Nothing if the call keeps to no target.
std::optional<double> OwnTarget(const MethodCall& call) {
  if (!call.settings.has_work_target() || !call.method->work_share)
    return std::nullopt;
  return call.settings.work_target() * *call.method->work_share *
         (call.method->takes_effort ? Effort(call.settings) : 1);
}

absl::Status RunCall(const MethodCall& call, int number, CallRunner run) {
  const Settings settings = call.AtShare(1);
  const Limits limits(TimeLimit(settings));
  return RunGuarded([&] { return run(number, settings); });
}

}  // namespace

Settings MethodCall::InForce() const {
  Settings in_force = settings;
  if (!optional || settings.has_work_limit()) return in_force;
  double limit = method->automatic_work;
  // The smallest sample may overshoot the target, but not by much.
  if (const auto target = OwnTarget(*this))
    limit = std::clamp(2 * *target, 1.0, limit);
  in_force.set_work_limit(limit);
  return in_force;
}

Settings MethodCall::AtShare(double share) const {
  Settings own = InForce();
  if (const auto target = OwnTarget(*this))
    own.set_work_target(share * *target);
  if (share != 1 && method->takes_effort)
    own.set_effort(share * Effort(settings));
  return own;
}

absl::Status RunGuarded(absl::FunctionRef<absl::Status()> work) {
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  try {
    return work();
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError(
        "out of memory; try fewer --threads, or a smaller problem");
  }
}

std::vector<absl::Status> RunMethods(
    const std::vector<MethodCall>& calls, CallRunner run,
    const std::function<void(int call)>& running) {
  std::array<std::vector<int>, 2> lanes;
  for (int i = 0; i < calls.size(); ++i)
    lanes[calls[i].method->run_aside].push_back(i);

  std::mutex mutex;
  int end = static_cast<int>(calls.size());
  std::array<int, 2> under_way = {-1, -1};
  int shown = -1;
  // Moves a lane on to a call, or to none with -1. Returns whether the call is
  // still wanted.
  const auto move_on = [&](int lane, int call) {
    const std::lock_guard<std::mutex> lock(mutex);
    if (call >= end) return false;
    under_way[lane] = call;
    const int now = under_way[under_way[0] < 0];
    if (running && now >= 0 && std::exchange(shown, now) != now) running(now);
    return true;
  };

  std::vector<absl::Status> outcomes(calls.size());
  ParallelFor(lanes[1].empty() ? 1 : 2, [&](int lane) {
    for (const int i : lanes[lane]) {
      if (!move_on(lane, i)) break;
      outcomes[i] = RunCall(calls[i], i, run);
      if (!outcomes[i].ok() && !calls[i].Skipped(outcomes[i])) {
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
