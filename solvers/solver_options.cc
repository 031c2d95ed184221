#include "solvers/solver_options.h"

#include <algorithm>

#include "models/common/merge_message.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr int kMostScenarios = 10'000'000;

}  // namespace

std::vector<MethodRequest> RequestMethods(const Family& family,
                                          const std::vector<std::string>& names,
                                          const Settings& settings) {
  std::vector<MethodRequest> requests;
  requests.reserve(names.size());
  for (const std::string& name : names)
    requests.push_back({name, name, settings});
  for (const MethodInfo& method : family.methods) {
    if (names.empty() && method.automatic_work > 0 &&
        (!method.takes_effort || settings.effort() > 0))
      requests.push_back(
          {method.name, method.name, settings, /*optional=*/true});
  }
  return requests;
}

Streams::Streams(uint64_t seed, absl::string_view name, int instance)
    : model(RandomStream(seed).Child(name).Child(instance).Child("model")),
      scenarios(
          RandomStream(seed).Child(name).Child(instance).Child("scenarios")) {}

Settings Override(Settings settings, const Settings& changes) {
  if (changes.has_scenarios() && settings.has_policy_scenarios()) {
    const double scaled = 1.0 * settings.policy_scenarios() *
                          changes.scenarios() / settings.scenarios();
    settings.set_policy_scenarios(
        static_cast<int>(std::clamp<double>(scaled, 2, kMostScenarios)));
  }
  if (changes.has_scenarios() || changes.has_policy_scenarios() ||
      changes.has_precision() || changes.has_time_limit_seconds())
    settings.clear_work_target();
  Merge(changes, &settings);
  return settings;
}

absl::StatusOr<Settings> WithUsualTarget(Settings changes, bool named) {
  constexpr double kUsualTargetPercent = 0.1;
  const bool asked = changes.has_target_gap_percent() || changes.has_rounds();
  for (const char* name : {"scenarios", "policy_scenarios", "precision",
                           "time_limit_seconds", "work_target", "periods"}) {
    if (!changes.GetReflection()->HasField(
            changes, Settings::descriptor()->FindFieldByName(name)))
      continue;
    if (!asked) return changes;
    return BadInput(name, " sets each method's work, which ",
                    changes.has_rounds() ? "rounds" : "target_gap_percent",
                    " leaves to the planner; give one or the other");
  }
  if (!changes.has_target_gap_percent() && (asked || !named))
    changes.set_target_gap_percent(kUsualTargetPercent);
  return changes;
}

}  // namespace wcdp
