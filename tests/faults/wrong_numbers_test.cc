// Inputs with traps, huge usages and ties, whose right answers come from closed
// forms, a separate joint DP or HiGHS.

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "experiments/render/answer.h"
#include "experiments/run/assemble.h"
#include "experiments/run/policy_file.h"
#include "experiments/run/solve_plan.h"
#include "experiments/run/task.h"
#include "models/common/message_file.h"
#include "models/common/testing.h"
#include "solvers/finite/policies/indices/whittle.h"
#include "solvers/finite/simulation/regret.h"
#include "solvers/saved/loaded_policy.h"
#include "solvers/saved/save_policy.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
using Names = std::vector<std::string>;

std::string PathOf(const std::string& name) {
  return "tests/faults/" + name + ".json";
}

Problem ProblemIn(const std::string& name) {
  Problem problem;
  EXPECT_TRUE(ReadMessage(PathOf(name), &problem).ok());
  return problem;
}

Plan PlanOf(const Problem& problem, const Names& methods,
            const std::string& settings = "", Preset preset = Preset::kTight) {
  ModelDefinition model;
  *model.mutable_problem() = problem;
  return Must(PlanSolve("fault", "fault", model, preset, methods,
                        {.settings = Parse<Settings>(settings)}));
}

Solution SolutionOf(const Problem& problem, const Names& methods,
                    const std::string& settings = "",
                    Preset preset = Preset::kTight) {
  Solution solution = Must(SolveTask(PlanOf(problem, methods, settings, preset),
                                     0, {}, {.policy = true}));
  EXPECT_THAT(solution.warnings, testing::IsEmpty());
  return solution;
}

double Unsampled(const Problem& problem, const std::string& method,
                 Preset preset = Preset::kTight) {
  const Solution solution = SolutionOf(problem, {method}, "", preset);
  const Line& line = *Must(solution.Require(method));
  EXPECT_EQ(line.figure().samples, 0);
  EXPECT_TRUE(line.side.has_value());
  return line.figure().value;
}

// A saved policy as its user has it, who gives no period. It must treat
// identical copies alike.
class Reloaded : public CountPolicy {
 public:
  Reloaded(const Model& model, const SavedPolicy& saved)
      : CountPolicy(Classes::Merged(model)),
        policy_(Must(LoadedPolicy::Load(saved))) {}

  Counter StartCounting() const override {
    return [this](Node /*node*/, absl::Span<const int> counts,
                  absl::Span<int> taken) {
      std::vector<int> left(counts.begin(), counts.end());
      std::vector<int> states(classes().model().num_copies());
      for (int c = 0; c < states.size(); ++c) {
        int* const cells = &left[classes().first_cell(classes().of_copy(c))];
        while (cells[states[c]] == 0) ++states[c];
        --cells[states[c]];
      }
      const Decision decision = Must(policy_->Act(0, states));
      for (int c = 0; c < states.size(); ++c)
        ++taken[classes().first_move(classes().of_copy(c)) +
                classes().model().copy(c).first_action[states[c]] +
                decision.actions(c)];
      return absl::OkStatus();
    };
  }
  std::optional<int> stationary_from() const override { return 0; }

 private:
  const std::unique_ptr<LoadedPolicy> policy_;
};

double ValueOnCounts(const SavedPolicy& saved) {
  const Model model = Must(Model::Create(saved.problem()));
  return Must(ValueByCounts(model, Reloaded(model, saved), 1e12));
}

double ValueOf(const SavedPolicy& saved) {
  const auto policy = Must(LoadedPolicy::Load(saved));
  return TrueValue(
      saved.problem(), [&](int period, const std::vector<int>& states) {
        const Decision decision = Must(policy->Act(period, states));
        return std::vector<int>(decision.actions().begin(),
                                decision.actions().end());
      });
}

TEST(Graph, AClassThatATryReachesOnceIn1e14TimesIsReached) {
  EXPECT_NEAR(Unsampled(ProblemIn("ladder"), "exact"), 2, 1e-12);
  EXPECT_NEAR(Unsampled(ProblemIn("ladder"), "lagrangian"), 2, 1e-12);
}

TEST(Graph, AChanceThatUnderflowsStillLeadsToItsDeadEnd) {
  EXPECT_NEAR(Unsampled(ProblemIn("count_underflow"), "exact"), 478.762, 1e-9);
  EXPECT_NEAR(Unsampled(ProblemIn("average_underflow"), "exact"), 3, 1e-12);
}

// Its classes' gains differ by about the tolerance, so that ties go in circles.
TEST(Graph, PolicyIterationThatCyclesStillProvesItsValue) {
  const Problem problem = ProblemIn("near_ties");
  const double optimum = TrueOptimum(problem);
  EXPECT_NEAR(Unsampled(problem, "exact"), optimum, 1e-9 * std::abs(optimum));
}

// Rewards from 1e-9 to 1e12 make CLP call the cutting planes' LP infeasible.
TEST(Graph, AnLpsFailureLeavesTheBoundAtTheBestPricesSoFar) {
  const Problem problem = ProblemIn("wide_planes");
  const double optimum = TrueOptimum(problem);
  EXPECT_GE(Unsampled(problem, "lagrangian"), optimum);
  EXPECT_NEAR(Unsampled(problem, "greedy_policy"), optimum, -1e-9 * optimum);
}

TEST(LargeUsages, TheAlpOfOnePeriodIsTheOptimum) {
  EXPECT_NEAR(Unsampled(ProblemIn("large_usages"), "alp"), 6.57, 1e-7);
  EXPECT_NEAR(Unsampled(ProblemIn("large_usages_refused"), "alp"), 3.62, 1e-7);
}

TEST(LargeUsages, AFitKeepsToItsWorkLimitWhereEachKnapsackNeedsCbc) {
  Problem problem = ProblemIn("large_usages_refused");
  // These fit no feasible choice, and lead the quick searches astray.
  for (int usage = 1000; usage < 1e6; usage *= 2) {
    *problem.add_projects() = Parse<Problem::Project>(
        absl::StrFormat("states { actions { usage: [0, 0] next: 1 } actions { "
                        "usage: [%d, 0] next: 1 } }",
                        usage));
  }
  const Solution solution = SolutionOf(problem, {});
  ExpectError(solution.Require("fitted_policy").status(), "work_limit",
              absl::StatusCode::kResourceExhausted);
}

// Beside the loan, doubles are 0.125 apart. So the dividend rounds down or up.
TEST(Cancellation, NoLineCrossesTheOptimumOfAHugeLoan) {
  for (const auto& [criterion, owed] : {std::pair("horizon: 3", 1e15),
                                        {"discount: 0.5", 2e15},
                                        {"criterion: AVERAGE", 1e15}}) {
    for (const double dividend : {0.3, 0.33}) {
      const Problem problem = Parse<Problem>(absl::StrFormat(
          R"(%s constraints { budget: 1 } projects {
          states { actions { reward: 1e15 usage: 1 next: [0, 1, 0] } }
          states { actions { reward: %g usage: 0 next: [0, 0, 1] } }
          states { actions { reward: %g usage: 0 next: [1, 0, 0] }
                   actions { reward: 0.01 usage: 0 next: [1, 0, 0] }
                   actions { reward: 0.02 usage: 0 next: [1, 0, 0] } } })",
          criterion, -owed, dividend));
      const double optimum = TrueOptimum(problem);
      const Solution solution = SolutionOf(problem, {}, "work_target: 1e8");
      EXPECT_EQ(solution.Find("exact"), nullptr) << criterion;
      EXPECT_GE(solution.Find("lagrangian")->figure().value, optimum)
          << criterion;
      EXPECT_LE(solution.Find("greedy_policy")->figure().value, optimum)
          << criterion;
    }
  }
}

// The first sweeps take the loan, since they do not see it fall due.
TEST(Cancellation, ALoanThatIsNotWorthTakingLeavesNoTraceInTheOptimum) {
  const Problem problem = Parse<Problem>(R"(discount: 0.5
    constraints { budget: 1 } projects {
    states { actions { reward: 1e13 usage: 0 next: [0, 1, 0] }
             actions { reward: 0.277 usage: 0 next: [1, 0, 0] } }
    states { actions { reward: -2e13 usage: 0 next: [0, 0, 1] } }
    states { actions { reward: 0.2 usage: 0 next: [1, 0, 0] } } } projects {
    states { actions { reward: 0.3 usage: 1 next: 1 } } })");
  EXPECT_NEAR(Unsampled(problem, "exact"), 2 * (0.277 + 0.3), 1e-9);
}

// The best multiplier makes the misfit's priced reward cancel the fine after
// it.
TEST(Cancellation, APricedActionThatTiesByRoundingHidesNoBetterOne) {
  const Problem problem = Parse<Problem>(R"(discount: 0.5
    constraints { sense: EXACTLY budget: 2 } projects { initial_state: 2
    states { actions { reward: -100 usage: 2 next: [0, 0, 1] } }
    states { actions { reward: 3.4900037517243465e-12 usage: 2 next: [0, 1, 0] }
             actions { reward: -6.4010925072870028e-11 usage: 2 next: [0, 0, 1] }
             actions { reward: 1.6818183402211547e-10 usage: 1e9 next: [1, 0, 0] } }
    states { actions { reward: 1.2908621516096788e-10 usage: 2 next: [0, 1, 0] } } })");
  EXPECT_GE(Unsampled(problem, "lagrangian", Preset::kPaper),
            (1 - 1e-9) * TrueOptimum(problem));
}

TEST(Settling, AMeanThatIsNotTheLongRunsIsNoBound) {
  for (const auto& [name, truth] : {std::pair("identical_trap", 0.0),
                                    {"regime_change", 5.289768},
                                    {"slow_average", 991.571575},
                                    {"rare_gain", 2.996013}}) {
    const Solution solution = SolutionOf(
        ProblemIn(name), {"lagrangian", "greedy_policy"}, "work_target: 1e9");
    const Line& greedy = *solution.Find("greedy_policy");
    EXPECT_FALSE(greedy.side.has_value()) << name;
    EXPECT_THAT(greedy.outcome.note, HasSubstr("need not be the long run's"))
        << name;
    EXPECT_FALSE(solution.gap.has_value()) << name;
    EXPECT_GE(solution.Find("lagrangian")->figure().value, truth) << name;
  }
}

TEST(SavedPolicies, TheLpUpdateEarnsWhatItsFileSays) {
  const Problem problem = ProblemIn("saved_lp_update");
  const SavedPolicy saved =
      Must(SavePolicy(problem, SolutionOf(problem, {"lp_update_policy"})));
  const double value = ValueOnCounts(saved);
  EXPECT_GE(value, saved.bracket().policy().interval_low() - 1e-6);
  EXPECT_LE(value, saved.bracket().policy().interval_high() + 1e-6);
}

TEST(SavedPolicies, AnLpUpdateWithoutAnchorsKeepsItsActions) {
  EXPECT_NEAR(ValueOnCounts(Must(ReadPolicyFile(
                  "tests/format_version_1/lp_update_policy.textproto"))),
              196.362693, 1e-6);
}

TEST(SavedPolicies, APlannedPathNeedsNoPeriod) {
  const Problem problem = ProblemIn("planned_period");
  const SavedPolicy saved =
      Must(SavePolicy(problem, SolutionOf(problem, {"fitted_policy"})));
  ASSERT_TRUE(saved.has_route());
  const auto policy = Must(LoadedPolicy::Load(saved));
  EXPECT_FALSE(policy->needs_period());
  std::vector<int> states = Must(Model::Create(problem)).InitialStates();
  double value = 0;
  for (int t = 0; t < 1000; ++t) {
    const Decision decision = Must(policy->Act(0, states));
    for (int n = 0; n < states.size(); ++n) {
      const Problem::Action& action =
          problem.projects(n).states(states[n]).actions(decision.actions(n));
      value += std::pow(problem.discount(), t) * action.reward();
      states[n] = action.next_states(0);
    }
  }
  EXPECT_NEAR(value, saved.bracket().policy().value(), 1e-8);
  EXPECT_NEAR(value, 1128.18, 0.01);
}

TEST(Intervals, CertainMovesHaveNoError) {
  EXPECT_NEAR(Unsampled(ProblemIn("three_sources"), "greedy_policy"), -44.2,
              1e-9);
}

TEST(Intervals, AHugeCostThatIsNeverPaidSpoilsNothing) {
  const Problem problem = ProblemIn("table_prints_zero");
  EXPECT_NEAR(Unsampled(problem, "exact"), -8.5, 1e-9);
  EXPECT_NEAR(Unsampled(problem, "lagrangian"), -8.5, 1e-9);
  const Plan plan = PlanOf(problem, {"lagrangian", "myopic_policy"});
  const std::string text = ToText(
      SolveSheet(Assemble(plan, {Must(RunTask(plan, 0))}), {.verbose = true}));
  EXPECT_THAT(text, HasSubstr("-8.5000"));
  EXPECT_THAT(text, HasSubstr("e+14"));
}

// The budget forbids the way to riches, so its price dwarfs what can be earned.
TEST(Intervals, APolicysIntervalCoversTheRoundingOfHugePrices) {
  const Problem problem = Parse<Problem>(R"(discount: 0.999
    constraints { sense: EXACTLY budget: 1 } projects {
    states { actions { usage: 0 next: [0.5, 0.5] }
             actions { reward: 1e-6 usage: 1 next: [1, 0] } }
    states { actions { usage: 0 next: [0, 1] }
             actions { reward: 1e6 usage: 1 next: [0, 1] } } })");
  const Solution solution = SolutionOf(problem, {"greedy_policy"},
                                       "exact_control: false scenarios: 40");
  const Figure figure = solution.lines[0].figure();
  EXPECT_THAT(solution.lines[0].outcome.note, HasSubstr("rounding"));
  EXPECT_LE(figure.value, 1e-3);
  EXPECT_GE(figure.interval().high, 1e-3);
}

// The myopic policy never starts the machine, which once in 10,000 periods
// starts by itself.
TEST(Intervals, APolicysIntervalCoversLuckThatItsSampleMissed) {
  Problem problem = Parse<Problem>(R"(constraints { budget: 1 } projects {
    states { actions { usage: 0 next: [0.9999, 0.0001] }
             actions { reward: -1 usage: 1 next: [0, 1] } }
    states { actions { reward: 5 usage: 0 next: [0, 1] } } })");
  for (const int horizon : {3, 6}) {
    problem.set_horizon(horizon);
    double truth = 0;
    for (int t = 1; t < horizon; ++t) truth += 5 * (1 - std::pow(0.9999, t));
    const Figure figure = SolutionOf(problem, {"myopic_policy"},
                                     "exact_control: false "
                                     "policy_scenarios: 100")
                              .lines[0]
                              .figure();
    EXPECT_LT(figure.value, truth);
    EXPECT_GE(figure.interval().high, truth);
  }
}

// A lucky spell comes once in 1e7 periods.
TEST(Intervals, ALongRunsIntervalCoversLuckThatItsPathsMissed) {
  const Problem problem = Parse<Problem>(R"(criterion: AVERAGE
    constraints { budget: 1 } projects {
    states { actions { reward: 1 usage: 0 next: [0.9999999, 1e-7] }
             actions { usage: 1 next: [0, 1] } }
    states { actions { reward: 5 usage: 0 next: [0.5, 0.5] } } })");
  const Figure figure = SolutionOf(problem, {"myopic_policy"},
                                   "exact_control: false policy_scenarios: 100")
                            .lines[0]
                            .figure();
  const double truth = 1 + 4 * 1e-7 / (0.5 + 1e-7);
  EXPECT_LT(figure.value, truth);
  EXPECT_GE(figure.interval().high, truth);
}

// A third of such samples show no second day of work, and yet differ by the
// length of their tails.
TEST(Intervals, TheSpreadOfTheTailHidesNoEventFromAPlainSum) {
  const Problem problem = Parse<Problem>(R"(discount: 0.9
    constraints { budget: 1 } projects {
    states { actions { reward: 2.6 usage: 0 next: [0.025, 0.975] } }
    states { actions { reward: 0.6 usage: 0 next: [0, 1] } } })");
  const double optimum = TrueOptimum(problem);
  int covered = 0;
  for (int seed = 1; seed <= 40; ++seed) {
    Plan plan = PlanOf(problem, {"information_practical"},
                       "penalty: ZERO exact_control: false scenarios: 40");
    plan.experiment.set_seed(seed);
    covered +=
        Must(SolveTask(plan, 0, {}, {})).lines[0].figure().interval().high >=
        optimum;
  }
  EXPECT_GE(covered, 36);
}

// Every pilot scenario shows the same regret, and no move is rare.
TEST(Intervals, TheTrainedBoundAnswersWhereLittleCouldBeHidden) {
  const Problem problem = Parse<Problem>(R"(horizon: 6
    constraints { budget: 1.4 } projects { copies: 2 initial_state: 1
    states { actions { reward: 2 usage: 0 next: [0.5, 0.5] } }
    states { actions { reward: 1 usage: 0 next: [1, 0] }
             actions { reward: 2 usage: 1 next: [0, 1] } } })");
  const Solution solution =
      SolutionOf(problem, {"information_trained"},
                 "exact_control: false effort: 0.1 scenarios: 200");
  const Line& line = *Must(solution.Require("information_trained"));
  EXPECT_THAT(line.outcome.note, HasSubstr("rare event"));
  EXPECT_GE(line.figure().interval().high, TrueOptimum(problem));
  EXPECT_LT(line.figure().interval().high, Unsampled(problem, "lagrangian"));
}

// Roads of all sizes wear through seven ratings, whose costs grow threefold.
Problem Roads(int roads) {
  Problem problem = Parse<Problem>("horizon: 15 constraints { budget: 0 }");
  const RandomStream random(1);
  for (int n = 0; n < roads; ++n) {
    const double size = std::exp(random.Normal(n));
    problem.mutable_constraints(0)->set_budget(problem.constraints(0).budget() +
                                               6 * size);
    for (Problem::Project& road = *problem.add_projects();
         road.states_size() < 7;) {
      const int x = road.states_size();
      *road.add_states() = Parse<Problem::State>(absl::StrFormat(
          "actions { reward: %1$g usage: 0 next_states: [%2$d, %3$d] next: "
          "[0.8, 0.2] }"
          "actions { reward: %1$g usage: %4$g next_states: 0 next: 1 }",
          -size * std::pow(3, x), x, std::min(x + 1, 6), 60 * size));
    }
  }
  return problem;
}

Risk RiskOf(const Problem& problem) {
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
  return RiskOfRegret(instance.model(), Must(instance.Relax({}))->penalty,
                      nullptr, {});
}

TEST(Intervals, RegretsOfAllSizesAreNoSuddenDisasterUnlessAFloodBringsOne) {
  Problem problem = Roads(200);
  const Risk wear = RiskOf(problem);
  EXPECT_LT(wear.sudden, wear.loss / 100);
  *problem.add_projects() = Parse<Problem::Project>(
      absl::StrFormat("states { actions { usage: 0 next: [0.99999, 1e-5] } }"
                      "states { actions { usage: 1 next: [1, 0] } actions { "
                      "reward: %g usage: 0 next: [1, 0] } }",
                      -wear.loss / 2));
  EXPECT_GT(RiskOf(problem).sudden, wear.loss / 3);
}

// Waiting pays nothing now, and in one period of 10,000 brings a jackpot.
TEST(Intervals, ABoundWithNoPenaltyAllowsForAJackpotBehindAPoorAction) {
  const Problem problem = Parse<Problem>(R"(discount: 0.8 projects {
    states { actions { reward: 1 next: [1, 0] } actions { next: [0.9999, 1e-4] } }
    states { actions { reward: 1e7 next: [1, 0] } } })");
  const Solution solution = SolutionOf(problem, {"information_practical"},
                                       "penalty: ZERO scenarios: 40");
  EXPECT_GE(solution.lines[0].figure().interval().high, TrueOptimum(problem));
}

TEST(Intervals, ThePairWhoseGapEndsLowestIsReported) {
  const auto sample = [](double mean, double spread) {
    return SampleMean(
        std::vector<double>{mean - spread, mean, mean + spread, mean});
  };
  const auto choose = [](const std::vector<SampleMean>& values) {
    Rivals policies{.lead = [&](int one, int other) {
      return Report(values[one] - values[other]);
    }};
    for (const SampleMean& value : values)
      policies.figures.push_back(Report(value));
    const SampleMean bound(20);
    return ChoosePair(
               policies, {{Report(bound)}},
               [&](Pair pair) { return Report(bound - values[pair.policy]); })
        .policy;
  };
  // A little better, but far less sure.
  EXPECT_EQ(choose({sample(10, 5), sample(9.9, 0.1)}), 1);
  // As sure, and better only by what luck can explain.
  EXPECT_EQ(choose({sample(10, 1), sample(10.1, -1)}), 0);
}

std::vector<double> IndicesOf(const std::string& name, int project) {
  return Must(ComputeWhittleIndices(Must(Model::Create(ProblemIn(name))),
                                    project))
      .index;
}

TEST(Whittle, AgeArmsHaveTheirClosedForm) {
  EXPECT_THAT(IndicesOf("reliable_age_whittle", 0),
              Pointwise(DoubleNear(1e-7),
                        {13, 39, 78, 130, 195, 273, 364, 468, 585, 585}));
  EXPECT_THAT(IndicesOf("reliable_age_whittle", 1),
              Pointwise(DoubleNear(1e-7),
                        {3, 13, 34, 70, 125, 203, 308, 444, 615, 615}));
  EXPECT_NEAR(Unsampled(ProblemIn("reliable_age_whittle"), "whittle_policy"),
              -22, 1e-9);
}

TEST(Whittle, AnActionThatUsesNothingInTheLongRunHasItsLimit) {
  const std::vector<double> index = IndicesOf("whittle_idles", 0);
  for (const int x : {7, 10, 11}) EXPECT_NEAR(index[x], 0.5, 1e-7);
  EXPECT_GE(Unsampled(ProblemIn("whittle_idles"), "whittle_policy"), 0.29375);
}

TEST(Input, ABraceInANameIsText) {
  Problem problem;
  ExpectError(ReadMessage(PathOf("repeated_key"), &problem), "given twice");
  EXPECT_EQ(Unsampled(ProblemIn("brace_name"), "exact"), 1);
}

TEST(Input, RoundedRowsNeedARowTolerance) {
  Problem problem = ProblemIn("rounded_rows");
  ExpectError(Model::Create(problem).status(), "row_tolerance");
  problem.set_row_tolerance(0.02);
  EXPECT_NEAR(Unsampled(problem, "exact"), 72.4598, 5e-5);
}

TEST(Misfits, AreDroppedExceptInThePapersPreset) {
  const Problem problem = ProblemIn("unaffordable_action");
  EXPECT_NEAR(Unsampled(problem, "exact"), 955.809, 5e-4);
  EXPECT_NEAR(Unsampled(problem, "lagrangian"), 960.21, 5e-3);
  EXPECT_GE(Unsampled(problem, "lagrangian", Preset::kPaper), 1277.54);
}

TEST(NoConstraints, EachProjectIsSolvedAlone) {
  for (const std::string criterion :
       {"discount: 0.9", "horizon: 6", "criterion: AVERAGE"}) {
    for (const int projects : {2, 300}) {
      Problem all = Parse<Problem>(criterion);
      double sum = 0;
      for (int n = 0; n < projects; ++n) {
        Problem one =
            Parse<Problem>(criterion + absl::StrFormat(R"( projects {
          states { actions { reward: 1 next: [0.7, 0.3] } }
          states { actions { reward: 0.4 next: [0, 1] } actions { reward: %g next: [1, 0] } } })",
                                                       -4.0 * n / projects));
        sum += 2 * TrueOptimum(one);
        one.mutable_projects(0)->set_copies(2);
        *all.add_projects() = one.projects(0);
      }
      EXPECT_NEAR(Unsampled(all, "exact"), sum, 1e-8 * sum) << criterion;
      const SavedPolicy saved =
          Must(SavePolicy(all, SolutionOf(all, {"exact"})));
      if (projects == 2) {
        EXPECT_NEAR(ValueOf(saved), sum, 1e-8 * sum) << criterion;
        continue;
      }
      // Mending is free for the first project, and dearest for the last.
      const Decision decision =
          Must(Must(LoadedPolicy::Load(saved))
                   ->Act(0, std::vector<int>(2 * projects, 1)));
      EXPECT_EQ(decision.actions(0), 1) << criterion;
      EXPECT_EQ(decision.actions(2 * projects - 1), 0) << criterion;
    }
  }
}

}  // namespace
}  // namespace wcdp
