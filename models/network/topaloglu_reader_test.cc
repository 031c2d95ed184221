#include "models/network/topaloglu_reader.h"

#include <string>

#include "absl/strings/str_replace.h"
#include "models/common/testing.h"

namespace wcdp {
namespace {

constexpr char kInstance[] = R"(# periods
2

2
1 0 3
0 2 4
2
1 0 0 10.0
1 2 1 55.5
0 [ 1 0 0 ] 0.5 [ 1 2 1 ] 0.25
1 [ 1 2 1 ] 1.0 [ 1 0 0 ] 1e-16
)";

TEST(TopalogluReader, ReadsEitherLineEndingAndTabsOrSpaces) {
  const auto expected = Parse<Network>(R"pb(
    capacities: [ 3, 4 ]
    itineraries { fare: 10 legs: 0 }
    itineraries {
      fare: 55.5
      legs: [ 0, 1 ]
    }
    periods { probabilities: [ 0.5, 0.25 ] }
    periods { probabilities: [ 1e-16, 1 ] })pb");
  for (const std::string& text :
       {std::string(kInstance),
        absl::StrReplaceAll(kInstance, {{"\n", "\r\n"}, {" ", "\t"}})}) {
    EXPECT_TRUE(IsTopalogluInstance(text));
    EXPECT_EQ(Must(ParseTopalogluInstance(text)).DebugString(),
              expected.DebugString());
  }
  EXPECT_FALSE(IsTopalogluInstance("# 1\ndiscount: 0.9"));
}

TEST(TopalogluReader, NamesTheLine) {
  const auto with = [](const std::string& from, const std::string& to) {
    return ParseTopalogluInstance(absl::StrReplaceAll(kInstance, {{from, to}}))
        .status();
  };
  ExpectError(with("1 0 3", "1 0 -3"), "line 5: the capacity is '-3'");
  ExpectError(with("0 2 4", "0 3 4"), "line 9: there is no leg from 0 to 2");
  ExpectError(with("55.5", "55,5"), "line 9: the fare is '55,5'");
  ExpectError(with("0.25", "0.75"), "line 10: the probabilities sum to 1.25");
  ExpectError(with("[ 1 0 0 ] 1e-16", "[ 1 2 1 ] 0"),
              "line 11: the itinerary [ 1 2 1 ] is repeated");
  ExpectError(with(" [ 1 0 0 ] 1e-16", ""), "line 11: expected period 1");
  ExpectError(with("periods\n2", "periods\n3"),
              "the file ends before period 2");
  ExpectError(with("periods\n2", "periods\n1"), "line 11: more follows");
}

}  // namespace
}  // namespace wcdp
