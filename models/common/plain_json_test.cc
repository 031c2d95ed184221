#include "models/common/plain_json.h"

#include <cmath>
#include <string>

#include "absl/strings/str_format.h"
#include "google/protobuf/util/json_util.h"
#include "models/common/random.h"
#include "models/common/testing.h"
#include "models/finite/problem.pb.h"

namespace wcdp {
namespace {

// Whether it reads the text, which it must then read as protobuf does.
bool ReadsAsProtobuf(const std::string& text) {
  Problem quick, expected;
  quick.set_name("stale");
  if (!ReadPlainJson(text, &quick)) return false;
  google::protobuf::util::JsonParseOptions options;
  options.case_insensitive_enum_parsing = true;
  EXPECT_TRUE(
      google::protobuf::util::JsonStringToMessage(text, &expected, options)
          .ok())
      << text;
  EXPECT_EQ(quick.SerializeAsString(), expected.SerializeAsString()) << text;
  return true;
}

TEST(ReadPlainJson, ReadsEveryKindOfFieldOfAProblem) {
  EXPECT_TRUE(ReadsAsProtobuf(R"({
    "name": "caf\u00e9 \"\ud83d\ude00\"", "horizon": 2, "discount": 1,
    "constraints": [{"sense": "exactly", "budgetByPeriod": [-0, -0.0, 1E+2]}],
    "projects": [{}, {"initial_state": 0, "states": [{"actions": [
      {"reward": "-Infinity", "usage": [], "next": [1], "next_states": [0]}]}]}]
  })"));
}

TEST(ReadPlainJson, ReadsNumbersOfEverySizeToTheBit) {
  for (int i = 0; i < 3000; ++i) {
    const RandomStream draws(i);
    const double number = std::ldexp(
        draws.Normal(0), static_cast<int>(2090 * draws.Uniform(9)) - 1074);
    EXPECT_TRUE(ReadsAsProtobuf(
        absl::StrFormat(R"({"discount": %.*e})", i % 25, number)));
  }
}

TEST(ReadPlainJson, LeavesAllElseToProtobuf) {
  for (const std::string field :
       {R"("horizon": 1.5)", R"("horizon": 2147483648)", R"("horizon": "3")",
        R"("discount": 9007199254740993)", R"("discount": 1e999)",
        R"("discount": "0.5")", R"("discount": [1])", R"("discount": true)",
        R"("criterion": 1)", R"("criterion": "best")", R"("name": 1)",
        R"("projects": {})", R"("projects": [[]])", R"("projects": [null])",
        R"("Horizon": 1)", R"(horizon: 1)", R"("horizon": 1,)",
        R"("horizon": 1} {)"}) {
    EXPECT_FALSE(ReadsAsProtobuf("{" + field + "}")) << field;
  }
}

}  // namespace
}  // namespace wcdp
