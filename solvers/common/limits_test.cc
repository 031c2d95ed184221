#include "solvers/common/limits.h"

#include <atomic>
#include <cmath>

#include "models/common/testing.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

TEST(Limits, NestAndReachEveryThread) {
  std::atomic<bool> interrupt = false;
  const Limits outer(1000, &interrupt);
  {
    const Limits inner(1e6);
    ParallelFor(100, [](int) {
      EXPECT_LE(SecondsLeft(), 1000);
      ParallelFor(2, [](int) { CountWork(3); });
    });
    EXPECT_EQ(inner.work(), 600);
    EXPECT_FALSE(TimeIsUp());
    interrupt = true;
    ParallelFor(100,
                [](int) { EXPECT_TRUE(absl::IsCancelled(CheckOverdue())); });
  }
  CountWork(1);
  EXPECT_EQ(outer.work(), 601);
}

TEST(Limits, EndWithTheirScope) {
  {
    const Limits past(-1);
    EXPECT_TRUE(TimeIsUp());
    EXPECT_TRUE(absl::IsDeadlineExceeded(CheckOverdue()));
  }
  EXPECT_EQ(SecondsLeft(), HUGE_VAL);
}

}  // namespace
}  // namespace wcdp
