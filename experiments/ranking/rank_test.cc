#include "experiments/ranking/rank.h"

#include <cmath>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "experiments/ranking/ranking_charts.h"
#include "experiments/ranking/ranking_tables.h"
#include "models/common/random.h"
#include "models/common/testing.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

// Its policies are "a", which is the row's best, and "b".
Row RowOf(const std::string& name, double bound, double bound_error,
          const std::vector<double>& a, const std::vector<double>& b) {
  Row row = Parse<Row>(absl::StrCat(
      "case: '", name, "' estimates { method: 'bound' value: ", bound,
      " standard_error: ", bound_error,
      " } gaps { method: 'gap' policy: 'a' bound: 'bound' } scores { series: "
      "'one' copies: 3 policies { policy: 'a' values: [",
      absl::StrJoin(a, ","), "] } }"));
  if (b.empty()) return row;
  Scores::OfPolicy& scores = *row.mutable_scores()->add_policies();
  scores.set_policy("b");
  for (const double value : b) scores.add_values(static_cast<float>(value));
  return row;
}

Ranking::Place PlaceIn(const Ranking& ranking, const std::string& policy) {
  for (const Ranking::Place& place : ranking.places()) {
    if (place.policy() == policy) return place;
  }
  ADD_FAILURE() << policy << " has no place";
  return {};
}

Ranking::Difference DifferenceIn(const Ranking& ranking,
                                 const std::string& policy,
                                 const std::string& other) {
  const Ranking::Place place = PlaceIn(ranking, policy);
  for (const Ranking::Difference& difference : place.differences()) {
    if (difference.other() == other) return difference;
  }
  ADD_FAILURE() << policy << " is not compared with " << other;
  return {};
}

// The gaps of a are 1% and 7%, so its mean is sqrt(2 * 8) - 1 = 3. Those of b
// are 0% and 3%, for sqrt(1 * 4) - 1 = 1.
ResultTable TwoInstances() {
  ResultTable table;
  *table.add_rows() = RowOf("rewards", -100, 0, {-100, -102}, {-99, -101});
  *table.add_rows() = RowOf("costs", 200, 0, {213, 215}, {205, 207});
  table.mutable_rows(1)->set_in_costs(true);
  return table;
}

TEST(Rank, GoesByTheShiftedGeometricMean) {
  const Ranking ranking = Must(Rank(TwoInstances(), "full"));
  EXPECT_EQ(ranking.places(0).policy(), "b");
  EXPECT_NEAR(ranking.places(0).mean_gap_percent(), 1, 1e-12);
  EXPECT_NEAR(PlaceIn(ranking, "a").mean_gap_percent(), 3, 1e-12);
  EXPECT_NEAR(PlaceIn(ranking, "a").worst_gap_percent(), 7, 1e-12);
  EXPECT_EQ(PlaceIn(ranking, "a").rank(), 2);
  EXPECT_EQ(PlaceIn(ranking, "best_of_wcdp").rank(), 2);
  EXPECT_NEAR(DifferenceIn(ranking, "a", "b").points(), 2, 1e-12);
  EXPECT_NEAR(FindResult(ranking.instances(1), "a")->ratio(), 2, 1e-12);
  const Chart profile = ProfileChart(ranking);
  EXPECT_EQ(profile.series[0].points[2].x, 1);
  EXPECT_EQ(profile.series[0].points[2].y, 1);
  EXPECT_EQ(GapCharts(ranking, 2).size(), 1);
  EXPECT_THAT(Must(RenderRanking(ranking, "latex", /*by_instance=*/true)),
              testing::HasSubstr(
                  "{costs} & $3$ & $3.00 \\pm 0.50$ & $7.00 \\pm 0.50$"));
}

TEST(Rank, LeavesOutAPolicyThatLacksAnInstance) {
  ResultTable table = TwoInstances();
  *table.add_rows() = RowOf("third", 1, 0, {0.5, 0.5}, {});
  const Ranking ranking = Must(Rank(table, "full"));
  EXPECT_FALSE(PlaceIn(ranking, "b").has_rank());
  EXPECT_EQ(ranking.places(2).policy(), "b");
  EXPECT_NEAR(DifferenceIn(ranking, "b", "a").points(), -2, 1e-12);
}

TEST(Rank, ItsErrorsAreTheSpreadOfRepeatedRuns) {
  std::vector<double> means, mean_errors, differences, difference_errors;
  for (int run = 0; run < 400; ++run) {
    ResultTable table;
    for (int instance = 0; instance < 3; ++instance) {
      const RandomStream stream = RandomStream(run).Child(instance);
      std::vector<double> a(30), b(30);
      for (int i = 0; i < a.size(); ++i) {
        a[i] = 97 - 3 * instance + stream.Normal(i, 0);
        b[i] = a[i] - 0.5 + 0.2 * stream.Normal(i, 1);
      }
      *table.add_rows() =
          RowOf("any", 100 + 0.15 * stream.Normal(0, 2), 0.15, a, b);
    }
    const Ranking ranking = Must(Rank(table, "full"));
    means.push_back(PlaceIn(ranking, "b").mean_gap_percent());
    mean_errors.push_back(PlaceIn(ranking, "b").mean_gap_error());
    differences.push_back(DifferenceIn(ranking, "b", "a").points());
    difference_errors.push_back(DifferenceIn(ranking, "b", "a").error());
  }
  EXPECT_NEAR(std::sqrt(Variance(means)) / Mean(mean_errors), 1, 0.12);
  EXPECT_NEAR(std::sqrt(Variance(differences)) / Mean(difference_errors), 1,
              0.12);
  EXPECT_LT(Mean(difference_errors), Mean(mean_errors) / 4);
}

TEST(Rank, RefusesADamagedTable) {
  ResultTable table = TwoInstances();
  table.mutable_rows(0)->mutable_scores()->mutable_policies(1)->add_values(1);
  ExpectError(Rank(table, "full").status(),
              "rewards: b needs a finite value on each scenario");
  table.mutable_rows(0)->clear_gaps();
  ExpectError(Rank(table, "full").status(), "no gap to a bound");
}

}  // namespace
}  // namespace wcdp
