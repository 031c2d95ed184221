#include "solvers/common/run_methods.h"

#include <vector>

#include "models/common/testing.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

enum FakeMethod { kWorkLimit, kTooLarge, kBroken, kAside, kBrokenAside };

class FakeSolver : public Solver {
 public:
  absl::StatusOr<Outcome> Run(int method, const Settings& settings) override {
    if (method == kTooLarge) return absl::ResourceExhaustedError("too large");
    if (method == kBroken) return absl::InternalError("broken");
    if (method == kBrokenAside) return absl::InternalError("broken aside");
    return Outcome{SampleMean(settings.work_limit())};
  }
};

std::vector<absl::StatusOr<Outcome>> RunFakes(
    const std::vector<MethodCall>& calls) {
  const std::vector<MethodInfo> methods = {
      {.automatic_work = 5},
      {},
      {},
      {.automatic_work = 7, .run_aside = true},
      {.run_aside = true}};
  FakeSolver solver;
  return RunMethods(solver, methods, calls);
}

TEST(RunMethods, KeepsTheOrderAndSkipsOnlyOptionalCalls) {
  const auto outcomes =
      RunFakes({{kAside, {}, true},
                {kTooLarge, {}, true},
                {kWorkLimit, {}, true},
                {kWorkLimit, Parse<Settings>("work_limit: 9"), true},
                {kAside, {}},
                {kTooLarge, {}},
                {kWorkLimit, {}}});
  ASSERT_EQ(outcomes.size(), 6);
  EXPECT_EQ(Must(outcomes[0]).estimate.value(), 7);
  EXPECT_EQ(outcomes[1].status().message(), "too large");
  EXPECT_EQ(Must(outcomes[2]).estimate.value(), 5);
  EXPECT_EQ(Must(outcomes[3]).estimate.value(), 9);
  EXPECT_EQ(Must(outcomes[4]).estimate.value(), Settings().work_limit());
  EXPECT_EQ(outcomes[5].status().message(), "too large");
}

TEST(RunMethods, EndsAtTheFirstFailureInEitherLane) {
  for (const int threads : {1, 2}) {
    LimitThreads(threads);
    auto outcomes = RunFakes({{kWorkLimit}, {kBrokenAside}, {kBroken}});
    ASSERT_EQ(outcomes.size(), 2);
    EXPECT_EQ(outcomes[1].status().message(), "broken aside");
    outcomes = RunFakes({{kAside}, {kBroken, {}, true}, {kBrokenAside}});
    ASSERT_EQ(outcomes.size(), 2);
    EXPECT_TRUE(outcomes[0].ok());
    EXPECT_EQ(outcomes[1].status().message(), "broken");
  }
}

}  // namespace
}  // namespace wcdp
