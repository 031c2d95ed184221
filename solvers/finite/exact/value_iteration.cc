#include "solvers/finite/exact/value_iteration.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/exact/value_tensor.h"

namespace wcdp {
namespace {

constexpr double kAim = 1e-11;
constexpr double kMostDoubt = 5e-7;
// In units of 1 / (1 - discount). By then only rounding is left to change.
constexpr double kMostSweeps = 150;
constexpr int kMostLeaps = 1000;
constexpr int kMostIdleLeaps = 8;

// The relative error of one sweep.
double SweepRounding(const Model& model) {
  return 4 * (model.num_copies() + 1 + model.num_signals()) *
         std::numeric_limits<double>::epsilon();
}

// Values of one period lie side by side, signal by signal.
double MeanAtStart(const Model& model, const JointSpace& space,
                   absl::Span<const double> values) {
  double mean = 0;
  for (const auto [node, chance] : model.signal().Starts())
    mean +=
        chance * space.AtStart(values.subspan(node.signal() * space.size()));
  return mean;
}

// Sweeps a period's nodes, from the last to the first.
absl::StatusOr<std::vector<double>> SweepPeriod(const Model& model, int period,
                                                const std::vector<double>& next,
                                                double inflation,
                                                JointSweep sweep) {
  if (!model.has_signal()) return sweep(Node(period), next, inflation);
  const size_t size = next.size() / model.num_signals();
  std::vector<double> values(next.size()), mean;
  for (int s = model.num_signals() - 1; s >= 0; --s) {
    const Node node = model.signal().At(period, s);
    mean.assign(size, 0);
    for (const auto [after, chance] : model.Successors(node)) {
      CountWork(1.0 * size);
      for (size_t x = 0; x < size; ++x)
        mean[x] += chance * next[after.signal() * size + x];
    }
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> own,
                          sweep(node, mean, inflation));
    std::copy(own.begin(), own.end(), values.begin() + s * size);
  }
  return values;
}

struct Bracket {
  JointValue middle;
  double doubt = 0;
};

// The least and the greatest change of any live state in one sweep.
struct Change {
  Change(const std::vector<double>& before, const std::vector<double>& after,
         double rounding) {
    for (int x = 0; x < before.size(); ++x) {
      if (after[x] == kDead) {
        more_dead = more_dead || before[x] != kDead;
        continue;
      }
      // Each state's own rounding, so that a huge value elsewhere neither holds
      // the iteration up nor ends it early.
      const double noise = rounding * std::abs(after[x]);
      low = std::min(low, after[x] - before[x] + noise);
      high = std::max(high, after[x] - before[x] - noise);
    }
  }

  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  bool more_dead = false;
};

absl::StatusOr<Bracket> FindFixedPoint(const Model& model,
                                       const JointSpace& space, int period,
                                       double inflation, JointSweep sweep,
                                       const JointLeap& leap) {
  const double future = model.discount() / (1 - model.discount());
  std::vector<double> values(space.size() * model.num_signals());
  int idle_leaps = 0;
  double least_doubt = HUGE_VAL;
  for (int64_t sweeps = 1;; ++sweeps) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    WCDP_ASSIGN_OR_RETURN(std::vector<double> next,
                          SweepPeriod(model, period, values, inflation, sweep));
    const Change change(values, next, SweepRounding(model));
    CountWork(3.0 * values.size());
    values = std::move(next);
    if (change.more_dead) continue;
    const bool any_live = change.low < HUGE_VAL;
    // Where the two cross, every change between them is within rounding.
    const double shift = any_live ? future * (change.low + change.high) / 2 : 0;
    const double doubt =
        any_live ? future * std::max(0.0, change.high - change.low) / 2 : 0;
    const double start = MeanAtStart(model, space, values);
    const double size = start == kDead ? HUGE_VAL : std::abs(start + shift);
    // A leap may leave all values off by one large amount, and so may a gain
    // whose price falls after the first sweep's horizon. Its rounding is no
    // share of the value. Another sweep without that amount is free of it.
    const double rounding =
        (1 + future) * SweepRounding(model) * std::abs(shift);
    const bool last = sweeps > kMostSweeps * (1 + future);
    if (doubt <= std::max(kAim * size, rounding) || last) {
      for (double& value : values) value += shift;
      if (doubt + rounding > kAim * size && !last) continue;
      Bracket bracket{.doubt = doubt + rounding};
      bracket.middle.values.stages.push_back(std::move(values));
      return bracket;
    }
    // Near the end a leap's own rounding could undo what the sweeps gain.
    if (leap && idle_leaps < kMostIdleLeaps && sweeps < kMostLeaps &&
        sweeps < kMostSweeps * (1 + future) / 2) {
      idle_leaps += doubt < 1e-6 * size && doubt > least_doubt / 2;
      least_doubt = std::min(least_doubt, doubt);
      leap(&values);
    }
  }
}

absl::StatusOr<Bracket> Solve(const Model& model, const JointSpace& space,
                              int stationary, bool keep_all_periods,
                              double inflation, JointSweep sweep,
                              const JointLeap& leap) {
  Bracket bracket;
  auto& stages = bracket.middle.values.stages;
  if (model.horizon()) {
    stages.emplace_back(space.size() * model.num_signals());
  } else {
    WCDP_ASSIGN_OR_RETURN(bracket, FindFixedPoint(model, space, stationary,
                                                  inflation, sweep, leap));
  }
  for (int t = model.horizon().value_or(stationary) - 1; t >= 0; --t) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    WCDP_ASSIGN_OR_RETURN(
        std::vector<double> values,
        SweepPeriod(model, t, stages.back(), inflation, sweep));
    if (!keep_all_periods) stages.clear();
    stages.push_back(std::move(values));
  }
  std::reverse(stages.begin(), stages.end());
  bracket.middle.start_value = MeanAtStart(model, space, stages[0]);
  if (model.has_signal())
    bracket.middle.values =
        SplitRows(bracket.middle.values, model.num_signals());
  return bracket;
}

}  // namespace

absl::StatusOr<JointValue> IterateValues(const Model& model,
                                         const JointSpace& space,
                                         int stationary, bool keep_all_periods,
                                         JointSweep sweep,
                                         const JointLeap& leap) {
  WCDP_ASSIGN_OR_RETURN(
      Bracket bracket,
      Solve(model, space, stationary, keep_all_periods, 0, sweep, leap));
  const double value = bracket.middle.start_value;
  if (value == kDead) return std::move(bracket.middle);

  // Rounding is a share of the rewards that the value sums, taken in size. That
  // far exceeds the value only if huge gains and losses cancel. Where they
  // could, measure it: raise each reward by that share, and solve again.
  const double periods = model.EffectivePeriods();
  const double share = SweepRounding(model) * periods;
  // A value that is all but 0 is measured against the rewards instead.
  const double allowed =
      kMostDoubt *
      std::max(std::abs(value), 1e-3 * periods * model.typical_reward());
  const double cancelling =
      2 * model.num_copies() * periods *
      std::min(model.greatest_reward(), -model.least_reward());
  double rounding = share * (std::abs(value) + cancelling);
  if (rounding > allowed && cancelling > 0) {
    WCDP_ASSIGN_OR_RETURN(
        const Bracket raised,
        Solve(model, space, stationary, false, share, sweep, leap));
    rounding = std::abs(raised.middle.start_value - value);
  }
  if (bracket.doubt <= kMostDoubt * std::max(std::abs(value),
                                             1e-6 * model.typical_reward()) &&
      rounding <= allowed)
    return std::move(bracket.middle);
  return NotExact(value, bracket.doubt + rounding);
}

double CountSweeps(const Model& model) {
  return model.horizon() ? *model.horizon()
                         : 1 + std::log(1e-9) / std::log(model.discount());
}

}  // namespace wcdp
