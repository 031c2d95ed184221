#include "experiments/render/answer.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "experiments/render/result_sheet.h"
#include "experiments/rows.h"
#include "solvers/solver_options.h"

namespace wcdp {
namespace {

SavedPolicy::Number ToNumber(const Estimate& estimate) {
  SavedPolicy::Number number;
  number.set_method(estimate.method());
  number.set_value(estimate.value());
  number.set_interval_high(estimate.interval_high());
  number.set_samples(estimate.samples());
  return number;
}

// With no gap to go by: the optimum, or else the least bound, or else the
// highest policy.
std::string PartialAnswer(const Row& row) {
  for (const auto kind :
       {Estimate::EXACT, Estimate::UPPER_BOUND, Estimate::LOWER_BOUND}) {
    const Estimate* best = nullptr;
    for (const Estimate& estimate : row.estimates()) {
      if (estimate.kind() == kind &&
          (best == nullptr || (estimate.value() < best->value()) ==
                                  (kind == Estimate::UPPER_BOUND)))
        best = &estimate;
    }
    if (best == nullptr) continue;
    const std::string value =
        absl::StrCat(best->samples() > 0 ? "about " : "",
                     FormatSignificant(best->value(), SizeOf(row)));
    if (kind == Estimate::EXACT)
      return absl::StrCat("The optimal value is ", value, ".");
    if (kind == Estimate::UPPER_BOUND)
      return absl::StrCat("No policy is worth more than ", value,
                          ", and no policy gave a lower bound.");
    return absl::StrCat(best->method(), " is worth ", value,
                        "; no bound was computed.");
  }
  return "No method gave a bound or the value of a feasible policy.";
}

std::string AnswerOf(const Row& row) {
  if (!row.warnings().empty())
    return "There is no answer, since some lines contradict each other.";
  const GapNames names((Experiment::Gap()));
  const Estimate* const gap = FindNumber(row, names.absolute);
  if (gap == nullptr) return PartialAnswer(row);
  SavedPolicy::Bracket bracket;
  *bracket.mutable_policy() = ToNumber(*FindNumber(row, gap->policy()));
  *bracket.mutable_bound() = ToNumber(*FindNumber(row, gap->bound()));
  *bracket.mutable_gap() = ToNumber(*gap);
  if (const Estimate* percent = FindNumber(row, names.first))
    *bracket.mutable_gap_percent() = ToNumber(*percent);
  return Answer(
      gap->policy() == kGivenPolicy
          ? "Your policy"
          : absl::StrCat("The best policy here, ", gap->policy(), ","),
      bracket);
}

}  // namespace

std::string Answer(const std::string& subject,
                   const SavedPolicy::Bracket& bracket) {
  const SavedPolicy::Number& policy = bracket.policy();
  const SavedPolicy::Number& gap = bracket.gap();
  const double size =
      std::max(std::abs(policy.value()), std::abs(bracket.bound().value()));
  const auto number = [&](double value) {
    return FormatSignificant(value, size > 0 ? size : 1);
  };
  std::string text =
      absl::StrCat(subject, " is worth ", policy.samples() > 0 ? "about " : "",
                   number(policy.value()));
  if (!bracket.has_bound()) return text + "; no bound was computed.";
  if (!bracket.has_gap())
    return text +
           " if it never runs out of feasible actions, which is not known.";
  if (gap.samples() == 0 && gap.value() <= 0)
    return text + ", which is optimal: no policy can add anything (0%).";
  // A sample can put the bound below the policy.
  absl::StrAppend(&text, ", and no policy can add more than ",
                  gap.samples() > 0 ? "about " : "",
                  number(std::max(0.0, gap.value())));
  if (bracket.has_gap_percent())
    absl::StrAppend(
        &text, ", or ",
        FormatSignificant(std::max(0.0, bracket.gap_percent().value())), "%");
  if (gap.samples() > 0)
    absl::StrAppend(&text, " (the 95% interval ends at ",
                    number(gap.interval_high()), ")");
  return text + ".";
}

Sheet SolveSheet(const ResultTable& table, bool text) {
  const Row& row = table.rows(0);
  Sheet sheet = ResultSheet(table, FormatSignificant);
  if (sheet.title != row.case_())
    sheet.title = absl::StrCat(row.case_(), ": ", sheet.title);

  for (const Estimate& estimate : row.estimates()) {
    if (estimate.kind() == Estimate::EXACT)
      sheet.notes.emplace_back(
          "`wcdp policy` saves a policy that attains exact.");
  }
  if (text) {
    // The title has the name, and a blank line sets the answer off.
    sheet.sections[0].name.clear();
    if (!sheet.notes.empty()) sheet.notes.emplace_back();
  }
  sheet.notes.push_back(AnswerOf(row));
  return sheet;
}

}  // namespace wcdp
