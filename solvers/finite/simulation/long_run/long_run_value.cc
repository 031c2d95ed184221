#include "solvers/finite/simulation/long_run/long_run_value.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/exact/counts/count_exact.h"
#include "solvers/finite/simulation/long_run/settling.h"
#include "solvers/finite/simulation/regret.h"

namespace wcdp {
namespace {

constexpr int kLongPaths = 40;
constexpr int kFewestLongPaths = 8;
// Each of `policy_scenarios` buys this many measured periods.
constexpr int kPeriodsAScenario = 100;
// Lengths are multiples of this, so that each half holds whole short cycles.
constexpr int kLengthUnit = 240;
// The burn-ins and the streaks add about so much to the measured periods.
constexpr double kPathOverhead = 1.6;
constexpr double kMostLength = 4e6;
constexpr double kMostExactGainWork = 3e9;
// How long an event that no path met is taken to last.
constexpr double kEpisodePeriods = 100;
// A run counts as settled if the bias is within this share of its mean, or
// within so many standard errors.
constexpr double kMostBiasShare = 1e-3;
constexpr double kMostBiasInErrors = 4;

PathSpan SpanOfLength(double measured) {
  const int units = static_cast<int>(
      std::clamp(measured, 1.0 * kLengthUnit, kMostLength) / kLengthUnit);
  return {units * kLengthUnit / 4, units * kLengthUnit * 5 / 4};
}

// Operations for one period of one path.
absl::StatusOr<double> ProbeWork(const AverageSimulation& simulation,
                                 const Policy& policy) {
  constexpr int kPeriods = 30;
  const Limits limits;
  WCDP_RETURN_IF_ERROR(FollowLongPaths(simulation, policy,
                                       simulation.relaxed.shaped, {0, kPeriods},
                                       0, 1)
                           .status());
  return limits.work() / kPeriods;
}

// The most that one copy's gain differs between the states that it can reach.
double GainSpread(const AverageSimulation& simulation) {
  const Model& model = simulation.classes.model();
  const AverageLagrangian& relaxed = simulation.relaxed;
  double spread = 0;
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (int x = 0; x < project.num_states(); ++x) {
      if (project.first_period[x] == Project::kNever) continue;
      // A score is the shaped reward less the gain, or lower.
      double gain = HUGE_VAL;
      for (const int a : project.Actions(x))
        gain = std::min(gain, relaxed.shaped.Row(n, kFirstNode)[a] -
                                  relaxed.scores.Row(n, kFirstNode)[a]);
      least = std::min(least, gain);
      most = std::max(most, gain);
    }
    spread = std::max(spread, most - least);
  }
  return spread;
}

Risk RiskOfLongPath(const AverageSimulation& simulation, const Policy& policy,
                    const PathSpan& span) {
  const Model& model = simulation.classes.model();
  if (model.IsDeterministic()) return {};
  SeparablePenalty regrets(model, SeparableValue::Zero(model),
                           simulation.relaxed.lagrangian->multipliers,
                           /*supersolution=*/true);
  regrets.residuals = simulation.relaxed.scores;
  const Model& whole = simulation.transitions.model();
  // A policy's scores do not go by folded action.
  const MarkovPolicy* const markov =
      whole.has_signal() ? nullptr : policy.AsMarkov();
  const Risk each = RiskOfRegret(
      model, regrets, markov == nullptr ? nullptr : markov->scores(), {});
  const double share = kEpisodePeriods / span.measured();
  // A rare start or move into another recurrent class lasts for ever.
  const double spread = GainSpread(simulation);
  return {.loss = std::max(each.loss * share, spread),
          .gain = spread,
          .ordinary = each.ordinary * share,
          .sudden = std::max(each.sudden * share, spread),
          .ceiling = simulation.relaxed.value,
          .most_restored = each.loss * share,
          .shared = {RareSignals(whole.signal(), span.periods),
                     1.0 * whole.num_copies()}};
}

double Size(const Unseen& bias) { return std::max(bias.below, bias.above); }

bool HasSettled(const Model& model, const LongPaths& paths,
                const Unseen& bias) {
  const SampleMean mean(paths.means);
  const double size =
      std::max(std::abs(mean.value()), 0.1 * model.typical_reward());
  return Size(bias) <= std::max(kMostBiasShare * size,
                                kMostBiasInErrors * mean.sampling_error());
}

}  // namespace

absl::StatusOr<Outcome> EvaluateLongRun(const AverageSimulation& simulation,
                                        const Policy& policy,
                                        const EvaluationOptions& options) {
  const Model& model = simulation.transitions.model();
  if (const auto line =
          TryCertainPath(model, simulation.knapsack, policy, options))
    return *line;
  if (options.exact_control && policy.AsMarkov() != nullptr &&
      options.sample.first_call()) {
    const Limits limits(SecondsLeft() / 2);
    if (const auto line = ExactLine(
            ValueByCounts(model, *policy.AsMarkov(), kMostExactGainWork)))
      return *line;
  }
  WCDP_ASSIGN_OR_RETURN(const double work, ProbeWork(simulation, policy));
  SampleOptions sample = options.sample;
  // Longer paths are new ones, so a resumed run starts again.
  Resumption* const resumed = std::exchange(sample.resumption, nullptr);
  const int first_path = resumed == nullptr
                             ? std::exchange(sample.first_scenario, 0)
                             : resumed->store->first();
  if (resumed != nullptr) {
    sample.policy_scenarios = resumed->quota.policy_scenarios;
    sample.work_target = resumed->quota.work;
  }
  const Limits limits;
  const double asked = 1.0 * kPeriodsAScenario * sample.policy_scenarios;
  // In measured periods, over all paths.
  const double affordable =
      std::min({sample.work_target.value_or(HUGE_VAL), options.work_limit,
                AffordableWork() / 8}) /
      work / kPathOverhead;
  const int count = sample.Capped(static_cast<int>(
      std::clamp<double>(std::min(asked, affordable) / kLengthUnit,
                         kFewestLongPaths, kLongPaths)));
  PathSpan span = SpanOfLength(std::min(asked, affordable) / count);
  WCDP_RETURN_IF_ERROR(
      CheckWork(work * count * span.periods, options.work_limit, "lagrangian"));

  LongPaths paths;
  Unseen bias;
  while (true) {
    WCDP_ASSIGN_OR_RETURN(
        paths, FollowLongPaths(simulation, policy, simulation.relaxed.shaped,
                               span, first_path, count));
    const double before = bias.any() ? Size(bias) : HUGE_VAL;
    WCDP_ASSIGN_OR_RETURN(bias,
                          FindTransientBias(simulation, policy, paths, span));
    // No length helps against a trap.
    if (std::isinf(Size(bias)) ||
        std::abs(Size(bias) - before) < 0.02 * Size(bias))
      break;
    const double longer = 4.0 * span.measured();
    if (!bias.any() || longer * count > std::min(affordable, 16 * asked) ||
        longer > kMostLength)
      break;
    span = SpanOfLength(longer);
  }
  const bool settled = HasSettled(model, paths, bias);

  // A precision or a time limit adds paths of that length.
  sample.policy_scenarios = sample.first_round = count;
  sample.work_target.reset();
  const Sampler sampler = Sampler::InBulk(
      [&](int first, int more) -> absl::StatusOr<std::vector<double>> {
        if (first == 0) return paths.means;
        WCDP_ASSIGN_OR_RETURN(
            LongPaths added,
            FollowLongPaths(simulation, policy, simulation.relaxed.shaped, span,
                            first_path + first, more));
        return std::move(added.means);
      });
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SamplePolicy(
          sample, sampler,
          settled ? RiskOfLongPath(simulation, policy, span) : Risk()));
  if (resumed != nullptr)
    resumed->policy = {count * span.measured() / kPeriodsAScenario,
                       limits.work()};
  outcome.span = span;
  outcome.first_scenario = first_path;
  outcome.AddNote(
      absl::StrFormat("each path has a burn-in of %d periods, and then %d more",
                      span.burn_in, span.measured()));
  if (bias.any() && outcome.stop_reason == PRECISION_REACHED)
    outcome.stop_reason = TOO_FEW_EVENTS;
  if (!settled) {
    MarkAsNoBound(model,
                  "the paths had not settled by then, so this is their mean "
                  "over those periods, and need not be the long run's",
                  &outcome);
  } else if (bias.any()) {
    const Unseen unseen = outcome.estimate.unseen();
    outcome.estimate.set_unseen(
        {unseen.below + bias.below, unseen.above + bias.above});
    outcome.AddNote(
        "the paths had all but settled, and the error allows for the rest");
  }
  AllowForRounding(model, CancellationError(model, outcome.estimate.value()),
                   &outcome);
  WCDP_RETURN_IF_ERROR(
      NoteIfItMayRunOut(simulation.knapsack, policy, &outcome));
  return outcome;
}

absl::StatusOr<Outcome> EvaluateOverPeriods(const AverageSimulation& simulation,
                                            const Policy& policy,
                                            const EvaluationOptions& options,
                                            int burn_in, int periods) {
  if (burn_in >= periods)
    return BadInput("burn_in is ", burn_in,
                    "; it must be below periods, which is ", periods);
  WCDP_ASSIGN_OR_RETURN(const double work, ProbeWork(simulation, policy));
  WCDP_RETURN_IF_ERROR(CheckWork(
      work * periods * options.sample.Sure(options.sample.policy_scenarios),
      options.work_limit, "fewer periods or scenarios"));
  const ActionTables rewards = RewardScores(simulation.classes.model());
  const Sampler sampler = Sampler::InBulk(
      [&](int first, int count) -> absl::StatusOr<std::vector<double>> {
        WCDP_ASSIGN_OR_RETURN(
            LongPaths paths, FollowLongPaths(simulation, policy, rewards,
                                             {burn_in, periods}, first, count));
        return std::move(paths.means);
      });
  WCDP_ASSIGN_OR_RETURN(Outcome outcome, SamplePolicy(options.sample, sampler));
  outcome.span = {burn_in, periods};
  outcome.path_deviation =
      outcome.estimate.sampling_error() * std::sqrt(outcome.estimate.samples());
  MarkAsNoBound(
      simulation.knapsack.model(),
      absl::StrFormat("the mean of periods %d to %d need not be the long run's",
                      burn_in, periods - 1),
      &outcome);
  return outcome;
}

}  // namespace wcdp
