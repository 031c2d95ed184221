#include "solvers/common/linear_program.h"

#include <vector>

#include "models/common/testing.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// Maximise 3x + y with 2x + y <= 3: x = 1.5, the row is worth 1.5, and y would
// lose 0.5. In whole numbers x = y = 1.
TEST(LinearProgram, GivesDualsStatusesAndWholeSolutions) {
  LinearProgram lp;
  const int x = lp.AddColumn(0, kInfinity, 3);
  const int y = lp.AddColumn(0, kInfinity, 1);
  lp.AddRow(0, kInfinity, {{x, 1}, {y, 1}});
  EXPECT_TRUE(absl::IsOutOfRange(lp.Solve()));
  const int row = lp.AddRow(-kInfinity, 3, {{x, 1}, {y, 1}, {x, 1}});
  ASSERT_TRUE(lp.Solve().ok());
  EXPECT_NEAR(lp.value(x), 1.5, 1e-9);
  EXPECT_NEAR(lp.dual(row), 1.5, 1e-9);
  EXPECT_NEAR(lp.reduced_cost(y), -0.5, 1e-9);
  ASSERT_TRUE(lp.SolveInteger(100).ok());
  EXPECT_NEAR(lp.objective(), 4, 1e-9);
  lp.SetColumnBounds(y, 4, 5);
  EXPECT_TRUE(absl::IsFailedPrecondition(lp.Solve()));
}

// Maximise 3x + y - 1e20 z, in units of 1e-10, with x + y + z = 1.
TEST(LinearProgram, AnEmptyOneIsWorthNothing) {
  LinearProgram lp;
  ASSERT_TRUE(lp.Solve().ok());
  EXPECT_EQ(lp.objective(), 0);
  const int row = lp.AddRow(-1, 1, {});
  ASSERT_TRUE(lp.Solve().ok());
  EXPECT_EQ(lp.dual(row), 0);
  lp.AddRow(1, 2, {});
  EXPECT_TRUE(absl::IsFailedPrecondition(lp.Solve()));
}

TEST(LinearProgram, AHugeCostSetsTheScaleOnlyIfItIsPaid) {
  LinearProgram lp(1e-10);
  const int x = lp.AddColumn(0, 1, 3e-10);
  const int y = lp.AddColumn(0, 1, 1e-10);
  const int z = lp.AddColumn(0, 1, -1e10);
  lp.AddRow(1, 1, {{x, 1}, {y, 1}, {z, 1}});
  ASSERT_TRUE(lp.Solve().ok());
  EXPECT_NEAR(lp.objective(), 3e-10, 1e-19);
  lp.SetColumnBounds(z, 0.5, 1);
  ASSERT_TRUE(lp.Solve().ok());
  EXPECT_NEAR(lp.objective(), -5e9, 1);
}

// Two supplies drift, with a jump now and then, so that bases last and fail.
TEST(LinearProgram, SolvingAgainAgreesWithSolvingAfresh) {
  const auto build = [](LinearProgram& lp) {
    for (int j = 0; j < 2; ++j) lp.AddColumn(0, 0, 0);
    for (int j = 0; j < 8; ++j)
      lp.AddColumn(0, j == 3 ? 2 : kInfinity, j % 5 - 0.3 * j);
    lp.AddRow(0, 0, {{0, -1}, {2, 1}, {3, 1}, {4, 1}, {5, 2}});
    lp.AddRow(0, 0, {{1, -1}, {5, -0.3}, {6, 1}, {7, 1}, {8, 1}, {9, 1}});
    lp.AddRow(-kInfinity, 9, {{4, 1}, {5, 0.5}, {6, 1.5}, {8, 0.1}});
  };
  LinearProgram kept;
  build(kept);
  for (int step = 0; step < 400; ++step) {
    LinearProgram fresh;
    build(fresh);
    for (LinearProgram* lp : {&kept, &fresh}) {
      const double first = 0.5 + step % 97 * 0.17,
                   second = 7.1 - step % 61 * 0.11;
      lp->SetColumnBounds(0, first, first);
      lp->SetColumnBounds(1, step % 50 == 49 ? 0 : second, second);
    }
    ASSERT_TRUE(kept.SolveAgain().ok() && fresh.Solve().ok());
    EXPECT_NEAR(kept.objective(), fresh.objective(), 1e-8) << step;
    for (int j = 0; j < 10; ++j) {
      EXPECT_NEAR(kept.value(j), fresh.value(j), 1e-8) << step;
      EXPECT_NEAR(kept.reduced_cost(j), fresh.reduced_cost(j), 1e-8) << step;
    }
  }
}

// Even numbers cannot add up to an odd one, which branching is slow to see.
TEST(LinearProgram, StopsAtItsLimits) {
  LinearProgram lp;
  std::vector<LinearProgram::Term> terms(60);
  for (int i = 0; i < terms.size(); ++i)
    terms[i] = {lp.AddColumn(0, 1, 1), 2.0 * (1 + i % 7)};
  lp.AddRow(101, 101, terms);
  ExpectError(lp.SolveInteger(50), "50 nodes",
              absl::StatusCode::kResourceExhausted);
  const Limits limits(0);
  EXPECT_TRUE(absl::IsDeadlineExceeded(lp.SolveInteger(2'000'000'000)));
}

}  // namespace
}  // namespace wcdp
