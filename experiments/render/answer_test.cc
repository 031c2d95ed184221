#include "experiments/render/answer.h"

#include <string>

#include "models/common/testing.h"

namespace wcdp {
namespace {

std::string LastNote(const std::string& row) {
  return SolveSheet(Parse<ResultTable>("rows { " + row + " }"), /*text=*/true)
      .notes.back();
}

TEST(SolveSheet, EndsWithTheAnswer) {
  const std::string policy =
      "estimates { method: 'mine' kind: LOWER_BOUND value: 2 samples: 9 } ";
  const std::string bound =
      "estimates { method: 'top' kind: UPPER_BOUND value: 2.0001234 } ";
  const std::string gaps =
      "gaps { method: 'gap' policy: 'mine' bound: 'top' value: 0.0001234 "
      "samples: 9 interval_high: 0.0002 } gaps { method: 'gap1_percent' "
      "policy: 'mine' bound: 'top' value: 0.00617 }";
  EXPECT_EQ(LastNote(policy + bound + gaps),
            "The best policy here, mine, is worth about 2.0000, and no policy "
            "can add more than about 0.0001234, or 0.006170% (the 95% interval "
            "ends at 0.0002000).");
  EXPECT_EQ(LastNote(policy),
            "mine is worth about 2.0000; no bound was computed.");
  EXPECT_THAT(LastNote(bound),
              testing::StartsWith("No policy is worth more than 2.0001"));
  EXPECT_THAT(LastNote(policy + bound + gaps + " warnings: 'a'"),
              testing::StartsWith("There is no answer"));
}

}  // namespace

}  // namespace wcdp
