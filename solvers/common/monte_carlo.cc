#include "solvers/common/monte_carlo.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/time/clock.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

// Called with increasing sample sizes.
using MeanOfSize = absl::FunctionRef<absl::StatusOr<SampleMean>(int)>;

bool IsPrecise(const SampleOptions& options, const SampleMean& mean) {
  const Range interval = mean.interval();
  return options.precision.has_value() &&
         (interval.high - interval.low) / 2 <= *options.precision;
}

// Grows the sample in rounds until a rule stops it. Each round's size follows
// from what the ones before it cost.
absl::StatusOr<Outcome> Grow(const SampleOptions& options, int asked,
                             MeanOfSize estimate) {
  const Limits limits;
  const absl::Time start = absl::Now();
  const bool open_ended = options.precision.has_value() || options.timed;
  const int wanted = options.Capped(asked);
  const int most =
      open_ended ? std::max(wanted, options.max_scenarios) : wanted;
  int size = options.Sure(wanted);
  WCDP_ASSIGN_OR_RETURN(SampleMean mean, estimate(size));
  while (true) {
    if (size >= wanted && IsPrecise(options, mean))
      return Outcome{mean,
                     mean.unseen().any() ? TOO_FEW_EVENTS : PRECISION_REACHED};
    if (size >= most) {
      return Outcome{mean, SCENARIO_LIMIT,
                     size < asked
                         ? absl::StrCat("max_scenarios cut the sample from ",
                                        asked, " scenarios")
                         : ""};
    }
    // Few and far between looks keep the bias of optional stopping small.
    double next = size < wanted ? std::min<double>(8.0 * size, wanted)
                                : std::min<double>(2.0 * size, most);
    if (options.work_target) {
      const double affordable = size * *options.work_target / limits.work();
      if (affordable < std::min(next, 1.1 * size + 1))
        return Outcome{mean, SCENARIO_LIMIT,
                       "the sample was cut to fit work_target; give "
                       "--scenarios for a larger one"};
      next = std::min(next, affordable);
    }
    // Half of the time left, since a round that overruns is lost.
    const double in_time =
        size *
        (1 + SecondsLeft() / 2 / absl::ToDoubleSeconds(absl::Now() - start));
    if (!(in_time >= std::min(next, 1.03 * size + 1)))
      return Outcome{mean, TIME_LIMIT};
    size = static_cast<int>(std::min(next, in_time));
    absl::StatusOr<SampleMean> more = estimate(size);
    if (absl::IsDeadlineExceeded(more.status()))
      return Outcome{mean, TIME_LIMIT};
    WCDP_ASSIGN_OR_RETURN(mean, std::move(more));
  }
}

// One of a method's samples: in its store if it is resumed, and otherwise its
// own.
class Draws {
 public:
  Draws(const SampleOptions& options, const Sampler& sampler, bool of_policy)
      : sampler_(sampler),
        asked_(of_policy ? options.policy_scenarios : options.bound_scenarios),
        first_(options.first_scenario) {
    Resumption* const resumed = options.resumption;
    if (resumed == nullptr) return;
    first_ = resumed->store->first();
    asked_ = of_policy ? resumed->quota.policy_scenarios
                       : resumed->quota.bound_scenarios;
    cost_ = of_policy ? &resumed->policy : &resumed->bound;
    sample_ = of_policy
                  ? &resumed->store->OfPolicy(options.shared_policy != nullptr
                                                  ? options.shared_policy
                                                  : resumed)
                  : &resumed->store->OfBound(resumed);
  }
  Draws(const Draws&) = delete;
  Draws& operator=(const Draws&) = delete;

  int asked() const { return asked_; }
  int first() const { return first_; }
  const SampleCost& cost() const { return *sample_; }
  const std::vector<double>& values() const { return sample_->values; }

  absl::Status Extend(int size) {
    const Limits limits;
    WCDP_RETURN_IF_ERROR(sampler_.Extend(size, &sample_->values, first_));
    sample_->scenarios = static_cast<int>(sample_->values.size());
    sample_->work += limits.work();
    if (cost_ != nullptr) *cost_ = cost();
    return absl::OkStatus();
  }

 private:
  const Sampler& sampler_;
  int asked_;
  int first_;
  SampleStore::Sample own_;
  SampleStore::Sample* sample_ = &own_;
  SampleCost* cost_ = nullptr;
};

absl::StatusOr<Outcome> GrowToQuota(const SampleOptions& options,
                                    const Draws& draws, MeanOfSize estimate) {
  const Limits limits;
  const int wanted = options.Capped(draws.asked());
  int size = std::max(draws.cost().scenarios, options.Sure(wanted));
  while (true) {
    WCDP_ASSIGN_OR_RETURN(SampleMean mean, estimate(size));
    const double affordable =
        size +
        (options.resumption->quota.work - limits.work()) / draws.cost().each();
    if (size >= wanted || affordable < std::min<double>(wanted, 1.1 * size + 1))
      return Outcome{std::move(mean), SCENARIO_LIMIT};
    size = static_cast<int>(std::min<double>(wanted, affordable));
  }
}

absl::StatusOr<Outcome> Sample(const SampleOptions& options, const Draws& draws,
                               MeanOfSize estimate) {
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        options.resumption == nullptr
                            ? Grow(options, draws.asked(), estimate)
                            : GrowToQuota(options, draws, estimate));
  outcome.first_scenario = draws.first();
  if (outcome.estimate.unseen().any()) {
    outcome.AddNote(
        "the sample may have missed a rare event, so its own spread cannot be "
        "trusted; the error is widened by what that could cost");
  }
  return outcome;
}

absl::StatusOr<Outcome> SamplePlain(const SampleOptions& options, Draws draws,
                                    const Risk& risk) {
  return Sample(options, draws, [&](int count) -> absl::StatusOr<SampleMean> {
    WCDP_RETURN_IF_ERROR(draws.Extend(count));
    SampleMean mean(draws.values());
    mean.set_unseen(AllowForUnseen(draws.values(), risk));
    return mean;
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
  // A control that varies only by rounding would give a slope made of noise.
  if (Variance(x) <= 1e-20 * (Mean(x) * Mean(x) + Variance(y))) return 0;
  return std::clamp(
      (Variance(x) + Variance(y) - Variance(difference)) / (2 * Variance(x)),
      0.0, 1.0);
}

// Even scenarios take their coefficient from the odd ones and the other way
// round, so that fitting it adds no bias.
SampleMean Controlled(const std::vector<double>& bounds,
                      std::vector<double> precise) {
  constexpr double kMostErrors = 4;
  std::vector<double> paired(precise.begin(), precise.begin() + bounds.size());
  // A rare event that only the longer sample met would be charged to the bound,
  // though with foresight it may cost nothing.
  if (std::abs(Mean(precise) - Mean(paired)) >
      kMostErrors * std::sqrt(Variance(paired) / paired.size()))
    return SampleMean(bounds);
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

absl::Status Sampler::Extend(int size, std::vector<double>* samples,
                             int first) const {
  const int known = static_cast<int>(samples->size());
  if (size <= known) return absl::OkStatus();
  samples->resize(size);
  absl::Status status =
      Fill(first + known, absl::MakeSpan(*samples).subspan(known));
  if (!status.ok()) samples->resize(known);
  return status;
}

absl::Status Sampler::Fill(int first, absl::Span<double> values) const {
  const int64_t wanted = std::ssize(values);
  const auto store = [&](int i, double value) {
    values[i] = value;
    return std::isfinite(value)
               ? absl::OkStatus()
               : absl::InternalError(absl::StrCat("scenario ", first + i,
                                                  " has no finite value"));
  };
  if (bulk_) {
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> drawn,
                          bulk_(first, wanted));
    for (int i = 0; i < wanted; ++i) WCDP_RETURN_IF_ERROR(store(i, drawn[i]));
    return absl::OkStatus();
  }
  // The number of batches is a multiple of the threads, so that none is left
  // idle while another finishes.
  const int64_t round = int64_t{most_} * CountThreads();
  const int batches = static_cast<int>(
      std::min(wanted, (wanted + round - 1) / round * CountThreads()));
  const auto start = [&](int batch) {
    return static_cast<int>(wanted * batch / batches);
  };
  return TryParallelFor(batches, [&](int batch) -> absl::Status {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    int i = start(batch);
    for (const absl::StatusOr<double>& value :
         batch_(first + i, start(batch + 1) - i)) {
      WCDP_RETURN_IF_ERROR(value.status());
      WCDP_RETURN_IF_ERROR(store(i++, *value));
    }
    return absl::OkStatus();
  });
}

absl::StatusOr<Outcome> SamplePolicy(const SampleOptions& options,
                                     const Sampler& policy, Risk risk) {
  // Any loss that the sample missed leaves a policy on the wrong side.
  risk.everyday_counts = true;
  return SamplePlain(options, {options, policy, /*of_policy=*/true}, risk);
}

absl::StatusOr<Outcome> SampleBound(const SampleOptions& options,
                                    const Sampler& bound, const Risk& risk,
                                    const Sampler& control) {
  if (!options.policy_control || control.empty())
    return SamplePlain(options, {options, bound, /*of_policy=*/false}, risk);
  Draws bounds(options, bound, /*of_policy=*/false);
  Draws controls(options, control, /*of_policy=*/true);
  const double ratio = static_cast<double>(controls.asked()) / bounds.asked();
  const int most_controls =
      std::max(options.max_scenarios, options.Capped(controls.asked()));
  return Sample(options, bounds, [&](int count) -> absl::StatusOr<SampleMean> {
    // The control first: it cannot stop early when time is up, and a bound can.
    WCDP_RETURN_IF_ERROR(controls.Extend(std::max<int>(
        count, std::min<double>(std::round(count * ratio), most_controls))));
    WCDP_RETURN_IF_ERROR(bounds.Extend(count));
    const Unseen unseen = AllowForUnseen(bounds.values(), risk);
    SampleMean mean = unseen.any()
                          ? SampleMean(bounds.values())
                          : Controlled(bounds.values(), controls.values());
    mean.set_unseen(unseen);
    return mean;
  });
}

void SearchLog::AddNote(int iterations, Outcome* outcome) const {
  if (!cut_short_) return;
  outcome->AddNote(absl::StrCat(
      "some scenarios' searches stopped at the limit of ", iterations,
      " iterations; the bound holds, but more could tighten it"));
}

absl::StatusOr<double> FitStrength(
    bool maximizes, const std::function<Sampler(double strength)>& pilot,
    int scenarios) {
  const Limits limits(kPilotTimeShare * SecondsLeft());
  double best_strength = 0;
  double tightest = HUGE_VAL;
  for (const double strength : {0.0, 0.5, 1.0}) {
    std::vector<double> samples;
    const absl::Status status = pilot(strength).Extend(scenarios, &samples);
    if (TimeIsUp()) break;
    WCDP_RETURN_IF_ERROR(status);
    // Looseness is convex in the strength, so once it rises it goes on rising.
    const double looseness = (maximizes ? 1 : -1) * Mean(samples);
    if (looseness >= tightest - 1e-11 * std::abs(looseness)) break;
    tightest = looseness;
    best_strength = strength;
  }
  return best_strength;
}

}  // namespace wcdp
