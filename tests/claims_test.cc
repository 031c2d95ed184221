// What the documents claim of the stored tables. Each experiment's own test
// shows that its table is still what the code gives.

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "experiments/compare/published_table.h"
#include "experiments/rows.h"
#include "experiments/run/catalog.h"
#include "experiments/run/policy_file.h"
#include "experiments/run/runner.h"
#include "experiments/run/solve_plan.h"
#include "models/common/message_file.h"
#include "models/common/testing.h"
#include "models/common/text_file.h"
#include "solvers/common/statistics.h"
#include "solvers/saved/loaded_policy.h"

namespace wcdp {
namespace {

std::vector<Row> RowsOf(const std::string& experiment, int count) {
  const ResultTable table = Must(ReadTable(TablePath("results", experiment)));
  EXPECT_EQ(table.rows_size(), count);
  return {table.rows().begin(), table.rows().end()};
}

const Estimate& Of(const Row& row, const std::string& method) {
  const Estimate* estimate = FindNumber(row, method);
  EXPECT_NE(estimate, nullptr) << row.case_() << " lacks " << method;
  return estimate == nullptr ? Estimate::default_instance() : *estimate;
}

int Count(const std::vector<Row>& rows, const std::string& method,
          Verdict verdict) {
  return std::count_if(rows.begin(), rows.end(), [&](const Row& row) {
    return Of(row, method).comparison().verdict() == verdict;
  });
}

// Allows four standard errors, and rounding.
void ExpectChain(const Row& row, const std::vector<std::string>& methods) {
  for (int i = 0; i + 1 < methods.size(); ++i) {
    const Estimate& low = Of(row, methods[i]);
    const Estimate& high = Of(row, methods[i + 1]);
    EXPECT_LE(low.value(),
              high.value() +
                  4 * std::hypot(low.standard_error(), high.standard_error()) +
                  1e-7)
        << row.case_() << " " << methods[i];
  }
}

TEST(Claims, EveryExperimentHasATable) {
  EXPECT_EQ(ListNames("experiments"), ListNames("results"));
  EXPECT_GE(ListNames("results").size(), 40);
}

TEST(Claims, TableI) {
  const std::vector<Row> rows = RowsOf("ye_zhu_zhou/table1", 9);
  for (const std::string method :
       {"lagrangian", "primal_dual_policy", "information_practical"})
    EXPECT_EQ(Count(rows, method, MATCHED), 9);
  const std::vector<Row> tight = RowsOf("ye_zhu_zhou/table1_tight", 9);
  for (int i = 0; i < tight.size(); ++i) {
    EXPECT_NEAR(Of(tight[i], "lagrangian").value(),
                Of(rows[i], "lagrangian").value(),
                1e-6);  // The same instances.
    // The README's 97% to 99%, and about 0.1%, as they round.
    EXPECT_NEAR(Of(tight[i], "gap2_percent").value(), 98, 1.5);
    EXPECT_GE(Of(tight[i], "gap2_percent").interval_low(), 96);
    EXPECT_LT(Of(tight[i], "gap1_percent").interval_high(), 0.15);
  }
}

TEST(Claims, TableII) {
  const std::vector<Row> rows = RowsOf("ye_zhu_zhou/table2", 8);
  EXPECT_EQ(Count(rows, "projection_policy", MATCHED), 8);
  EXPECT_EQ(Count(rows, "lagrangian", TIGHTER), 8);
  EXPECT_EQ(Count(rows, "unconstrained", INPUT), 8);
  for (const Row& row : rows)
    EXPECT_NEAR(Of(row, "unconstrained").value(),
                Of(row, "unconstrained").comparison().published(), 1e-8);
  const Row literal = RowsOf("ye_zhu_zhou/table2_literal", 8)[0];
  const Comparison& printed = Of(literal, "projection_policy").comparison();
  EXPECT_GT(Of(literal, "lagrangian").value(),
            printed.published() + 4 * printed.published_error());
  for (const Row& row : RowsOf("ye_zhu_zhou/table2_tight", 8)) {
    const Estimate& gap = Of(row, "gap1_percent");
    EXPECT_GT(gap.value(), 0);
    EXPECT_LT(gap.interval_high(), gap.comparison().published());
    EXPECT_LT(gap.value(), 0.75);
  }
}

TEST(Claims, OtherSources) {
  // By whether it is sampled, and then whether it matches.
  std::map<std::pair<bool, bool>, int> counts;
  for (const std::string source :
       {"bertsimas_misic", "cire", "gast_narasimha", "hong_2023", "hong_2024",
        "sun_liu_liu_wiesemann", "zhang_frazier", "zhang_frazier_2022"}) {
    for (const std::string& name : ListNames("results/" + source)) {
      const ResultTable table =
          Must(ReadTable(TablePath("results/" + source, name)));
      for (const Row& row : table.rows()) {
        EXPECT_THAT(row.warnings(), testing::IsEmpty());
        for (const Estimate* estimate : NumbersOf(row)) {
          if (!estimate->has_comparison()) continue;
          const Comparison& comparison = estimate->comparison();
          const bool sampled = estimate->samples() > 0 || row.instances() > 1;
          ++counts[{sampled, comparison.verdict() == MATCHED}];
          if (comparison.verdict() == MATCHED) continue;
          EXPECT_NE(comparison.reason(), "") << name << " " << row.case_();
          EXPECT_TRUE(sampled ||
                      std::abs(estimate->value() - comparison.published()) <
                          comparison.tolerance() + 5e-7);
        }
      }
    }
  }
  EXPECT_EQ((counts[{false, true}]), 541);
  EXPECT_EQ((counts[{false, false}]), 11);
  EXPECT_EQ((counts[{true, true}]), 637);
  EXPECT_EQ((counts[{true, false}]), 35);
}

// The references were computed apart from wcdp, from the sources' descriptions.
TEST(Claims, TheChargingOptimaAndTheFleetsBounds) {
  for (const auto& [name, row, method, reference] :
       {std::tuple("el_shar_jiang_2023/charging", "code", "exact", 7.043860),
        std::tuple("el_shar_jiang_2023/charging", "paper", "exact", 8.560137),
        std::tuple("el_shar_jiang_2023/charging", "code", "random", 4.538060),
        std::tuple("sun_liu_liu_wiesemann/fleet", "repairs25", "lagrangian",
                   1209.059604),
        std::tuple("sun_liu_liu_wiesemann/fleet", "repairs50", "lagrangian",
                   1265.976725),
        std::tuple("zhang_frazier_2022/ring", "n600", "lagrangian",
                   1.0 / 18)}) {
    const ResultTable table = Must(ReadTable(TablePath("results", name)));
    const Estimate& ours = *FindNumber(*FindRow(table, row), method);
    EXPECT_NEAR(ours.value(), reference, 1e-6 + 4 * ours.standard_error())
        << name << " " << row;
  }
}

TEST(Claims, OurPolicyIsAsGoodAsAnyPublishedForAHundredArms) {
  for (const std::string name :
       {"gast_narasimha/three_states", "gast_narasimha/conveyor",
        "gast_narasimha/random_seed1", "gast_narasimha/random_seed3",
        "hong_2024/conveyor_bonus", "hong_2024/non_sa_8", "hong_2024/non_sa_12",
        "hong_2024/dirichlet_355", "hong_2024/dirichlet_582"}) {
    const Row row =
        *FindRow(Must(ReadTable(TablePath("results", name))), "n100");
    for (const Estimate& theirs : row.diagnostics())
      EXPECT_GT(Of(row, Of(row, "gap").policy()).value(),
                theirs.comparison().published() -
                    2 * theirs.comparison().published_error())
          << name << " " << theirs.method();
  }
}

TEST(Claims, TheBoundsAreInOrder) {
  for (const Row& row : RowsOf("ye_zhu_zhou/bound_ordering", 2)) {
    ExpectChain(
        row, {"greedy_policy", "exact", "optimal_penalty", "exact",
              "information_exact", "information_partial",
              "information_practical", "information_truncated", "lagrangian"});
    ExpectChain(row,
                {"myopic_policy", "exact", "alp_penalty", "alp", "lagrangian"});
  }
  double previous = HUGE_VAL;
  for (const Row& row : RowsOf("ye_zhu_zhou/truncation", 6)) {
    EXPECT_LT(Of(row, "information_practical").value(), previous);
    previous = Of(row, "information_practical").value();
  }
  for (const Row& row : RowsOf("ye_zhu_zhou/gap_scaling", 6)) {
    EXPECT_GE(Of(row, "gap").value(), -1e-9);
    EXPECT_LE(Of(row, "gap").value(), Of(row, "gap_guarantee").value());
  }
  EXPECT_NEAR(Of(RowsOf("ye_zhu_zhou/appendix_c", 5)[4], "lagrangian").value(),
              128, 1e-6);
}

TEST(Claims, OnlyTheLagrangianGapGrowsUnderASharedSignal) {
  for (const Row& row : RowsOf("wcdp/shared_signal", 5)) {
    EXPECT_GT(Of(row, "gap_lagrangian").interval_low(), 0.005 * row.x());
    EXPECT_LT(Of(row, "gap").interval_high(), 5);
  }
}

TEST(Claims, Topaloglu) {
  const std::vector<Row> rows = RowsOf("topaloglu/bounds", 48);
  EXPECT_EQ(Count(rows, "dlp", MATCHED), 48);
  EXPECT_EQ(Count(rows, "affine", MATCHED), 47);
  EXPECT_EQ(Count(rows, "lagrangian", TIGHTER), 48);
  for (const Row& row : rows)
    EXPECT_LT(Of(row, "information_practical").interval_high(),
              Of(row, "lagrangian").value());
  const std::vector<Row> policies = RowsOf("topaloglu/policies", 48);
  for (int i = 0; i < policies.size(); ++i) {
    EXPECT_LT(Of(policies[i], "lagrangian_policy").value(),
              Of(rows[i], "information_practical").value());
  }
}

TEST(Claims, TopaloglusGaps) {
  const PublishedTable his = Must(ParsePublishedTable(
      Must(ReadTextFile("experiments/topaloglu/published.csv"))));
  double ours_in_all = 0, his_in_all = 0;
  int halved = 0;
  for (const Row& row : RowsOf("topaloglu/gaps", 48)) {
    const double revenue = his.at(row.case_()).at("lagrangian_policy").value;
    const double gap = his.at(row.case_()).at("lagrangian").value - revenue;
    EXPECT_LT(Of(row, "gap").interval_high(), gap);
    halved += Of(row, "gap").value() <= gap / 2;
    ours_in_all += Of(row, "gap1_percent").value();
    his_in_all += 100 * gap / revenue;
  }
  EXPECT_EQ(halved, 43);
  EXPECT_NEAR(ours_in_all / 48, 0.61, 0.005);
  EXPECT_NEAR(his_in_all / 48, 2.16, 0.005);
}

TEST(Claims, HeldOutFamilies) {
  const std::vector<Row> rows = RowsOf("wcdp/field", 24);
  std::vector<double> removed, percents, logarithms;
  for (int i = 12; i < rows.size(); ++i) {
    EXPECT_GE(rows[i].model().field_problem().family(), FieldProblem::TURBINES);
    removed.push_back(Of(rows[i], "gap2_percent").value());
    percents.push_back(Of(rows[i], "gap1_percent").value());
    logarithms.push_back(std::log(percents.back()));
  }
  std::sort(removed.begin(), removed.end());
  std::sort(percents.begin(), percents.end());
  EXPECT_NEAR(std::exp(Mean(logarithms)), 0.5, 0.05);
  EXPECT_NEAR((removed[5] + removed[6]) / 2, 76, 0.5);
  EXPECT_LT(removed[0], 100.0 / 3);
  EXPECT_LT(percents[7], 1);
  EXPECT_GT(percents[8], 1);
  EXPECT_NEAR(percents[11], 13, 0.5);
}

TEST(Claims, HardFamilies) {
  std::vector<double> log_ratios;
  for (const Row& row : RowsOf("wcdp/hard", 16)) {
    const Estimate& gap = Of(row, "gap");
    const Estimate& separable = Of(row, "gap_separable");
    EXPECT_LE(gap.value(), separable.interval_high() + 1e-3) << row.case_();
    if (separable.interval_low() > 0)
      log_ratios.push_back(std::log(gap.value() / separable.value()));
  }
  EXPECT_EQ(log_ratios.size(), 15);
  EXPECT_NEAR(std::exp(Mean(log_ratios)), 0.24, 0.005);
}

// From an independent implementation.
TEST(Claims, ReferenceValuesOfTheExamples) {
  struct Reference {
    std::string path;
    double exact, lagrangian, horizon_100;
  };
  for (const Reference& reference :
       {Reference{"examples/pumps.json", 481.692294, 507.027795, 494.276360},
        Reference{"examples/three_arms.json", 57.381256, 58.565643,
                  57.713480}}) {
    Plan plan = Must(PlanSolve(reference.path, Preset::kTight,
                               {"exact", "lagrangian", "alp"}, {}));
    const Row row = Must(RunPlan(plan)).rows(0);
    EXPECT_NEAR(Of(row, "exact").value(), reference.exact, 1e-6);
    EXPECT_NEAR(Of(row, "lagrangian").value(), reference.lagrangian, 1e-6);
    EXPECT_NEAR(Of(row, "alp").value(), reference.lagrangian, 1e-6);
    plan.cases[0].loaded_model.mutable_problem()->set_horizon(100);
    plan.cases[0].methods.pop_back();
    EXPECT_NEAR(Of(Must(RunPlan(plan)).rows(0), "lagrangian").value(),
                reference.horizon_100, 1e-6);
  }
}

// Never regenerate these fixtures: they stand for users' files.
TEST(Claims, FilesOfFormatVersion1OpenWhole) {
  const std::string folder = "tests/format_version_1/";
  EXPECT_EQ(ToTextFormat(Must(ReadTable(folder + "table.textproto"))),
            Must(ReadTextFile(folder + "table.textproto")));
  const ResultTable stored = Must(ReadTable(folder + "table.textproto"));
  const ResultTable fresh = Must(
      RunPlan(Must(LoadPlan("", folder + "experiment.textproto", "", {}))));
  ASSERT_EQ(fresh.rows_size(), stored.rows_size());
  for (int i = 0; i < stored.rows_size(); ++i) {
    const double bound = Of(stored.rows(i), "lagrangian").value();
    EXPECT_NEAR(Of(fresh.rows(i), "lagrangian").value(), bound,
                1e-4 * std::abs(bound));
  }
}

TEST(Claims, PoliciesOfFormatVersion1StillAct) {
  for (const std::string name :
       {"table_policy.textproto", "score_policy.json"}) {
    const auto policy = Must(LoadedPolicy::Load(
        Must(ReadPolicyFile("tests/format_version_1/" + name))));
    EXPECT_THAT(Must(policy->Act(0, {2, 0, 0, 0, 0})).actions(),
                testing::ElementsAre(1, 0, 0, 0, 0));
  }
  const auto seats = Must(LoadedPolicy::Load(Must(
      ReadPolicyFile("tests/format_version_1/bid_price_policy.textproto"))));
  // The seat is worth 0.5 * 10 in the last period, so the fare of 3 must wait.
  EXPECT_THAT(Must(seats->Act(0, {1})).actions(), testing::ElementsAre(0, 1));
  EXPECT_THAT(Must(seats->Act(1, {1})).actions(), testing::ElementsAre(1, 1));
}

// Release 1.1.0 funds the first 14 copies, for 112. The best choice earns 113.
TEST(Claims, APolicyKeepsTheSearchThatItWasSavedWith) {
  SavedPolicy saved =
      Must(ReadPolicyFile("tests/format_version_1/searched_policy.textproto"));
  const std::vector<int> states(120);
  std::vector<int> funded(120);
  std::fill_n(funded.begin(), 14, 1);
  EXPECT_THAT(Must(Must(LoadedPolicy::Load(saved))->Act(0, states)).actions(),
              testing::ElementsAreArray(funded));
  saved.set_marginal_search(true);
  const Decision best = Must(Must(LoadedPolicy::Load(saved))->Act(0, states));
  int earned = 0;
  for (int c = 0; c < states.size(); ++c)
    earned += best.actions(c) * (c < 40 ? 8 : c < 80 ? 5 : 3);
  EXPECT_EQ(earned, 113);
}

}  // namespace
}  // namespace wcdp
