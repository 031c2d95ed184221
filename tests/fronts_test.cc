// The command and the C++ interface agree digit for digit.

#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "api/wcdp.h"
#include "experiments/rows.h"
#include "models/common/message_file.h"
#include "models/common/testing.h"
#include "models/common/text_file.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

std::string Temporary(const std::string& name) {
  return testing::TempDir() + "/" + name;
}

template <typename Message>
Message Command(const std::string& words) {
  const std::string out = Temporary("out.json");
  EXPECT_EQ(
      std::system(("cli/wcdp " + words + " --format=json >" + out).c_str()), 0)
      << words;
  Message message;
  EXPECT_TRUE(ReadMessage(out, &message).ok());
  return message;
}

void ExpectSame(const Interval& ours, const Estimate& theirs) {
  SCOPED_TRACE(theirs.method());
  EXPECT_EQ(ours.value, theirs.value());
  EXPECT_EQ(ours.standard_error, theirs.standard_error());
  EXPECT_EQ(ours.note, theirs.note());
  if (theirs.samples() == 0) return;
  EXPECT_EQ(ours.low, theirs.interval_low());
  EXPECT_EQ(ours.high, theirs.interval_high());
}

void ExpectSame(const SolveResult& result, const std::string& words) {
  SCOPED_TRACE(words);
  const Row row = Command<ResultTable>("solve " + words).rows(0);
  ASSERT_EQ(result.methods.size(), row.estimates_size());
  EXPECT_EQ(result.skipped.size(), row.skipped_size());
  for (int i = 0; i < row.estimates_size(); ++i)
    ExpectSame(result.methods[i].estimate, row.estimates(i));
  EXPECT_EQ(result.best_policy, row.gaps(0).policy());
  EXPECT_EQ(result.best_bound, row.gaps(0).bound());
  ExpectSame(result.gap.value_or(Interval()), row.gaps(0));
  ExpectSame(result.gap_percent.value_or(Interval()), row.gaps(1));
}

class Fronts : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_TRUE(WriteFileAtomically(path, ToJson(problem)).ok());
  }

  // Too large for exact.
  const Problem problem = SmallBandit(1, 12, 5, 0.8, 3);
  const std::string path = Temporary("bandit.json");
  const Settings brief = Parse<Settings>("effort: 0.1");
};

TEST_F(Fronts, SolveAlike) {
  ExpectSame(Must(Solve(problem, {.settings = brief})), path + " --effort=0.1");
  ExpectSame(
      Must(Solve(problem, {.seed = 7,
                           .methods = {"myopic_policy", "information_practical",
                                       "greedy_policy"},
                           .settings = Parse<Settings>("scenarios: 30"),
                           .threads = 1})),
      path +
          " --seed=7 --scenarios=30 "
          "--methods=myopic_policy,information_practical,greedy_policy");
  for (const std::string file :
       {"examples/pumps.json", "examples/three_arms.json"})
    ExpectSame(Must(Solve(Must(ReadProblem(file)))), file);
  const std::string network = "tests/fuzz_seeds/instance.txt";
  ExpectSame(Must(Solve(Must(ReadNetwork(network)))), network);
}

TEST_F(Fronts, SaveTheSamePolicy) {
  const std::string file = Temporary("policy");
  Command<SavedPolicy::Bracket>("policy " + path +
                                " --seed=3 --effort=0.1 --out=" + file);
  const SavedPolicy ours =
      Must(Must(Solve(problem, {.seed = 3, .settings = brief})).policy);
  EXPECT_EQ(Must(ReadTextFile(file)), ToTextFormat(ours));
  const Decision decision = Must(
      Must(Agent::Create(ours)).Act(0, {0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1}));
  EXPECT_EQ(ToJson(Command<Decision>("act " + file +
                                     " --states=0,1,2,3,4,0,1,2,3,4,0,1")),
            ToJson(decision));
}

// On the same scenarios, the saved policy must repeat the very samples.
TEST_F(Fronts, ASavedPolicysSimulatedValueIsTheOneReported) {
  const std::string file = Temporary("policy.pb");
  const std::string flags =
      " --seed=5 --scenarios=40 --methods=lagrangian,information_practical,";
  for (const std::string method : {"greedy_policy", "whittle_policy"}) {
    const auto bracket = Command<SavedPolicy::Bracket>(
        absl::StrCat("policy ", path, flags, method, " --out=", file));
    const Agent agent = Must(Agent::Create(Must(ReadPolicy(file))));
    const PolicyStarter start = [&](uint64_t) -> PolicyFunction {
      return [own = agent](int period, const std::vector<int>& states) mutable {
        const Decision decision = Must(own.Act(period, states));
        return std::vector<int>(decision.actions().begin(),
                                decision.actions().end());
      };
    };
    const Assessment assessment = Must(AssessPolicyWithMemory(
        problem, start,
        {.seed = 5, .settings = Parse<Settings>("scenarios: 40")}));
    EXPECT_EQ(assessment.policy.value, bracket.policy().value());
    const Row row =
        Command<ResultTable>(absl::StrCat("solve ", path, flags, method))
            .rows(0);
    ExpectSame(assessment.policy, *FindNumber(row, method));
    ExpectSame(assessment.information_practical,
               *FindNumber(row, "information_practical"));
    ExpectSame(assessment.gap, row.gaps(0));
  }
}

}  // namespace

}  // namespace wcdp
