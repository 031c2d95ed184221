// Inputs on which a number is easily got wrong, with their right answers.

#include <cmath>
#include <string>
#include <vector>

#include "experiments/rows.h"
#include "experiments/run/catalog.h"
#include "experiments/run/runner.h"
#include "experiments/run/solve_plan.h"
#include "models/common/message_file.h"
#include "models/common/testing.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

using testing::HasSubstr;
using Names = std::vector<std::string>;

constexpr char kFolder[] = "tests/faults/";

absl::StatusOr<Row> TrySolve(const std::string& file, const Names& methods = {},
                             const std::string& settings = "",
                             uint64_t seed = 1) {
  const auto plan =
      PlanSolve(kFolder + file, Preset::kTight, methods,
                {.seed = seed, .settings = Parse<Settings>(settings)});
  if (!plan.ok()) return plan.status();
  const auto table = RunPlan(*plan);
  if (!table.ok()) return table.status();
  return table->rows(0);
}

Row Solve(const std::string& file, const Names& methods = {},
          const std::string& settings = "", uint64_t seed = 1) {
  Row row = Must(TrySolve(file, methods, settings, seed));
  EXPECT_THAT(row.warnings(), testing::IsEmpty()) << file;
  return row;
}

Row RunExperiment(const std::string& file) {
  return Must(RunPlan(Must(LoadPlan("", kFolder + file, "", {})))).rows(0);
}

const Estimate& LineOf(const Row& row, const std::string& method) {
  const Estimate* estimate = FindNumber(row, method);
  EXPECT_NE(estimate, nullptr) << row.case_() << " lacks " << method;
  return estimate == nullptr ? Estimate::default_instance() : *estimate;
}

bool Covers(const Estimate& estimate, double truth) {
  const double rounding = 1e-7;
  if (estimate.samples() == 0)
    return std::abs(estimate.value() - truth) < rounding;
  return estimate.interval_low() - rounding <= truth &&
         truth <= estimate.interval_high() + rounding;
}

TEST(Sampling, AControlVariateLeavesARareEventOutOfTheBound) {
  for (int seed = 0; seed < 40; ++seed) {
    for (const Names& methods : {Names{}, Names{"information_practical"}}) {
      const Estimate bound =
          LineOf(Solve("rare_bound.textproto", methods, "effort: 0.1", seed),
                 "information_practical");
      EXPECT_GE(bound.samples() > 0 ? bound.interval_high() : bound.value(),
                213.75)
          << seed;
    }
  }
  EXPECT_GE(
      LineOf(Solve("rare_bound.textproto"), "information_practical").value(),
      213.75);
}

TEST(Sampling, ARareDisasterCounts) {
  const Row row = Solve("rare_policy.textproto", {},
                        "precision: 0.001 max_scenarios: 4000");
  for (const std::string method :
       {"exact", "greedy_policy", "primal_dual_policy", "whittle_policy",
        "myopic_policy"})
    EXPECT_NEAR(LineOf(row, method).value(), 83.7965, 1e-4) << method;
  for (const Estimate& estimate : row.estimates())
    EXPECT_NE(estimate.stop_reason(), PRECISION_REACHED);
  EXPECT_NEAR(
      LineOf(Solve("rare_policy.textproto", {"greedy_policy"}), "greedy_policy")
          .value(),
      83.7965, 1e-4);

  // Without the joint states, the interval must allow for it.
  const Estimate sampled =
      LineOf(Solve("rare_policy.textproto", {"greedy_policy"},
                   "exact_control: false precision: 1e9"),
             "greedy_policy");
  EXPECT_LE(sampled.interval_low(), 83.7965);
  EXPECT_GT(sampled.standard_error(), 0);
  EXPECT_EQ(sampled.stop_reason(), TOO_FEW_EVENTS);
  EXPECT_THAT(sampled.note(), HasSubstr("cannot be trusted"));
}

TEST(Sampling, APolicyThatCanGetStuckIsNoBound) {
  const Row row = Solve("dead_state.textproto");
  EXPECT_NEAR(LineOf(row, "exact").value(), 16, 1e-9);
  EXPECT_EQ(FindNumber(row, "greedy_policy"), nullptr);
  EXPECT_NEAR(LineOf(row, "reserving_policy").value(), 16, 1e-9);
  EXPECT_EQ(LineOf(row, "gap").policy(), "reserving_policy");

  const Row sampled =
      Solve("dead_state.textproto", {"greedy_policy", "lagrangian"},
            "exact_control: false");
  EXPECT_FALSE(LineOf(sampled, "greedy_policy").has_kind());
  EXPECT_THAT(LineOf(sampled, "greedy_policy").note(),
              HasSubstr("no lower bound"));
  EXPECT_THAT(sampled.gaps(), testing::IsEmpty());
}

// Five presses seldom want the crew at once, and only then is anything lost.
TEST(Sampling, TheGapsIntervalCoversWhenFewScenariosDiffer) {
  const Row exact =
      Solve("six_presses.textproto", {"exact", "lagrangian", "greedy_policy"});
  const double gap = LineOf(exact, "lagrangian").value() -
                     LineOf(exact, "greedy_policy").value();
  int covered = 0;
  for (int seed = 0; seed < 200; ++seed)
    covered += Covers(
        LineOf(Solve("six_presses.textproto", {"lagrangian", "greedy_policy"},
                     "exact_control: false", seed),
               "gap"),
        gap);
  // 95% is 190, with a standard deviation of 3.
  EXPECT_GE(covered, 181);
}

TEST(Sampling, TheBestPolicyIsChosenOnceForACase) {
  const Estimate gap =
      LineOf(RunExperiment("best_of_three.textproto"), "gap_best");
  EXPECT_NEAR(gap.value(), 58.565643 - 57.381256, 4 * gap.standard_error());
  EXPECT_LT(gap.standard_error(), 0.004);
}

TEST(Scale, HugeNumbersSetNoTolerance) {
  EXPECT_NEAR(LineOf(Solve("huge_reward.textproto"), "exact").value(), 100,
              1e-7);
  const Row forbidden = Solve("forbidden_action.json");
  const Row usage = Solve("huge_usage.textproto");
  for (const std::string method : {"lagrangian", "alp"}) {
    EXPECT_NEAR(LineOf(forbidden, method).value(), 24.2357, 1e-4);
    EXPECT_NEAR(LineOf(usage, method).value(), 10, 1e-7);
  }
  EXPECT_NEAR(LineOf(usage, "exact").value(), 10, 1e-7);
}

TEST(Scale, TinyNumbersKeepTheirDigits) {
  const Row row = Solve("tiny_rewards.json");
  EXPECT_NEAR(LineOf(row, "exact").value(), 57.381256e-10, 1e-16);
  EXPECT_NEAR(LineOf(row, "lagrangian").value(), 58.565643e-10, 1e-16);
  // With one state for each project, the ALP is exact.
  const Row alp = Solve("tiny_rewards_alp.json", {"exact", "alp"});
  EXPECT_NEAR(LineOf(alp, "exact").value(), 5.43e-8, 5e-11);
  EXPECT_NEAR(LineOf(alp, "alp").value(), LineOf(alp, "exact").value(), 1e-16);

  Experiment fares;
  ASSERT_TRUE(
      ReadMessage(std::string(kFolder) + "tiny_fares.textproto", &fares).ok());
  const Row network = RunExperiment("tiny_fares.textproto");
  EXPECT_GE(LineOf(network, "affine").value(),
            TrueOptimum(fares.model().network()));
  EXPECT_LT(LineOf(network, "affine").value(), LineOf(network, "dlp").value());
}

TEST(Scale, AFeasibleProblemIsNotRefused) {
  EXPECT_NEAR(
      LineOf(Solve("small_tails.json", {"lagrangian"}), "lagrangian").value(),
      2940.3385, 1e-4);
  for (const std::string solver : {"BY_SIZE", "ONE_LP", "DECOMPOSITION"})
    EXPECT_NEAR(
        LineOf(Solve("thirds.textproto", {}, "lagrangian_solver: " + solver),
               "lagrangian")
            .value(),
        30, 1e-6);
}

TEST(Limits, TheKnapsackOfManyCopiesIsSolved) {
  const Row row = Solve("off_grid.textproto", {}, "scenarios: 10 effort: 0");
  EXPECT_EQ(LineOf(row, "alp").stop_reason(), CONVERGED);
  EXPECT_LT(LineOf(row, "alp").value(), LineOf(row, "lagrangian").value() - 1);
}

TEST(Limits, ABudgetThatNoTotalMeetsIsRefused) {
  ExpectError(TrySolve("odd_budget.textproto").status(),
              "no joint action meets the budget");
  ExpectError(TrySolve("fractional_budget.json").status(),
              "whole usages cannot add up to exactly 2.8;");
}

TEST(Limits, ALimitThatBoundIsInTheResult) {
  const Estimate timed = LineOf(
      Solve("five_costs.json", {"greedy_policy"}, "time_limit_seconds: 1"),
      "greedy_policy");
  EXPECT_EQ(timed.stop_reason(), TIME_LIMIT);
  const Row sized =
      Solve("five_costs.json", {"greedy_policy", "information_practical"},
            "work_target: 2e9");
  EXPECT_THAT(LineOf(sized, "greedy_policy").note(), HasSubstr("work_target"));
  EXPECT_LT(LineOf(sized, "greedy_policy").samples(), 2000);
  EXPECT_GT(LineOf(sized, "gap").value(), 0);

  const Estimate capped = LineOf(Solve("eight_arms.json", {"whittle_policy"},
                                       "max_scenarios: 100 precision: 1e-6"),
                                 "whittle_policy");
  EXPECT_EQ(capped.samples(), 100);
  EXPECT_THAT(capped.note(), HasSubstr("max_scenarios"));
  EXPECT_THAT(LineOf(Solve("eight_arms.json", {}, "iterations: 1"),
                     "information_practical")
                  .note(),
              HasSubstr("limit of 1 iterations"));
}

TEST(Limits, NothingIsSampledOnceAnMdpIsSolved) {
  const Row row = Solve("patient_mdp.json");
  EXPECT_NEAR(LineOf(row, "exact").value(), 115966.32, 0.005);
  EXPECT_EQ(row.estimates_size(), 11);
  for (const Estimate& estimate : row.estimates())
    EXPECT_EQ(estimate.samples(), 0) << estimate.method();
}

TEST(Input, OtherToolsTablesAreRead) {
  EXPECT_NEAR(LineOf(Solve("repeated_successors.json"), "exact").value(),
              0.54203, 5e-6);
  EXPECT_NEAR(LineOf(Solve("minus_infinity.json"), "exact").value(), -60.0 / 7,
              1e-9);
}

}  // namespace
}  // namespace wcdp
