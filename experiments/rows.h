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

// The three results of a gap: see Experiment.Gap.
struct GapNames {
  explicit GapNames(const Experiment::Gap& gap)
      : absolute("gap" + gap.suffix()),
        first((gap.over_bound() ? "loss_percent" : "gap1_percent") +
              gap.suffix()),
        second("gap2_percent" + gap.suffix()) {}

  std::string absolute, first, second;
};

// Added to the suffix of a policy's gap, for its distance to our best policy.
inline constexpr char kShortfallSuffix[] = "_to_best";

// In a ranking: on each instance, the policy that the row's gap starts from.
inline constexpr char kBestOfOurs[] = "best_of_wcdp";

// The gap from an entrant to our best bound, or else to our best policy.
inline Experiment::Gap GapOfEntrant(const std::string& name, bool shortfall) {
  Experiment::Gap gap;
  gap.set_suffix("_" + name + (shortfall ? kShortfallSuffix : ""));
  return gap;
}

// Whether one of a row's gaps is a distance, and not one of the percentages
// that come with a distance.
inline bool IsDistance(const Row& row, const Estimate& gap) {
  const size_t stem = GapNames(Experiment::Gap()).absolute.size();
  // A distance is listed before its percentages.
  std::string relative;
  for (const Estimate& other : row.gaps()) {
    const bool distance = !other.has_baseline() && !other.over_bound() &&
                          other.method() != relative;
    if (other.method() == gap.method()) return distance;
    if (!distance || other.method().size() < stem) continue;
    Experiment::Gap definition;
    definition.set_suffix(other.method().substr(stem));
    relative = GapNames(definition).first;
  }
  return false;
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
