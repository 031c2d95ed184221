#include "experiments/compare/verdicts.h"

#include <cmath>

#include "absl/algorithm/container.h"
#include "experiments/rows.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

// Gaps are printed without errors, so theirs follow from their columns'.
double PrintedGapError(const PrintedRow& row, const Estimate& gap,
                       bool distance, double value) {
  if (!row.contains(gap.policy()) || !row.contains(gap.bound())) return 0;
  const PrintedValue& policy = row.at(gap.policy());
  const double policy_error = policy.standard_error.value_or(0);
  const double bound_error = row.at(gap.bound()).standard_error.value_or(0);
  if (!gap.has_baseline()) {
    const double size =
        gap.over_bound() ? row.at(gap.bound()).value : policy.value;
    return std::hypot(policy_error, bound_error) *
           (distance ? 1 : 100 / std::abs(size));
  }
  if (!row.contains(gap.baseline())) return 0;
  return std::hypot(100 * bound_error, value * policy_error) /
         std::abs(row.at(gap.baseline()).value - policy.value);
}

double PrintedError(const Published& published, const PrintedRow& row,
                    const Row& ours, const Estimate& estimate) {
  const PrintedValue& printed = row.at(estimate.method());
  if (printed.standard_error) return *printed.standard_error;
  if (estimate.has_policy())
    return PrintedGapError(row, estimate, IsDistance(ours, estimate),
                           printed.value);
  return published.has_policy_paths()
             ? estimate.path_deviation() / std::sqrt(published.policy_paths())
             : 0;
}

// Whether moving from the printed value to ours narrows the bracket.
bool IsTighter(const Estimate& estimate, double difference) {
  if (estimate.has_policy()) return (difference > 0) == estimate.has_baseline();
  if (!estimate.has_kind() || estimate.kind() == Estimate::EXACT) return false;
  return (difference > 0) == (estimate.kind() == Estimate::LOWER_BOUND);
}

void Compare(const Published& published, const PrintedRow& printed_row,
             const Row& row, Estimate* estimate) {
  const PrintedValue& printed = printed_row.at(estimate->method());
  Comparison& comparison = *estimate->mutable_comparison();
  comparison.set_printed(printed.text);
  comparison.set_published(printed.value);
  comparison.set_published_error(
      PrintedError(published, printed_row, row, *estimate));

  const bool lost = published.instances() == Published::LOST;
  if (absl::c_linear_search(published.inputs(), estimate->method())) {
    comparison.set_verdict(INPUT);
  } else if (lost && !estimate->has_instance_deviation()) {
    comparison.set_verdict(UNTESTED);
    comparison.set_reason(
        "The paper's instance is lost, and one instance of ours gives no "
        "spread to test it against.");
  } else {
    const double ours = lost ? estimate->instance_deviation() *
                                   std::sqrt(1 + 1.0 / row.instances())
                             : estimate->standard_error();
    const double critical = CriticalValue(
        kVerdictConfidence, lost ? row.instances() : estimate->samples());
    comparison.set_tolerance(
        printed.unit / 2 +
        critical * std::hypot(ours, comparison.published_error()));
    // A truncated value stands for the middle of the unit beyond it.
    const double meant =
        printed.value + (published.truncated()
                             ? std::copysign(printed.unit / 2, printed.value)
                             : 0);
    const double difference = estimate->value() - meant;
    // The last factor keeps an exact tie, such as 0.5 printed as 1, a match.
    comparison.set_verdict(
        std::abs(difference) <= comparison.tolerance() * (1 + 1e-6) ? MATCHED
        : IsTighter(*estimate, difference)                          ? TIGHTER
                                                                    : DIFFERS);
  }
  for (const Published::Reason& reason : published.reasons()) {
    if (reason.verdict() == comparison.verdict() &&
        absl::c_linear_search(reason.columns(), estimate->method()) &&
        (reason.cases().empty() ||
         absl::c_linear_search(reason.cases(), row.case_()))) {
      comparison.set_reason(reason.text());
      return;
    }
  }
}

}  // namespace

void Judge(const Published& published, const PublishedTable& table, Row* row) {
  const auto printed = table.find(row->case_());
  if (printed == table.end()) return;
  for (auto* list : {row->mutable_estimates(), row->mutable_gaps(),
                     row->mutable_diagnostics()}) {
    for (Estimate& estimate : *list) {
      if (printed->second.contains(estimate.method()))
        Compare(published, printed->second, *row, &estimate);
    }
  }
}

}  // namespace wcdp
