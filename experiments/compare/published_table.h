#ifndef WCDP_EXPERIMENTS_COMPARE_PUBLISHED_TABLE_H_
#define WCDP_EXPERIMENTS_COMPARE_PUBLISHED_TABLE_H_

#include <map>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/ascii.h"

namespace wcdp {

struct PrintedValue {
  std::string text;
  double value = 0;
  // One in the last digit printed.
  double unit = 0;
  std::optional<double> standard_error;
};

struct IgnoringCase {
  bool operator()(const std::string& a, const std::string& b) const {
    return absl::AsciiStrToLower(a) < absl::AsciiStrToLower(b);
  }
};

// By column.
using PrintedRow = std::map<std::string, PrintedValue, IgnoringCase>;
// By case.
using PublishedTable = std::map<std::string, PrintedRow>;

// Reads the CSV form that Published.file describes. Errors name the line.
absl::StatusOr<PublishedTable> ParsePublishedTable(const std::string& text);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_COMPARE_PUBLISHED_TABLE_H_
