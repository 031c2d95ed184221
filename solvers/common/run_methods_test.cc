#include "solvers/common/run_methods.h"

#include <vector>

#include "absl/synchronization/notification.h"
#include "models/common/testing.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

enum FakeMethod { kWorkLimit, kTooLarge, kBroken, kAside, kBrokenAside };

struct FakeCall {
  FakeMethod method;
  Settings settings;
  bool optional = false;
};

// A call that works gives the work limit that it was told.
std::vector<absl::StatusOr<double>> RunFakes(
    const std::vector<FakeCall>& fakes) {
  const std::vector<MethodInfo> methods = {
      {.automatic_work = 5},
      {},
      {},
      {.automatic_work = 7, .run_aside = true},
      {.run_aside = true}};
  std::vector<MethodCall> calls;
  calls.reserve(fakes.size());
  for (const FakeCall& fake : fakes)
    calls.push_back({&methods[fake.method], fake.settings, fake.optional});
  std::vector<absl::StatusOr<double>> outcomes(calls.size());
  const auto statuses = RunMethods(calls, [&](int i, const Settings& settings) {
    if (fakes[i].method == kTooLarge)
      return absl::ResourceExhaustedError("too large");
    if (fakes[i].method == kBroken) return absl::InternalError("broken");
    if (fakes[i].method == kBrokenAside)
      return absl::InternalError("broken aside");
    outcomes[i] = settings.work_limit();
    return absl::OkStatus();
  });
  outcomes.resize(statuses.size());
  for (int i = 0; i < statuses.size(); ++i) {
    if (!statuses[i].ok()) outcomes[i] = statuses[i];
  }
  return outcomes;
}

TEST(RunMethods, DoesNotAnnounceACallTwiceInARow) {
  const MethodInfo usual{}, aside{.run_aside = true};
  const std::vector<MethodCall> calls = {
      {&usual, {}}, {&aside, {}}, {&aside, {}}};
  // The first call lasts until those aside have run.
  absl::Notification first_began, last_began;
  std::vector<int> announced;
  WithThreads(2, [&] {
    RunMethods(
        calls,
        [&](int i, const Settings&) {
          if (i != 1) (i == 0 ? first_began : last_began).Notify();
          (i == 0 ? last_began : first_began)
              .WaitForNotificationWithTimeout(absl::Seconds(1));
          return absl::OkStatus();
        },
        [&](int i) { announced.push_back(i); });
  });
  EXPECT_THAT(announced, testing::Contains(0).Times(1));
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
  EXPECT_EQ(Must(outcomes[0]), 7);
  EXPECT_EQ(outcomes[1].status().message(), "too large");
  EXPECT_EQ(Must(outcomes[2]), 5);
  EXPECT_EQ(Must(outcomes[3]), 9);
  EXPECT_EQ(Must(outcomes[4]), Settings().work_limit());
  EXPECT_EQ(outcomes[5].status().message(), "too large");
}

TEST(RunMethods, EndsAtTheFirstFailureInEitherLane) {
  for (const int threads : {1, 2}) {
    WithThreads(threads, [&] {
      auto outcomes = RunFakes({{kWorkLimit}, {kBrokenAside}, {kBroken}});
      ASSERT_EQ(outcomes.size(), 2);
      EXPECT_EQ(outcomes[1].status().message(), "broken aside");
      outcomes = RunFakes({{kAside}, {kBroken, {}, true}, {kBrokenAside}});
      ASSERT_EQ(outcomes.size(), 2);
      EXPECT_TRUE(outcomes[0].ok());
      EXPECT_EQ(outcomes[1].status().message(), "broken");
    });
  }
}

}  // namespace
}  // namespace wcdp
