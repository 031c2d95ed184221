#include "experiments/run/runner.h"

#include <cmath>
#include <string>

#include "absl/strings/match.h"
#include "experiments/rows.h"
#include "experiments/run/scoring.h"
#include "models/common/testing.h"

namespace wcdp {
namespace {

constexpr char kBandits[] = R"pb(
  instances: 3
  model { restless_bandit { projects: 3 states: 3 } }
  settings { scenarios: 10 }
  methods { name: "greedy_policy" }
  methods { name: "lagrangian" }
  methods { name: "information_practical" }
  cases { name: "a" }
  cases {
    name: "b"
    model { restless_bandit { discount: 0.5 } }
  })pb";

absl::StatusOr<Plan> PlanOf(const std::string& text,
                            const Overrides& overrides = {}) {
  return MakePlan("test", "test.textproto", Parse<Experiment>(text), {},
                  overrides);
}

TEST(Runner, ACaseDoesNotDependOnTheOthersButOnItsSeed) {
  const ResultTable all = Must(RunPlan(Must(PlanOf(kBandits))));
  EXPECT_EQ(Must(RunPlan(Must(PlanOf(kBandits, {.cases = {"b"}}))))
                .rows(0)
                .DebugString(),
            all.rows(1).DebugString());
  EXPECT_NE(Must(RunPlan(Must(PlanOf(kBandits, {.seed = 2}))))
                .rows(1)
                .estimates(1)
                .value(),
            all.rows(1).estimates(1).value());
  EXPECT_EQ(all.rows(1).model().restless_bandit().projects(), 3);
  EXPECT_TRUE(all.rows(1).settings().has_coupling());
  EXPECT_EQ(all.rows(1).estimates(0).samples(), 30);
}

TEST(Runner, KindsAndGapsFollowTheDirectionOfTheProblem) {
  for (const std::string definition :
       {"model { restless_bandit {} } methods { name: 'greedy_policy' label: "
        "'policy' }",
        "model { linear_quadratic_benchmark {} } methods { name: "
        "'lookahead_policy' label: 'policy' }"}) {
    const bool maximizes = absl::StrContains(definition, "bandit");
    const Row row =
        Must(RunPlan(
                 Must(PlanOf(definition +
                             " methods { name: 'lagrangian' } methods { name: "
                             "'information_practical' } cases { name: 'a' }"))))
            .rows(0);
    EXPECT_EQ(row.estimates(0).kind(),
              maximizes ? Estimate::LOWER_BOUND : Estimate::UPPER_BOUND);
    EXPECT_EQ(row.estimates(2).kind(),
              maximizes ? Estimate::UPPER_BOUND : Estimate::LOWER_BOUND);
    const double policy = row.estimates(0).value();
    const double lagrangian = row.estimates(1).value();
    const double bound = row.estimates(2).value();
    EXPECT_NEAR(FindNumber(row, "gap1_percent")->value(),
                100 * std::abs(bound - policy) / policy, 1e-9);
    EXPECT_NEAR(FindNumber(row, "gap2_percent")->value(),
                100 * (lagrangian - bound) / (lagrangian - policy), 1e-9);
  }
}

TEST(Runner, AMethodMayKeepToSomeCasesAndAGapBeOverItsBound) {
  const ResultTable table = Must(RunPlan(Must(
      PlanOf(kBandits + std::string("methods { name: 'exact' cases: 'b' } gaps "
                                    "{ bound: 'lagrangian' over_bound: true }"),
             {.instances = 1}))));
  EXPECT_EQ(FindNumber(table.rows(0), "exact"), nullptr);
  const Row& row = table.rows(1);
  EXPECT_NE(FindNumber(row, "exact"), nullptr);
  const Estimate& loss = *FindNumber(row, "loss_percent");
  EXPECT_NEAR(loss.value(),
              100 - 100 * FindNumber(row, "greedy_policy")->value() /
                        FindNumber(row, "lagrangian")->value(),
              1e-9);
  EXPECT_FALSE(IsDistance(row, loss));
}

TEST(Runner, ResumesOnlyItsOwnWork) {
  int started = 0;
  RunOptions options{.work_folder = testing::TempDir() + "/work",
                     .progress = [&](const std::string& line) {
                       started += absl::StrContains(line, "running lagrangian");
                     }};
  RunOptions killed = options;
  killed.executor = [](int, const TaskFunction& run) {
    return RunOnThreads(4, run).ok() ? absl::CancelledError()
                                     : absl::UnknownError("");
  };
  const Plan plan = Must(PlanOf(kBandits));
  EXPECT_TRUE(absl::IsCancelled(RunPlan(plan, killed).status()));
  EXPECT_EQ(Must(RunPlan(plan, options)).DebugString(),
            Must(RunPlan(plan)).DebugString());
  EXPECT_EQ(started, 6);
  Must(RunPlan(
      Must(PlanOf(kBandits, {.settings = Parse<Settings>("scenarios: 11")})),
      options));
  Must(RunPlan(Must(PlanOf(kBandits, {.seed = 2})), options));
  EXPECT_EQ(started, 18);
}

Plan SuiteOf(const std::string& protocol) {
  return Must(PlanOf(
      kBandits + ("methods { name: 'id_policy' if_it_fits: true } suite { " +
                  protocol + " }"),
      {.instances = 1}));
}

TEST(Suite, IsScoredUnderItsOwnProtocolWhenResumed) {
  const RunOptions options{.work_folder = testing::TempDir() + "/suite"};
  for (const int scenarios : {5, 7}) {
    const ResultTable table = Must(
        RunPlan(SuiteOf("scenarios: " + std::to_string(scenarios)), options));
    ASSERT_EQ(table.rows(0).scores().policies_size(), 1);
    EXPECT_EQ(table.rows(0).scores().policies(0).values_size(), scenarios);
  }
}

// Working earns 3 and uses 2 of a budget of 1, so it has a price only if it is
// kept.
TEST(Suite, IsScoredWithMisfitsIfOneMethodKeepsThem) {
  for (const bool kept : {false, true}) {
    const ResultTable table = Must(RunPlan(Must(PlanOf(absl::StrCat(
        R"(model { problem { discount: 0.5 constraints { budget: 1 } projects { states {
             actions { usage: 0 next: 1 } actions { reward: 3 usage: 2 next: 1 } } } } }
           suite { scenarios: 5 } cases { name: "a" } methods { name: "greedy_policy" }
           methods { name: "lagrangian" settings { keep_misfits: )",
        kept ? "true" : "false", " } }")))));
    EXPECT_NEAR(table.rows(0).scores().multipliers(0), kept ? 1.5 : 0, 1e-9);
  }
}

TEST(Suite, RefusesScoresThatAreNotItsOwn) {
  const ResultTable stored = Must(RunPlan(SuiteOf("scenarios: 5")));
  const Entrant entrant{"mine", [](const ModelDefinition&) {
                          return absl::FailedPreconditionError("no");
                        }};
  EXPECT_FALSE(Must(EnterSuite(SuiteOf("scenarios: 5"), stored, {entrant}))
                   .rows(1)
                   .scores()
                   .skipped(0)
                   .failed());
  ExpectError(EnterSuite(SuiteOf("scenarios: 6"), stored, {entrant}).status(),
              "for another problem, or other scenarios");
  ExpectError(PlanOf(kBandits + std::string("suite {}")).status(),
              "each case of a suite is one instance");
  ExpectError(PlanOf("suite {} model { hub_and_spoke {} } cases { name: 'a' }")
                  .status(),
              "only finite problems");
}

TEST(Plan, NamesTheFieldAndTheRule) {
  const auto with = [](const std::string& more) {
    return PlanOf(kBandits + more).status();
  };
  ExpectError(with("methods { name: 'lagrange' }"),
              "test.textproto: case 'a': unknown method 'lagrange'; the "
              "methods for finite projects are: exact,");
  ExpectError(with("methods { name: 'lagrangian' }"),
              "method 'lagrangian' is repeated");
  ExpectError(with("cases { name: 'a' }"), "case 'a' is repeated");
  ExpectError(with("cases { name: 'c' settings { scenarios: 1 } }"),
              "cases[2] 'c': settings: scenarios is 1; it must be at least 2");
  ExpectError(with("gaps { bound: 'greedy_policy' }"),
              "gaps: bound has 'greedy_policy'");
  ExpectError(with("methods { name: 'exact' cases: 'c' }"),
              "methods: cases has 'c', which is none of: a, b");
  ExpectError(PlanOf("cases { name: 'a' }").status(), "model is missing");
}

}  // namespace
}  // namespace wcdp
