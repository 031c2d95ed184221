#ifndef WCDP_EXPERIMENTS_RENDER_DATA_WRITER_H_
#define WCDP_EXPERIMENTS_RENDER_DATA_WRITER_H_

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"

namespace wcdp {

// Writes rows for a program to read: CSV with a header, or a JSON list with an
// object for each row.
class DataWriter {
 public:
  // A number that is not finite is left empty, or null.
  using Cell = std::variant<int, double, std::string>;
  enum class Format { kCsv, kJson };

  // With 17 digits, numbers are written as briefly as will read back exactly.
  DataWriter(Format format, std::vector<std::string> columns, int digits = 17);

  void Add(const std::vector<Cell>& row);

  // ResourceExhausted if there was too much.
  absl::StatusOr<std::string> Finish() const;

 private:
  std::string Write(const Cell& cell) const;

  const bool json_;
  const int digits_;
  // As they start each of a JSON row's members.
  std::vector<std::string> keys_;
  std::string text_;
  int64_t rows_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_DATA_WRITER_H_
