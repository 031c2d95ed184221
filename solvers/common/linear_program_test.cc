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
