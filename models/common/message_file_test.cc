#include "models/common/message_file.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <filesystem>
#include <string>

#include "models/common/testing.h"
#include "models/common/text_file.h"
#include "models/finite/problem.pb.h"

namespace wcdp {
namespace {

using namespace std::string_literals;

TEST(DecodeText, ReadsTextAsPeopleSaveIt) {
  for (const std::string& bytes :
       {"a\n\xC3\xA9"s,
        "\xEF\xBB\xBF"
        "a\r\n\xC3\xA9"s,
        "a\r\xC3\xA9"s,
        "\xFF\xFE"
        "a\0\r\0\n\0\xE9\0"s,
        "\xFE\xFF\0a\0\n\0\xE9"s, "a\0\n\0\xE9\0"s, "\0a\0\n\0\xE9"s}) {
    EXPECT_EQ(Must(DecodeText(bytes)), "a\n\xC3\xA9");
  }
  ExpectError(DecodeText("a\nb\ncaf\xE9 x").status(),
              "line 3: not valid UTF-8");
  ExpectError(DecodeText("PK\3\4\0\0"s).status(), "not a text file");
}

TEST(ParseMessage, TakesEitherSyntaxAndAnyCaseOfEnum) {
  for (const std::string text :
       {"constraints { name: 'sense: x' sense: at_least } # sense: y",
        R"( {"constraints": [{"name": "sense: x", "sense": "At_Least"}]})"}) {
    Problem problem;
    ASSERT_TRUE(ParseMessage(text, &problem).ok()) << text;
    EXPECT_EQ(problem.constraints(0).sense(), Problem::Constraint::AT_LEAST);
    EXPECT_EQ(problem.constraints(0).name(), "sense: x");
  }
}

TEST(ParseMessage, NamesWhatIsWrong) {
  Problem problem;
  ExpectError(ParseMessage("name: 'a'\ndiscont: 1", &problem), "line 2");
  ExpectError(ParseMessage(R"({"projects": [{"copys": 1}]})", &problem),
              "copys");
  ExpectError(ParseMessage("{\"discount\": 0.5,\n\"discount\": 0.9}", &problem),
              "line 2: \"discount\" is given twice");
  ExpectError(ParseMessage(R"({"name": "null", "horizon": null})", &problem),
              "\"horizon\" has a null");
  ExpectError(ParseMessage(" \n", &problem), "empty");
  ExpectError(ParseMessage("novelty: 1 format_version: 2", &problem),
              "newer release");
  ExpectError(ParseMessage(R"({"novelty": 1, "format_version": 2})", &problem),
              "newer release");
}

TEST(WriteFileAtomically, LeavesTheOldFileWholeWhenSpaceRunsOut) {
  const std::string folder = testing::TempDir() + "/atomic";
  ASSERT_TRUE(WriteFileAtomically(folder + "/table", "old").ok());
  std::signal(SIGXFSZ, SIG_IGN);
  rlimit before;
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit tiny = {10, before.rlim_max};
  setrlimit(RLIMIT_FSIZE, &tiny);
  const absl::Status status =
      WriteFileAtomically(folder + "/table", std::string(100, 'x'));
  setrlimit(RLIMIT_FSIZE, &before);
  ExpectError(status, "cannot write", absl::StatusCode::kUnavailable);
  EXPECT_EQ(Must(ReadBytes(folder + "/table")), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);
}

TEST(ParseMessage, RefusesAKeyRepeatedInAnySpelling) {
  Problem problem;
  for (const std::string text :
       {R"({"projects": [{"initial_state": 0, "initialState": 1}]})",
        R"({"discount": 0.5, 'discount': 0.9})",
        R"({"discount": 0.5, discount: 0.9})",
        R"({"discount": 0.5, "\u0064iscount": 0.9})"}) {
    ExpectError(ParseMessage(text, &problem), "is given twice");
  }
}

TEST(ParseMessage, ReadsLeadingZerosAsDecimal) {
  Problem problem;
  ASSERT_TRUE(
      ParseMessage("name: '007' discount: 0.05 projects { copies: 010 states { "
                   "actions { usage: [-010, 1e-02, 00.5, 0] } } }",
                   &problem)
          .ok());
  EXPECT_EQ(problem.name(), "007");
  EXPECT_EQ(problem.discount(), 0.05);
  EXPECT_EQ(problem.projects(0).copies(), 10);
  EXPECT_THAT(problem.projects(0).states(0).actions(0).usage(),
              testing::ElementsAre(-10, 0.01, 0.5, 0));
}

TEST(ParseMessage, ReadsLeadingZerosAsDecimalInJsonToo) {
  Problem problem;
  ASSERT_TRUE(
      ParseMessage(
          R"({"name": "007", "discount": 00.05, "projects": [{"copies": 010, "states": [
      {"actions": [{"reward": -010, "usage": [010, -010, 1e-02, 100, 0.001, 0]}]}]}]})",
          &problem)
          .ok());
  EXPECT_EQ(problem.name(), "007");
  EXPECT_EQ(problem.discount(), 0.05);
  EXPECT_EQ(problem.projects(0).copies(), 10);
  const Problem::Action& action = problem.projects(0).states(0).actions(0);
  EXPECT_EQ(action.reward(), -10);
  EXPECT_THAT(action.usage(),
              testing::ElementsAre(10, -10, 0.01, 100, 0.001, 0));
}

TEST(ParseMessage, ReadsInfinityAsPythonWritesIt) {
  Problem problem;
  ASSERT_TRUE(
      ParseMessage(
          R"({"name": "Infinity", "constraints": [{"budget_by_period": [-Infinity, Infinity, "-Infinity"]}]})",
          &problem)
          .ok());
  EXPECT_EQ(problem.name(), "Infinity");
  EXPECT_THAT(problem.constraints(0).budget_by_period(),
              testing::ElementsAre(-HUGE_VAL, HUGE_VAL, -HUGE_VAL));
}

TEST(WriteFileAtomically, LeavesNothingBehindIfItIsKilled) {
  const std::string folder = testing::TempDir() + "/killed";
  const auto write_past_a_limit = [&] {
    const rlimit limit{10, 10};
    setrlimit(RLIMIT_FSIZE, &limit);
    std::signal(SIGXFSZ, SIG_DFL);
    WriteFileAtomically(folder + "/table", std::string(100, 'x')).IgnoreError();
  };
  EXPECT_EXIT(write_past_a_limit(), testing::KilledBySignal(SIGXFSZ), "");
  const int unnamed = open(folder.c_str(), O_TMPFILE | O_WRONLY, 0600);
  if (unnamed < 0) GTEST_SKIP() << "this file system has no unnamed files";
  close(unnamed);
  EXPECT_TRUE(std::filesystem::is_empty(folder));
}

TEST(WriteFileAtomically, KeepsLinksAndPermissions) {
  namespace fs = std::filesystem;
  const std::string folder = testing::TempDir() + "/linked";
  ASSERT_TRUE(WriteFileAtomically(folder + "/table", "old").ok());
  const fs::perms mine = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder + "/table", mine);
  fs::create_symlink("table", folder + "/link");
  ASSERT_TRUE(WriteFileAtomically(folder + "/link", "new").ok());
  EXPECT_TRUE(fs::is_symlink(folder + "/link"));
  EXPECT_EQ(Must(ReadBytes(folder + "/table")), "new");
  EXPECT_EQ(fs::status(folder + "/table").permissions(), mine);
  fs::create_symlink("loop", folder + "/loop");
  ExpectError(WriteFileAtomically(folder + "/loop", ""), "symbolic links",
              absl::StatusCode::kUnavailable);
}

}  // namespace
}  // namespace wcdp
