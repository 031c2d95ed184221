#ifndef WCDP_EXPERIMENTS_COMPARE_PUBLISHED_TABLE_H_
#define WCDP_EXPERIMENTS_COMPARE_PUBLISHED_TABLE_H_

#include <map>
#include <optional>
#include <string>

#include "absl/status/statusor.h"

namespace wcdp {

struct PrintedValue {
  std::string text;
  double value = 0;
  // One in the last digit printed.
  double unit = 0;
  std::optional<double> standard_error;
};

// By case, then by column.
using PublishedTable =
    std::map<std::string, std::map<std::string, PrintedValue>>;

// Reads the CSV form that Published.file describes. Errors name the line.
absl::StatusOr<PublishedTable> ParsePublishedTable(const std::string& text);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_COMPARE_PUBLISHED_TABLE_H_
