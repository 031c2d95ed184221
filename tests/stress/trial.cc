#include "tests/stress/trial.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "experiments/rows.h"
#include "experiments/run/runner.h"
#include "experiments/ye_zhu_zhou/preset.h"
#include "models/common/status_macros.h"
#include "models/finite/model.h"
#include "solvers/finite/presets.h"
#include "tests/stress/awkward_problems.h"
#include "tests/support/change_units.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

constexpr double kPrecision = 1e-6;
// A sampled line may miss by this many times the reach of its 95% interval,
// some five standard errors. Chance alone then fails none of 100,000 lines.
constexpr double kReach = 2.5;

absl::StatusOr<Row> Solve(const ModelDefinition& model,
                          const Settings& settings,
                          const std::vector<std::string>& methods,
                          uint64_t seed) {
  Experiment experiment;
  experiment.set_seed(seed);
  *experiment.mutable_model() = model;
  *experiment.mutable_settings() = settings;
  experiment.add_cases()->set_name("trial");
  for (const std::string& method : methods)
    experiment.add_methods()->set_name(method);
  WCDP_ASSIGN_OR_RETURN(
      const Plan plan,
      MakePlan("trial", "trial", std::move(experiment), {}, {}));
  WCDP_ASSIGN_OR_RETURN(const ResultTable table, RunPlan(plan));
  return table.rows(0);
}

Settings SmallSamples(const ModelDefinition& model) {
  Settings settings;
  if (model.has_problem()) settings = TightSettings();
  settings.set_scenarios(40);
  settings.set_policy_scenarios(200);
  settings.set_split_iterations(400);
  if (model.has_problem()) {
    settings.set_work_target(1e9);
    // Just enough for a few steps of training.
    settings.set_effort(0.06);
  }
  return settings;
}

Settings OtherSettings(const ModelDefinition& model, uint64_t seed) {
  Settings settings = SmallSamples(model);
  settings.set_exact_control(false);
  switch (seed % 7) {
    case 0:
      settings = PaperSettings(model.problem(), Settings::LAGRANGIAN);
      settings.set_work_target(3e8);
      break;
    case 1:
      settings.set_lagrangian_solver(Settings::DECOMPOSITION);
      break;
    case 2:
      settings.set_penalty(Settings::ADAPTED);
      break;
    case 3:
      settings.set_penalty(seed % 2 == 0 ? Settings::ALP : Settings::ZERO);
      break;
    case 4:
      settings.set_varying_periods(2);
      break;
    default:
      break;
  }
  return settings;
}

class Referee {
 public:
  explicit Referee(uint64_t seed)
      : seed_(seed),
        model_(TrialModel(seed)),
        optimum_(model_.has_network() ? TrueOptimum(model_.network())
                                      : TrueOptimum(model_.problem())) {
    if (model_.has_network()) {
      typical_ = HUGE_VAL;
      for (const auto& itinerary : model_.network().itineraries()) {
        if (itinerary.fare() > 0)
          typical_ = std::min(typical_, itinerary.fare());
      }
      if (std::isinf(typical_)) typical_ = 1;
    } else if (const auto model = Model::Create(model_.problem()); model.ok()) {
      typical_ = model->typical_reward();
      largest_ = std::max(
          {typical_, -model->least_reward(), model->greatest_reward()});
    }
  }

  Trial Run() {
    ++trial_.counts[std::isinf(optimum_) ? "problems that cannot be met"
                                         : "problems with an optimum"];
    const Settings settings = SmallSamples(model_);
    const absl::StatusOr<Row> row = Solve(model_, settings, {}, seed_);
    Check("solve", row);
    if (model_.has_problem())
      Check("other settings",
            Solve(model_, OtherSettings(model_, seed_), {}, seed_));
    if (!row.ok() || std::isinf(optimum_)) return trial_;
    if (seed_ % 3 == 2 && model_.has_problem()) {
      Compare("with a prohibitive action", *row, 1,
              Solve(WithProhibitiveActions(model_,
                                           -std::min(1e30, 1e11 * largest_)),
                    settings, {}, seed_));
    } else {
      const double factor = seed_ % 2 == 0 ? 1e-10 : 1e8;
      Compare("in other units", *row, factor,
              Solve(Scaled(model_, factor), settings, {}, seed_));
    }
    return trial_;
  }

 private:
  double Rounding(double value) const {
    return kPrecision *
           std::max({std::abs(optimum_), std::abs(value), 1e-2 * typical_});
  }

  // The rewards were multiplied by `factor`.
  void Check(const std::string& run, const absl::StatusOr<Row>& row,
             double factor = 1) {
    if (!row.ok()) {
      const bool right =
          std::isinf(optimum_) &&
          absl::StrContains(row.status().message(), "cannot be met");
      if (!right)
        trial_.faults.push_back(
            absl::StrCat(run, ": ", row.status().message()));
      return;
    }
    for (const std::string& warning : row->warnings())
      ++trial_.counts["contradictions reported, below: " +
                      warning.substr(0, warning.find(' '))];
    for (const Row::Skipped& skipped : row->skipped()) {
      if (absl::StrContains(skipped.reason(), "precision") ||
          absl::StrContains(skipped.reason(), "CLP"))
        ++trial_.counts[skipped.method() + " declined for want of precision"];
    }
    for (const Estimate& line : row->estimates()) {
      const double value = line.value() / factor;
      const bool sampled = line.samples() > 0;
      ++trial_.counts[sampled ? "sampled lines checked"
                              : "unsampled lines checked"];
      if (line.method() == "information_trained")
        ++trial_.counts["sampled lines of information_trained"];
      const double low = sampled ? line.interval_low() / factor : value;
      const double high = sampled ? line.interval_high() / factor : value;
      const auto misses = [&](double reach) {
        const double rounding = std::isinf(optimum_) ? 0 : Rounding(value);
        return !std::isfinite(value) ||
               (line.kind() != Estimate::UPPER_BOUND &&
                value - reach * (value - low) > optimum_ + rounding) ||
               (line.kind() != Estimate::LOWER_BOUND &&
                value + reach * (high - value) < optimum_ - rounding);
      };
      if (sampled && misses(1))
        ++trial_
              .counts["sampled lines whose 95% interval is on the wrong side"];
      if (misses(kReach)) {
        trial_.faults.push_back(absl::StrFormat(
            "%s: %s is %.10g (%.10g to %.10g, %d samples), and "
            "the optimum %.10g",
            run, line.method(), value, low, high, line.samples(), optimum_));
      }
    }
  }

  void Compare(const std::string& run, const Row& row, double factor,
               const absl::StatusOr<Row>& other) {
    Check(run, other, factor);
    if (!other.ok()) return;
    for (const Estimate& line : row.estimates()) {
      const Estimate* same = FindNumber(*other, line.method());
      ++trial_.compared;
      if (same != nullptr && std::abs(same->value() / factor - line.value()) <=
                                 Rounding(line.value()))
        continue;
      (line.kind() == Estimate::EXACT ? trial_.faults : trial_.moves)
          .push_back(absl::StrFormat(
              "%s: %s moves from %.10g to %.10g (%d samples), optimum %.10g",
              run, line.method(), line.value(),
              same == nullptr ? NAN : same->value() / factor, line.samples(),
              optimum_));
    }
  }

  const uint64_t seed_;
  const ModelDefinition model_;
  const double optimum_;
  double typical_ = 1;
  double largest_ = 1;
  Trial trial_;
};

}  // namespace

ModelDefinition TrialModel(uint64_t seed) {
  ModelDefinition model;
  if (seed % 10 == 9) {
    *model.mutable_network() = AwkwardNetwork(seed);
  } else {
    Problem problem = AwkwardProblem(seed);
    if (seed % 11 < 2) problem = UnderAverageReward(std::move(problem));
    if (seed % 13 < 2) problem = WithRandomStart(std::move(problem), seed);
    *model.mutable_problem() = std::move(problem);
  }
  return model;
}

Trial RunTrial(uint64_t seed) { return Referee(seed).Run(); }

}  // namespace wcdp
