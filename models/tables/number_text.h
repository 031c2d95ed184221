#ifndef WCDP_MODELS_TABLES_NUMBER_TEXT_H_
#define WCDP_MODELS_TABLES_NUMBER_TEXT_H_

#include <optional>

#include "absl/strings/string_view.h"

namespace wcdp {

// The character between a number's whole part and its fraction.
enum class DecimalMark { kPoint, kComma };

// Reads a number as a spreadsheet shows it: with groups of three digits, a
// currency sign, a percent sign or an exponent. As in accounts, parentheses
// make it negative, and a lone dash is 0. Nothing if it is no number with this
// mark.
std::optional<double> ParseShownNumber(absl::string_view text,
                                       DecimalMark mark);

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_NUMBER_TEXT_H_
