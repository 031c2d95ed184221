#include "models/finite/long_rows.h"

#include <algorithm>
#include <atomic>
#include <limits>
#include <numeric>

#include "Eigen/Core"
#include "absl/algorithm/container.h"
#include "models/common/huge_pages.h"

namespace wcdp {
namespace {

// The C library hands a block of so many bytes straight back to the system, and
// fresh pages cost more than the copy. So the last one is kept for the next
// problem of its size, as other allocators do. The system may still take its
// pages.
constexpr size_t kLeastKeptBytes = 32 << 20;
// Its first number is its size.
std::atomic<double*> spare_block = nullptr;

double* TakeBlock(size_t size) {
  if (size * sizeof(double) >= kLeastKeptBytes) {
    double* const spare = spare_block.exchange(nullptr);
    if (spare != nullptr && spare[0] == static_cast<double>(size)) return spare;
    delete[] spare;
  }
  double* const block = new double[size];
  AskForHugePages(block, size * sizeof(double));
  return block;
}

}  // namespace

bool NeedsNoDivision(absl::Span<const double> row) {
  if (row.size() < kLongRow) return false;
  // Sums side by side take vectors, and give the same digits on any.
  using Sums = Eigen::Array<double, 8, 1>;
  Sums sums = Sums::Zero(), least = Sums::Ones();
  size_t k = 0;
  for (; k + sums.size() <= row.size(); k += sums.size()) {
    sums += Sums::Map(&row[k]);
    least = least.min(Sums::Map(&row[k]));
  }
  for (; k < row.size(); ++k) {
    sums[0] += row[k];
    least[0] = std::min(least[0], row[k]);
  }
  const double roundings =
      (std::accumulate(sums.begin(), sums.end(), 0.0) - 1) /
      (2 * std::numeric_limits<double>::epsilon());
  return least.minCoeff() > 0 &&
         roundings * roundings <= static_cast<double>(row.size());
}

CopiedRows::CopiedRows(absl::Span<const double> numbers, size_t row_length)
    : numbers_(TakeBlock(numbers.size())),
      size_(numbers.size()),
      shared_length_(row_length) {
  size_t done = 0;
  for (; shared_length_ > 0 && done < numbers.size(); done += row_length) {
    const absl::Span<const double> row = numbers.subspan(done, row_length);
    absl::c_copy(row, &numbers_[done]);
    if (!NeedsNoDivision({data() + done, row.size()})) shared_length_ = 0;
  }
  if (done < numbers.size())
    absl::c_copy(numbers.subspan(done), &numbers_[done]);
}

CopiedRows::~CopiedRows() {
  if (size_ * sizeof(double) < kLeastKeptBytes) return;
  numbers_[0] = static_cast<double>(size_);
  AdviseOnWholePages(&numbers_[1], (size_ - 1) * sizeof(double), MADV_FREE);
  delete[] spare_block.exchange(numbers_.release());
}

}  // namespace wcdp
