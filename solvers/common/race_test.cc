#include "solvers/common/race.h"

#include <string>
#include <vector>

#include "models/common/testing.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// It needs `needed` operations in all, and goes on from where it stopped.
Racer Plodder(char name, double forecast, double needed, std::string* log) {
  return {forecast, [=, spent = 0.0](Turn turn) mutable {
            *log += name;
            const double work = std::min(turn.work, needed - spent);
            CountWork(work);
            spent += work;
            return TurnEnd{spent == needed, spent};
          }};
}

TEST(Race, TheFavouriteGivesWayOnceItHasSpentTheNextOnesForecast) {
  std::string log;
  const Limits limits;
  EXPECT_TRUE(Must(
      RunRace({Plodder('a', 9e8, 9e8, &log), Plodder('b', 1e7, 1e15, &log)},
              HUGE_VAL)));
  EXPECT_EQ(log, "ba");
  EXPECT_EQ(limits.work(), 18e8);
}

TEST(Race, OneWithATrueForecastRunsAlone) {
  std::string log;
  EXPECT_TRUE(Must(RunRace(
      {Plodder('a', 9e8, 1e7, &log), Plodder('b', 1e8, 1e8, &log)}, HUGE_VAL)));
  EXPECT_EQ(log, "b");
}

TEST(Race, EndsAtTheWorkLimitOrWhenAllAreOut) {
  std::string log;
  const Limits limits;
  EXPECT_FALSE(Must(RunRace(
      {Plodder('a', 1e7, 1e15, &log), Plodder('b', 2e7, 1e15, &log)}, 1e9)));
  EXPECT_EQ(limits.work(), 1e9);
  EXPECT_FALSE(Must(RunRace(
      {{1, [](Turn) { return TurnEnd(); }}, Plodder('c', HUGE_VAL, 1, &log)},
      HUGE_VAL)));
  EXPECT_THAT(log, testing::Not(testing::HasSubstr("c")));
}

TEST(Race, AnErrorEndsIt) {
  std::string log;
  EXPECT_EQ(RunRace({{1, [](Turn) { return absl::InternalError("broken"); }},
                     Plodder('a', 2, 1, &log)},
                    HUGE_VAL)
                .status()
                .message(),
            "broken");
  EXPECT_EQ(log, "");
}

}  // namespace
}  // namespace wcdp
