#include "solvers/outlook/outlook.h"

#include <cmath>
#include <string>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_format.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "models/common/testing.h"
#include "models/finite/labels.h"
#include "solvers/solve.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

using Measure = Forecast::Measure;

// A broken lamp costs 10 a period, and can be mended for 1 and 2 of money. Good
// ones break with chance 1/2. There are three broken lamps, and one good one.
constexpr char kLamps[] = R"(
  horizon: 2 discount: 0.5
  constraints { name: "money" budget_by_period: [5, 0] carry_over: true }
  projects { copies: 3 initial_state: 1 %1$s } projects { %1$s })";
constexpr char kLamp[] = R"(
  states { name: "good" actions { cost: 0 usage: 0 next: [0.5, 0.5] } }
  states { name: "broken" terminal_cost: 4
           actions { cost: 10 usage: 0 next: [0, 1] }
           actions { cost: 1 usage: 2 next: [1, 0] } })";

Outlook OutlookOf(const Problem& problem,
                  const std::vector<std::string>& methods) {
  const Solution solution =
      Must(Solve(Must(Model::Create(problem)),
                 {.methods = RequestMethods(FamilyOf<Model>(), methods,
                                            FamilyOf<Model>().defaults),
                  .scenarios = RandomStream(1),
                  .exact = {.policy = true}}));
  return Must(MakeOutlook(problem, solution));
}

Problem Lamps() { return Parse<Problem>(absl::StrFormat(kLamps, kLamp)); }

const std::vector<Forecast::Spread>& SeriesOf(const Forecast& forecast,
                                              Measure measure,
                                              const std::string& name = "") {
  return absl::c_find_if(forecast.series,
                         [&](const Forecast::Series& series) {
                           return series.measure == measure &&
                                  series.name == name;
                         })
      ->periods;
}

TEST(Outlook, ListsTheWorkWithItsGainsAndTies) {
  Problem problem = Lamps();
  problem.set_horizon(1);
  problem.mutable_constraints(0)->mutable_budget_by_period()->Truncate(1);
  const std::vector<WorkItem> work = OutlookOf(problem, {"exact"}).work;
  int mended = 0;
  for (int c = 0; c < 3; ++c) {
    mended += work[c].action;
    EXPECT_EQ(work[c].usage, std::vector{2.0 * work[c].action});
    // It saves 10 - 1 now, and 4 at the end.
    EXPECT_NEAR(work[c].gain.value_or(NAN), work[c].action * (9 + 0.5 * 4),
                1e-9);
    EXPECT_EQ(work[c].tied_action, 1 - work[c].action);
  }
  EXPECT_EQ(mended, 2);
  EXPECT_EQ(work[3].tied_action, std::nullopt);

  problem.mutable_constraints(0)->set_budget_by_period(0, 6);
  for (const WorkItem& item : OutlookOf(problem, {"exact"}).work)
    EXPECT_EQ(item.tied_action, std::nullopt);
}

// Two lamps are mended at once, and the 1 that is left buys nothing.
TEST(Outlook, TheForecastHasTheClosedForm) {
  const Forecast forecast = OutlookOf(Lamps(), {"exact"}).forecast;
  const auto expect = [&](Measure measure, const std::string& name, int place,
                          double mean, double low, double high) {
    const Forecast::Spread& spread =
        SeriesOf(forecast, measure, name).at(place);
    EXPECT_NEAR(spread.mean, mean, 4 * spread.standard_error) << name << place;
    EXPECT_LT(spread.standard_error, 0.2);
    EXPECT_EQ(spread.low, low);
    EXPECT_EQ(spread.high, high);
  };
  expect(Measure::kBudget, "money", 1, 0, 0, 0);
  expect(Measure::kSpending, "money", 0, 4, 4, 4);
  expect(Measure::kCarriedOver, "money", 1, 1, 1, 1);
  expect(Measure::kAmount, "", 0, 12, 12, 12);
  expect(Measure::kAmount, "", 1, 15, 10, 20);
  expect(Measure::kCopies, "broken", 1, 1.5, 1, 2);
  expect(Measure::kCopies, "broken", 2, 2.75, 1, 4);
  expect(Measure::kTerminalAmount, "", 0, 11, 4, 16);
}

TEST(Outlook, EachBudgetHasItsOwnOptimum) {
  const BudgetSweep sweep = OutlookOf(Lamps(), {"exact"}).budgets;
  EXPECT_EQ(sweep.method, "exact");
  // With 6, all three are mended: 3 + 0.5 * 5 + 0.25 * 4 * 2.25.
  const double with_two = 12 + 0.5 * 15 + 0.25 * 11, with_three = 7.75;
  ASSERT_EQ(sweep.points.size(), 5);
  for (const BudgetSweep::Point& point : sweep.points) {
    const double cost = point.percent == 120 ? with_three : with_two;
    EXPECT_EQ(point.budget, 2.5 * point.percent / 100);
    EXPECT_NEAR(point.value.value_or(Figure()).value, cost, 1e-9);
    EXPECT_NEAR(point.change.value_or(Figure{NAN}).value, cost - with_two,
                1e-9);
    EXPECT_LE(point.bound.value_or(NAN), cost + 1e-6);
  }
}

TEST(Outlook, ABudgetThatCannotBeMetSaysSo) {
  const Problem problem =
      Parse<Problem>(R"(discount: 0.5 constraints { budget: 10 }
    projects { states { actions { reward: 1 usage: 9 next: 1 } } })");
  const Outlook outlook = OutlookOf(problem, {"greedy_policy"});
  EXPECT_FALSE(outlook.budgets.points[0].value);
  EXPECT_THAT(outlook.budgets.points[0].note,
              testing::HasSubstr("cannot be met"));
  EXPECT_TRUE(outlook.budgets.points[1].value);
  EXPECT_EQ(outlook.work[0].gain, std::nullopt);
}

TEST(Outlook, ChangesArePairedUnderEveryCriterion) {
  for (const char* criterion :
       {"discount: 0.8", "horizon: 8", "criterion: AVERAGE"}) {
    Problem problem = SmallBandit(1, 20, 3, 0.8, 10);
    problem.clear_discount();
    problem.MergeFrom(Parse<Problem>(criterion));
    const Outlook outlook = OutlookOf(problem, {"greedy_policy"});
    for (const Forecast::Spread& spread : SeriesOf(
             outlook.forecast, Measure::kSpending, ResourceLabel(problem, 0)))
      EXPECT_EQ(spread.mean, 10);
    const auto figure = [&](int point, auto part) {
      return (outlook.budgets.points[point].*part).value_or(Figure());
    };
    const Figure base = figure(2, &BudgetSweep::Point::value),
                 more = figure(3, &BudgetSweep::Point::value),
                 change = figure(3, &BudgetSweep::Point::change);
    EXPECT_GT(change.value, 0) << criterion;
    EXPECT_NEAR(change.value, more.value - base.value, 1e-9);
    EXPECT_LT(change.sampling_error,
              std::hypot(base.sampling_error, more.sampling_error))
        << criterion;
  }
}

}  // namespace
}  // namespace wcdp
