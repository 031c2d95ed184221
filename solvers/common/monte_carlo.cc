#include "solvers/common/monte_carlo.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/time/clock.h"
#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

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
    const Range interval = mean.interval();
    if (settings.has_precision() &&
        (interval.high - interval.low) / 2 <= settings.precision()) {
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
    WCDP_RETURN_IF_ERROR(sampler.Extend(count, &samples));
    return SampleMean(samples);
  });
}

// The regression of `bounds` on `paired`, over the scenarios of one parity.
double Slope(const std::vector<double>& bounds,
             const std::vector<double>& paired, int parity) {
  std::vector<double> x, y, difference;
  for (int i = parity; i < bounds.size(); i += 2) {
    x.push_back(paired[i]);
    y.push_back(bounds[i]);
    difference.push_back(bounds[i] - paired[i]);
  }
  if (Variance(x) == 0) return 0;
  return std::clamp(
      (Variance(x) + Variance(y) - Variance(difference)) / (2 * Variance(x)),
      0.0, 1.0);
}

// Even scenarios take their coefficient from the odd ones and the other way
// round, so that fitting it adds no bias.
SampleMean Controlled(const std::vector<double>& bounds,
                      std::vector<double> paired, std::vector<double> precise) {
  const std::array<double, 2> slopes = {Slope(bounds, paired, 1),
                                        Slope(bounds, paired, 0)};
  // Centred, or the two slopes' difference would pass for sampling error.
  const double center = Mean(precise);
  for (std::vector<double>* samples : {&paired, &precise}) {
    for (int i = 0; i < samples->size(); ++i)
      (*samples)[i] = slopes[i % 2] * ((*samples)[i] - center);
  }
  return SampleMean(bounds) - SampleMean(std::move(paired)) +
         SampleMean(std::move(precise));
}

}  // namespace

absl::Status Sampler::Extend(int size, std::vector<double>* samples) const {
  const int known = static_cast<int>(samples->size());
  const int64_t wanted = size - known;
  samples->resize(size);
  // As many for each thread.
  const int64_t round = int64_t{most_} * CountThreads();
  const int batches = static_cast<int>(
      std::min(wanted, (wanted + round - 1) / round * CountThreads()));
  const auto start = [&](int batch) {
    return known + static_cast<int>(wanted * batch / batches);
  };
  return TryParallelFor(batches, [&](int batch) -> absl::Status {
    int i = start(batch);
    for (const absl::StatusOr<double>& value :
         batch_(i, start(batch + 1) - i)) {
      WCDP_RETURN_IF_ERROR(value.status());
      if (!std::isfinite(*value))
        return absl::InternalError(
            absl::StrCat("scenario ", i, " has no finite value"));
      (*samples)[i++] = *value;
    }
    return absl::OkStatus();
  });
}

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
                                    const Control& control) {
  const double ratio =
      static_cast<double>(PolicyScenarios(settings)) / settings.scenarios();
  if (!settings.policy_control() || control.paired.empty()) {
    return SamplePlain(settings, settings.scenarios(), bound);
  }
  const int most_controls =
      std::max(settings.max_scenarios(), PolicyScenarios(settings));
  std::vector<double> bounds;
  std::vector<double> paired;
  std::vector<double> controls;
  return Sample(
      settings, settings.scenarios(),
      [&](int count) -> absl::StatusOr<SampleMean> {
        WCDP_RETURN_IF_ERROR(bound.Extend(count, &bounds));
        WCDP_RETURN_IF_ERROR(control.paired.Extend(count, &paired));
        WCDP_RETURN_IF_ERROR(control.precise.Extend(
            std::min<double>(std::round(count * ratio), most_controls),
            &controls));

        return Controlled(bounds, paired, controls);
      });
}

absl::StatusOr<double> ChooseStrength(
    const Settings& settings, bool maximizes,
    const std::function<Sampler(double strength)>& pilot) {
  constexpr int kPilotScenarios = 16;
  if (settings.penalty() != Settings::FITTED)
    return settings.penalty() == Settings::ADAPTED ? 1 : 0;
  double best_strength = 0;
  double tightest = HUGE_VAL;
  for (const double strength : {0.0, 0.5, 1.0}) {
    std::vector<double> samples;
    WCDP_RETURN_IF_ERROR(pilot(strength).Extend(kPilotScenarios, &samples));
    // Looseness is convex in the strength, so once it rises it goes on rising.
    const double looseness = (maximizes ? 1 : -1) * Mean(samples);
    if (looseness >= tightest) break;
    tightest = looseness;
    best_strength = strength;
  }
  return best_strength;
}

}  // namespace wcdp
