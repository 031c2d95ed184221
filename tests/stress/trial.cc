#include "tests/stress/trial.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "experiments/rows.h"
#include "experiments/run/assemble.h"
#include "experiments/run/task.h"
#include "experiments/ye_zhu_zhou/preset.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/methods/finite_options.h"
#include "solvers/saved/loaded_policy.h"
#include "solvers/saved/save_policy.h"
#include "tests/stress/awkward_problems.h"
#include "tests/stress/dice.h"
#include "tests/stress/excuses.h"
#include "tests/stress/features.h"
#include "tests/stress/treacherous_problems.h"
#include "tests/support/change_units.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

constexpr double kPrecision = 1e-6;
// A sampled line may miss by this many times the reach of its 95% interval,
// some five standard errors. Chance alone then fails none of 100,000 lines.
constexpr double kReach = 2.5;
// Methods that were left out to save work are run by name on one problem in so
// many.
constexpr int kRunsByName = 12;
constexpr char kByName[] = "by name";

struct Solved {
  ModelDefinition model;
  Settings settings;
  Solution solution;
  Row row;
};

// Every method that applies, unless either is given.
struct Methods {
  std::string only, without;
};

absl::StatusOr<Solved> Solve(const ModelDefinition& model,
                             const Settings& settings, uint64_t seed,
                             const Methods& methods = {}) {
  Experiment experiment;
  if (!methods.only.empty()) experiment.add_methods()->set_name(methods.only);
  experiment.set_seed(seed);
  *experiment.mutable_model() = model;
  *experiment.mutable_settings() = settings;
  experiment.add_cases()->set_name("trial");
  WCDP_ASSIGN_OR_RETURN(
      Plan plan, MakePlan("trial", "trial", std::move(experiment), {}, {}));
  std::erase_if(plan.cases[0].methods, [&](const MethodRequest& method) {
    return method.name == methods.without;
  });
  WCDP_ASSIGN_OR_RETURN(Solution solution,
                        SolveTask(plan, 0, {}, {.policy = true}));
  Row row = Assemble(plan, {ToTaskResult(plan.experiment, solution)}).rows(0);
  return Solved{model, settings, std::move(solution), std::move(row)};
}

// What a line's policy earns, once it has been written as text and read again.
// It is given the period only where a user would give it.
absl::StatusOr<double> ValueOnceReloaded(const Solved& solved,
                                         const Line& line) {
  const Problem& problem = solved.model.problem();
  WCDP_ASSIGN_OR_RETURN(const SavedPolicy saved,
                        SavePolicy(problem, solved.solution, line.label));
  SavedPolicy read;
  WCDP_RETURN_IF_ERROR(ParseMessage(ToTextFormat(saved), &read));
  WCDP_ASSIGN_OR_RETURN(const auto policy, LoadedPolicy::Load(std::move(read)));
  return TrueFullValue(
      problem, [&](int period, int signal, const std::vector<double>& balances,
                   const std::vector<int>& states) {
        const absl::StatusOr<Decision> decision =
            policy->ActIn({period, signal, balances}, states);
        return decision.ok() ? std::vector<int>(decision->actions().begin(),
                                                decision->actions().end())
                             : std::vector<int>();
      });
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
        model_(FeaturedTrialModel(seed)),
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
      cancellation_ = CancellationError(*model, optimum_);
    }
  }

  Trial Run() {
    ++trial_.counts[std::isinf(optimum_) ? "problems that cannot be met"
                                         : "problems with an optimum"];
    CountFeatures();
    const Settings settings = SmallSamples(model_);
    const absl::StatusOr<Solved> solved = Solve(model_, settings, seed_);
    Check("solve", solved);
    if (model_.has_problem()) {
      const absl::StatusOr<Solved> other =
          Solve(model_, OtherSettings(model_, seed_), seed_);
      Check("other settings", other);
      const Excuses excuses(model_.problem());
      if (solved.ok()) CheckEachMethod("solve", *solved, excuses);
      if (other.ok()) CheckEachMethod("other settings", *other, excuses);
    }
    if (!solved.ok() || std::isinf(optimum_)) return trial_;
    RunPlanned();
    if (seed_ % 3 == 2 && model_.has_problem()) {
      constexpr char kRun[] = "with a prohibitive action";
      const absl::StatusOr<Solved> other = Solve(
          WithProhibitiveActions(model_, -std::min(1e30, 1e11 * largest_)),
          settings, seed_);
      // Under average reward no cost is too high to pay once, so the action
      // stays.
      if (model_.problem().criterion() == Problem::AVERAGE) {
        Check(kRun, other);
      } else {
        Compare(kRun, solved->row, 1, other);
      }
    } else {
      const double factor = seed_ % 2 == 0 ? 1e-10 : 1e8;
      Compare("in other units", solved->row, factor,
              Solve(Scaled(model_, factor), settings, seed_));
    }
    return trial_;
  }

 private:
  void CountFeatures() {
    const Problem& problem = model_.problem();
    const std::string text = ToTextFormat(problem);
    for (const char* field :
         {"signal {", "cost", "terminal_", "carry_over", "total_budget"}) {
      if (absl::StrContains(text, field))
        ++trial_.counts[absl::StrCat(
            "problems with ",
            absl::StripSuffix(absl::StripSuffix(field, " {"), "_"))];
    }
  }

  double Rounding(double value) const {
    return kPrecision *
           std::max({std::abs(optimum_), std::abs(value), 1e-2 * typical_});
  }

  // The rewards were multiplied by `factor`.
  void Check(const std::string& run, const absl::StatusOr<Solved>& solved,
             double factor = 1) {
    if (!solved.ok()) {
      const bool right =
          std::isinf(optimum_) &&
          absl::StrContains(solved.status().message(), "cannot be met");
      if (!right)
        trial_.faults.push_back(
            absl::StrCat(run, ": ", solved.status().message()));
      return;
    }
    for (const std::string& warning : solved->row.warnings())
      ++trial_.counts["contradictions reported, below: " +
                      warning.substr(0, warning.find(' '))];
    for (const Estimate& line : solved->row.estimates()) {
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

  // Whether the greedy policy or its bound is within 1% of the optimum.
  bool LittleIsLeftToGain(const Solved& solved) const {
    return absl::c_any_of(
        std::array{"lagrangian", "greedy_policy"}, [&](const char* method) {
          const Estimate* const line = FindNumber(solved.row, method);
          return line != nullptr &&
                 std::abs(line->value() - optimum_) <=
                     0.01 * std::max(std::abs(optimum_), typical_);
        });
  }

  // The planner leaves most lines on very few scenarios. It has little else to
  // do once it has the optimum, so mostly it goes without.
  void RunPlanned() {
    constexpr char kRun[] = "planned";
    Settings settings = SmallSamples(model_);
    settings.clear_scenarios();
    settings.clear_policy_scenarios();
    settings.set_target_gap_percent(1);
    settings.set_max_scenarios(1000);
    settings.set_exact_control(seed_ % 2 == 0);
    const absl::StatusOr<Solved> solved = Solve(
        model_, settings, seed_, {.without = seed_ % 4 == 0 ? "" : "exact"});
    // Only `exact` may have had an answer.
    if (!solved.ok() &&
        absl::StrContains(solved.status().message(), "no method gave a result"))
      return;
    Check(kRun, solved);
    if (!solved.ok() || !model_.has_problem()) return;
    const Line* const best =
        solved->solution.Find(solved->solution.best_policy);
    if (best != nullptr &&
        AsPolicy(std::get<FiniteSolution>(best->solution).policy) != nullptr)
      CheckReloaded(kRun, *solved, *best);
  }

  // A method that was left out must work when it is asked for.
  void RunByName(const std::string& method, Settings settings,
                 const Excuses& excuses) {
    ++trial_.counts["methods left out, and then run by name"];
    settings.clear_work_target();
    settings.set_scenarios(32);
    settings.set_policy_scenarios(32);
    const absl::StatusOr<Solved> solved =
        Solve(model_, settings, seed_, {.only = method});
    if (!solved.ok() &&
        (!excuses.For(method, std::string(solved.status().message())).empty() ||
         absl::StrContains(solved.status().message(), "pilot scenarios")))
      return;
    Check(kByName, solved);
    if (solved.ok()) CheckEachMethod(kByName, *solved, excuses);
  }

  // Each method must give a bound or have an excuse, and each policy must earn
  // what its line says.
  void CheckEachMethod(const std::string& run, const Solved& solved,
                       const Excuses& excuses) {
    const auto excuse = [&](const std::string& method,
                            const std::string& reason) {
      std::string found = excuses.For(method, reason);
      // With no regret to see, a pilot sample can rule no event out, and no
      // reward is of an ordinary size.
      if (found.empty() &&
          (absl::StrContains(reason, "pilot scenarios") ||
           absl::StrContains(reason, "like size")) &&
          LittleIsLeftToGain(solved))
        found = "little is left to gain";
      if (found.empty() && (absl::StrContains(reason, "(work_limit)") ||
                            absl::StrContains(reason, "would take long"))) {
        found = "it was left out to save work";
        // A fit takes thousands of knapsacks, and with so many copies each may
        // need branch and bound on LPs.
        if (run != kByName && seed_ % kRunsByName == 1 &&
            model_.problem().projects().rbegin()->copies() <= 100)
          RunByName(method, solved.settings, excuses);
        if (run == kByName) found.clear();
      }
      if (found.empty()) {
        trial_.faults.push_back(
            absl::StrCat(run, ": ", method, " has no excuse: ", reason));
      } else {
        ++trial_.counts["no number or no bound, since " + found];
      }
    };
    for (const Row::Skipped& skipped : solved.row.skipped())
      excuse(skipped.method(), skipped.reason());
    for (const Line& line : solved.solution.lines) {
      if (!line.side) {
        excuse(line.label, line.outcome.note);
      } else if (AsPolicy(std::get<FiniteSolution>(line.solution).policy) !=
                     nullptr &&
                 // Whoever asks for these knows that the period matters.
                 (line.settings.varying_periods() == 0 ||
                  model_.problem().has_horizon())) {
        CheckReloaded(run, solved, line);
      }
    }
  }

  void CheckReloaded(const std::string& run, const Solved& solved,
                     const Line& line) {
    ++trial_.counts["policies saved, reloaded and valued"];
    const absl::StatusOr<double> truth = ValueOnceReloaded(solved, line);
    const Figure figure = line.figure();
    const auto [low, high] = figure.interval();
    const double value = figure.value;
    if (truth.ok() &&
        *truth >= value - kReach * (value - low) - Rounding(value) &&
        *truth <= value + kReach * (high - value) + Rounding(value))
      return;
    trial_.faults.push_back(
        absl::StrFormat("%s: %s is %.10g (%.10g to %.10g, %d samples), and "
                        "reloaded it earns %.10g %s",
                        run, line.label, value, low, high, figure.samples,
                        truth.value_or(NAN), truth.status().message()));
  }

  // At the edge of double precision, a method may decline in some units only.
  bool IsExcused(const Row& row, const std::string& method) const {
    return model_.has_problem() &&
           absl::c_any_of(row.skipped(), [&](const Row::Skipped& skipped) {
             return skipped.method() == method &&
                    absl::StrContains(skipped.reason(), "precision") &&
                    !Excuses(model_.problem())
                         .For(method, skipped.reason())
                         .empty();
           });
  }

  void Compare(const std::string& run, const Row& row, double factor,
               const absl::StatusOr<Solved>& other) {
    Check(run, other, factor);
    if (!other.ok()) return;
    for (const Estimate& line : row.estimates()) {
      const Estimate* same = FindNumber(other->row, line.method());
      ++trial_.compared;
      // Other units round each reward anew, which shows where huge ones cancel.
      const double play = Rounding(line.value()) +
                          (line.kind() == Estimate::EXACT ? 0 : cancellation_);
      if (same != nullptr &&
          std::abs(same->value() / factor - line.value()) <= play)
        continue;
      const bool fault = line.kind() == Estimate::EXACT &&
                         !IsExcused(other->row, line.method());
      (fault ? trial_.faults : trial_.moves)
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
  double cancellation_ = 0;
  Trial trial_;
};

}  // namespace

ModelDefinition TrialModel(uint64_t seed) {
  ModelDefinition model;
  if (seed % 10 == 9) {
    *model.mutable_network() = AwkwardNetwork(seed);
  } else if (seed % 5 == 3) {
    *model.mutable_problem() = TreacherousProblem(seed);
  } else {
    Problem problem = AwkwardProblem(seed);
    if (seed % 11 < 2) problem = UnderAverageReward(std::move(problem));
    if (seed % 13 < 2) problem = WithRandomStart(std::move(problem), seed);
    *model.mutable_problem() = std::move(problem);
  }
  return model;
}

ModelDefinition FeaturedTrialModel(uint64_t seed) {
  ModelDefinition model = TrialModel(seed);
  if (model.has_problem() && seed % 5 != 3 && Dice(seed ^ 0xf00d).Below(5) < 2)
    *model.mutable_problem() = WithFeatures(model.problem(), seed);
  return model;
}

Trial RunTrial(uint64_t seed) { return Referee(seed).Run(); }

}  // namespace wcdp
