#include "solvers/common/monte_carlo.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "absl/time/clock.h"
#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

absl::Status Extend(const Sampler& sampler, int size,
                    std::vector<double>* samples) {
  const int first = static_cast<int>(samples->size());
  samples->resize(size);
  return TryParallelFor(size - first, [&](int i) -> absl::Status {
    WCDP_ASSIGN_OR_RETURN((*samples)[first + i], sampler(first + i));
    if (std::isfinite((*samples)[first + i])) return absl::OkStatus();
    return absl::InternalError(
        absl::StrCat("scenario ", first + i, " has no finite value"));
  });
}

// Grows the sample until a rule stops it. `estimate` is called with increasing
// sample sizes.
absl::StatusOr<Outcome> Sample(
    const Settings& settings, int size,
    absl::FunctionRef<absl::StatusOr<SampleMean>(int)> estimate) {
  const absl::Time start = absl::Now();
  const bool open_ended =
      settings.has_precision() || settings.has_time_limit_seconds();
  while (true) {
    WCDP_ASSIGN_OR_RETURN(const SampleMean mean, estimate(size));
    if (settings.has_precision() &&
        CriticalValue(0.95, size) * mean.standard_error() <=
            settings.precision()) {
      return Outcome{mean, PRECISION_REACHED};
    }
    if (!open_ended || size >= settings.max_scenarios())
      return Outcome{mean, SCENARIO_LIMIT};
    // Few and far between looks keep the bias of optional stopping small.
    double growth = 2;
    if (settings.has_time_limit_seconds()) {
      growth = std::min(growth, settings.time_limit_seconds() /
                                    absl::ToDoubleSeconds(absl::Now() - start));
      if (!(growth > 1.05)) return Outcome{mean, TIME_LIMIT};
    }
    size = std::min<int>(std::ceil(size * growth), settings.max_scenarios());
  }
}

absl::StatusOr<Outcome> SamplePlain(const Settings& settings, int size,
                                    const Sampler& sampler) {
  std::vector<double> samples;
  return Sample(settings, size, [&](int count) -> absl::StatusOr<SampleMean> {
    WCDP_RETURN_IF_ERROR(Extend(sampler, count, &samples));
    return SampleMean(samples);
  });
}

}  // namespace

int PolicyScenarios(const Settings& settings) {
  return settings.has_policy_scenarios() ? settings.policy_scenarios()
                                         : settings.scenarios();
}

absl::StatusOr<Outcome> SamplePolicy(const Settings& settings,
                                     const Sampler& policy) {
  return SamplePlain(settings, PolicyScenarios(settings), policy);
}

absl::StatusOr<Outcome> SampleBound(const Settings& settings,
                                    const Sampler& bound,
                                    const Sampler& policy) {
  const double ratio =
      static_cast<double>(PolicyScenarios(settings)) / settings.scenarios();
  if (!settings.policy_control() || !policy || ratio <= 1) {
    return SamplePlain(settings, settings.scenarios(), bound);
  }
  const int most_controls =
      std::max(settings.max_scenarios(), PolicyScenarios(settings));
  std::vector<double> bounds;
  std::vector<double> controls;
  return Sample(
      settings, settings.scenarios(),
      [&](int count) -> absl::StatusOr<SampleMean> {
        WCDP_RETURN_IF_ERROR(Extend(bound, count, &bounds));
        WCDP_RETURN_IF_ERROR(Extend(
            policy, std::min<double>(std::round(count * ratio), most_controls),
            &controls));
        const SampleMean paired(
            std::vector<double>(controls.begin(), controls.begin() + count));
        return SampleMean(bounds) - paired + SampleMean(controls);
      });
}

}  // namespace wcdp
