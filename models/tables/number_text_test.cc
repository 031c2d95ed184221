#include "models/tables/number_text.h"

#include "gtest/gtest.h"

namespace wcdp {
namespace {

std::optional<double> WithPoint(absl::string_view text) {
  return ParseShownNumber(text, DecimalMark::kPoint);
}
std::optional<double> WithComma(absl::string_view text) {
  return ParseShownNumber(text, DecimalMark::kComma);
}

TEST(ShownNumber, TakesWhatSpreadsheetsShow) {
  for (const char* text :
       {"12400", "12,400", "$12,400", "$ 12,400.00", "12 400", "12\u00A0400 €",
        "12'400", "1.24E+04", "+12400."})
    EXPECT_EQ(WithPoint(text), 12400) << text;
  for (const char* text :
       {"12400", "12.400", "12.400,00 €", "12\u202F400", "1,24e4"})
    EXPECT_EQ(WithComma(text), 12400) << text;
  for (const char* text : {"-60,000", "-$60,000", "$-60,000", "(60,000)",
                           "($60,000)", "$ (60,000)", "\u221260000"})
    EXPECT_EQ(WithPoint(text), -60000) << text;
  EXPECT_EQ(WithPoint("$ -"), 0);
}

TEST(ShownNumber, APercentageIsItsDecimalToTheLastBit) {
  EXPECT_EQ(WithPoint("7%"), 0.07);
  EXPECT_EQ(WithPoint("91.9 %"), 0.919);
  EXPECT_EQ(WithComma("0,7%"), 0.007);
}

TEST(ShownNumber, RefusesAllElse) {
  for (const char* text :
       {"",      "$",        "%",         ".",    "()",    "12,40",
        "0,400", "1234,567", "1,234 567", ",400", "1.2.3", "--1",
        "(-1)",  "$7%",      "12k",       "1e",   "1e+-2", "1e99999",
        "nan",   "inf",      "0x10",      "#N/A", "1/2"})
    EXPECT_EQ(WithPoint(text), std::nullopt) << text;
  EXPECT_EQ(WithComma("0.919"), std::nullopt);
}

}  // namespace
}  // namespace wcdp
