#ifndef WCDP_EXPERIMENTS_ROWS_H_
#define WCDP_EXPERIMENTS_ROWS_H_

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "experiments/result.pb.h"

namespace wcdp {

// A row's estimates, diagnostics and gaps, in that order.
inline std::vector<const Estimate*> NumbersOf(const Row& row) {
  std::vector<const Estimate*> numbers;
  for (const auto* list : {&row.estimates(), &row.diagnostics(), &row.gaps()}) {
    for (const Estimate& estimate : *list) numbers.push_back(&estimate);
  }
  return numbers;
}

// The largest of a row's estimates in size, or 1 if all are 0. It tells values
// in small units from rounding.
inline double SizeOf(const Row& row) {
  double size = 0;
  for (const Estimate* estimate : NumbersOf(row)) {
    if (!estimate->has_policy())
      size = std::max(size, std::abs(estimate->value()));
  }
  return size > 0 ? size : 1;
}

// Each returns null if there is none.
inline const Estimate* FindNumber(const Row& row, const std::string& method) {
  for (const Estimate* estimate : NumbersOf(row)) {
    if (estimate->method() == method) return estimate;
  }
  return nullptr;
}

inline const Row* FindRow(const ResultTable& table, const std::string& name) {
  for (const Row& row : table.rows()) {
    if (row.case_() == name) return &row;
  }
  return nullptr;
}

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_ROWS_H_
