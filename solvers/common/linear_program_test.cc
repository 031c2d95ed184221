#include "solvers/common/linear_program.h"

#include "models/common/testing.h"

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
  ASSERT_TRUE(lp.SolveInteger().ok());
  EXPECT_NEAR(lp.objective(), 4, 1e-9);
  lp.SetColumnBounds(y, 4, 5);
  EXPECT_TRUE(absl::IsFailedPrecondition(lp.Solve()));
}

}  // namespace
}  // namespace wcdp
