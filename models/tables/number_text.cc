#include "models/tables/number_text.h"

#include <array>
#include <charconv>
#include <cstdint>
#include <string>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace wcdp {
namespace {

constexpr std::array<absl::string_view, 7> kCurrencies = {"$", "US$", "€",  "£",
                                                          "¥", "₹",   "CHF"};

bool IsDigits(absl::string_view text) {
  return absl::c_all_of(text, absl::ascii_isdigit);
}

// What stands around the digits. Each part may come once.
struct Trimmings {
  // Takes one part off the text, if there is any.
  bool TakeFrom(absl::string_view* text) {
    if (!has_sign && text->size() > 1 && text->front() == '(' &&
        text->back() == ')') {
      *text = text->substr(1, text->size() - 2);
      return negative = has_sign = true;
    }
    if (!has_sign && absl::ConsumePrefix(text, "-"))
      return negative = has_sign = true;
    if (!has_sign && absl::ConsumePrefix(text, "+")) return has_sign = true;
    if (has_unit) return false;
    percent = absl::ConsumeSuffix(text, "%");
    has_unit =
        percent || absl::c_any_of(kCurrencies, [&](absl::string_view sign) {
          return absl::ConsumePrefix(text, sign) ||
                 absl::ConsumeSuffix(text, sign);
        });
    return has_unit;
  }

  bool has_sign = false, negative = false;
  bool has_unit = false, percent = false;
};

// The digits of a whole part, which may be in groups of three.
std::optional<std::string> Ungroup(absl::string_view whole, DecimalMark mark) {
  if (IsDigits(whole)) return std::string(whole);
  const char between = *absl::c_find_if_not(whole, absl::ascii_isdigit);
  if (!absl::StrContains(mark == DecimalMark::kPoint ? ", '" : ". '",
                         between) ||
      whole[0] == '0')
    return std::nullopt;
  std::string digits;
  for (const absl::string_view group : absl::StrSplit(whole, between)) {
    if (!IsDigits(group) || group.size() > 3 ||
        group.size() < (digits.empty() ? 1 : 3))
      return std::nullopt;
    absl::StrAppend(&digits, group);
  }
  return digits;
}

}  // namespace

std::optional<double> ParseShownNumber(absl::string_view text,
                                       DecimalMark mark) {
  // Typeset forms of the space, the apostrophe and the minus sign.
  const std::string plain = absl::StrReplaceAll(text, {{"\u00A0", " "},
                                                       {"\u202F", " "},
                                                       {"\u2019", "'"},
                                                       {"\u2212", "-"},
                                                       {"E", "e"}});
  Trimmings trimmings;
  text = plain;
  do {
    text = absl::StripAsciiWhitespace(text);
  } while (trimmings.TakeFrom(&text));
  if (text.empty())
    return trimmings.negative && absl::StrContains(plain, '-')
               ? std::optional(0.0)
               : std::nullopt;

  int16_t exponent = 0;
  if (const size_t e = text.find('e'); e != absl::string_view::npos) {
    absl::string_view power = text.substr(e + 1);
    if (!absl::StartsWith(power, "+-")) absl::ConsumePrefix(&power, "+");
    const auto [end, error] =
        std::from_chars(power.begin(), power.end(), exponent);
    if (error != std::errc() || end != power.end()) return std::nullopt;
    text = text.substr(0, e);
  }
  const std::pair<absl::string_view, absl::string_view> parts = absl::StrSplit(
      text, absl::MaxSplits(mark == DecimalMark::kPoint ? '.' : ',', 1));
  const std::optional<std::string> whole = Ungroup(parts.first, mark);
  double value = 0;
  // A percentage moves the exponent, so that 7% is 0.07 to the last bit.
  if (!whole || !IsDigits(parts.second) ||
      !absl::SimpleAtod(absl::StrCat(*whole, ".", parts.second, "e",
                                     exponent - (trimmings.percent ? 2 : 0)),
                        &value))
    return std::nullopt;
  return trimmings.negative ? 0 - value : value;
}

}  // namespace wcdp
