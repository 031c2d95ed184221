#ifndef WCDP_MODELS_FINITE_LONG_ROWS_H_
#define WCDP_MODELS_FINITE_LONG_ROWS_H_

#include <cstddef>
#include <memory>

#include "absl/types/span.h"

namespace wcdp {

inline constexpr size_t kLongRow = 128;

// Whether a row of probabilities is long, is positive throughout, and misses 1
// by no more than the rounding of its sum. Dividing by that sum would mend
// nothing.
bool NeedsNoDivision(absl::Span<const double> row);

// A copy of dense rows, made in one pass that checks them too. If all of them
// need no division, models share the copy.
class CopiedRows {
 public:
  CopiedRows(absl::Span<const double> numbers, size_t row_length);
  ~CopiedRows();

  const double* data() const { return numbers_.get(); }
  bool CanBeShared(size_t row_length) const {
    return row_length == shared_length_;
  }

 private:
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a vector would first fill it with
  // zeros.
  std::unique_ptr<double[]> numbers_;
  size_t size_;
  // 0 if some row needs more.
  size_t shared_length_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_LONG_ROWS_H_
