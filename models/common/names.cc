#include "models/common/names.h"

#include <algorithm>
#include <clocale>
#include <cwctype>
#include <iterator>
#include <limits>
#include <numeric>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "boost/locale/utf.hpp"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

// Of a name in an error, and of the part that is searched for a slip.
constexpr size_t kLongestShown = 80;

std::string FoldCase(absl::string_view name) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  // Not the user's, so that a problem reads alike everywhere.
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  name = TrimBlanks(name);
  std::string folded;
  for (const auto* next = name.begin(); next != name.end();) {
    const boost::locale::utf::code_point letter =
        Utf8::decode(next, name.end());
    if (unicode == nullptr || !boost::locale::utf::is_valid_codepoint(letter))
      return absl::AsciiStrToLower(name);
    // By way of capitals, since one capital may have two small forms.
    Utf8::encode(towlower_l(towupper_l(letter, unicode), unicode),
                 std::back_inserter(folded));
  }
  return folded;
}

// Levenshtein's.
int EditDistance(absl::string_view one, absl::string_view other) {
  std::vector<int> row(other.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : one) {
    int diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const int best = std::min({row[j] + 1, row[j - 1] + 1,
                                 diagonal + (letter != other[j - 1] ? 1 : 0)});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

}  // namespace

absl::string_view TrimBlanks(absl::string_view text) {
  constexpr absl::string_view kNonBreaking = "\u00A0";
  do {
    text = absl::StripAsciiWhitespace(text);
  } while (absl::ConsumePrefix(&text, kNonBreaking) ||
           absl::ConsumeSuffix(&text, kNonBreaking));
  return text;
}

std::string Quoted(absl::string_view text) {
  size_t length = std::min(text.size(), kLongestShown);
  // Not within a character.
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;
  std::string shown = EscapeInvalidUtf8(text.substr(0, length));
  std::replace_if(shown.begin(), shown.end(), absl::ascii_iscntrl, ' ');
  return absl::StrCat("'", shown, length < text.size() ? "...'" : "'");
}

int Names::Add(absl::string_view name) {
  const auto [entry, added] = numbers_.try_emplace(FoldCase(name), size());
  if (added) names_.emplace_back(TrimBlanks(name));
  return entry->second;
}

std::optional<int> Names::Find(absl::string_view name) const {
  const auto entry = numbers_.find(FoldCase(name));
  if (entry == numbers_.end()) return std::nullopt;
  return entry->second;
}

std::pair<int, int> Names::Nearest(absl::string_view name) const {
  const std::string wanted = FoldCase(name).substr(0, kLongestShown);
  std::pair<int, int> best = {std::numeric_limits<int>::max(), 0};
  for (const auto& [folded, number] : numbers_)
    best = std::min(
        best, {EditDistance(wanted, folded.substr(0, kLongestShown)), number});
  return best;
}

bool Names::IsNear(absl::string_view name) const {
  return Nearest(name).first <= 2;
}

std::string Names::Suggestion(absl::string_view name) const {
  if (names_.empty()) return "";
  return "; the nearest is " + Quoted(names_[Nearest(name).second]);
}

}  // namespace wcdp
