#ifndef WCDP_EXPERIMENTS_ROWS_H_
#define WCDP_EXPERIMENTS_ROWS_H_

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
