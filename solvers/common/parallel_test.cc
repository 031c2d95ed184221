#include "solvers/common/parallel.h"

#include <thread>

#include "models/common/testing.h"

namespace wcdp {
namespace {

TEST(WithThreads, BindsOneCallAlone) {
  const int all = CountThreads();
  WithThreads(1, [&] {
    const std::thread::id own = std::this_thread::get_id();
    ParallelFor(1000, [&](int) { EXPECT_EQ(std::this_thread::get_id(), own); });
    WithThreads(0, [] { EXPECT_EQ(CountThreads(), 1); });
    std::thread([&] { EXPECT_EQ(CountThreads(), all); }).join();
  });
  EXPECT_EQ(CountThreads(), all);
}

}  // namespace

}  // namespace wcdp
