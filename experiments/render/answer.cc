#include "experiments/render/answer.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "experiments/render/result_sheet.h"
#include "experiments/rows.h"
#include "solvers/solver_options.h"

namespace wcdp {
namespace {

SavedPolicy::Number ToNumber(const Estimate& estimate) {
  SavedPolicy::Number number;
  number.set_method(estimate.method());
  number.set_value(estimate.value());
  number.set_standard_error(estimate.standard_error());
  number.set_interval_low(estimate.interval_low());
  number.set_interval_high(estimate.interval_high());
  number.set_samples(estimate.samples());
  return number;
}

std::string WithInterval(const SavedPolicy::Number& number, double size) {
  const auto format = [&](double value) {
    return FormatToError(value, number.standard_error(), size);
  };
  if (number.samples() == 0) return format(number.value());
  return absl::StrCat(format(number.value()), " (95% interval ",
                      format(number.interval_low()), " to ",
                      format(number.interval_high()), ")");
}

std::string GapSentence(const SavedPolicy::Bracket& bracket, double size,
                        bool maximizes) {
  const SavedPolicy::Number &gap = bracket.gap(),
                            &percent = bracket.gap_percent();
  if (gap.samples() == 0 && gap.value() <= 0)
    return "The gap is 0, so this policy is optimal.";
  // A sample can put the bound below the policy.
  const auto in_units = [&](double value) {
    return FormatToError(std::max(0.0, value), gap.standard_error(), size);
  };
  const auto in_percent = [&](double value) {
    return FormatToError(std::max(0.0, value), percent.standard_error()) + "%";
  };
  std::string text = "The gap is " + in_units(gap.value());
  if (bracket.has_gap_percent()) text += ", or " + in_percent(percent.value());
  if (gap.samples() > 0)
    absl::StrAppend(&text, " (the 95% interval ends at ",
                    bracket.has_gap_percent()
                        ? in_percent(percent.interval_high())
                        : in_units(gap.interval_high()),
                    ")");
  return absl::StrCat(text, ": no policy can ", maximizes ? "add" : "save",
                      " more.");
}

// With no gap to go by: the optimum, or else the tightest bound, or else the
// best policy.
std::string PartialAnswer(const Row& row) {
  const bool costs = row.in_costs();
  const auto bound = costs ? Estimate::LOWER_BOUND : Estimate::UPPER_BOUND;
  const auto policy = costs ? Estimate::UPPER_BOUND : Estimate::LOWER_BOUND;
  for (const auto kind : {Estimate::EXACT, bound, policy}) {
    const Estimate* best = nullptr;
    for (const Estimate& estimate : row.estimates()) {
      if (estimate.kind() == kind &&
          (best == nullptr || (estimate.value() < best->value()) ==
                                  (kind == Estimate::UPPER_BOUND)))
        best = &estimate;
    }
    if (best == nullptr) continue;
    const std::string value = WithInterval(ToNumber(*best), SizeOf(row));
    if (kind == Estimate::EXACT)
      return absl::StrCat("The optimal ", costs ? "cost" : "value", " is ",
                          value, ".");
    if (kind == policy)
      return absl::StrCat(best->method(), costs ? " costs " : " is worth ",
                          value, "; no bound was computed.");
    return absl::StrCat("No policy ", costs ? "costs less" : "is worth more",
                        " than ", value, ", and no policy gave ",
                        costs ? "an upper" : "a lower", " bound.");
  }
  return "No method gave a bound or the value of a feasible policy.";
}

// Null if there is none that can be cited.
const Estimate* GapOf(const Row& row) {
  return row.warnings().empty()
             ? FindNumber(row, GapNames(Experiment::Gap()).absolute)
             : nullptr;
}

std::vector<std::string> AnswerOf(const Row& row) {
  if (!row.warnings().empty())
    return {"There is no answer, since some lines contradict each other."};
  const GapNames names((Experiment::Gap()));
  const Estimate* const gap = GapOf(row);
  if (gap == nullptr) return {PartialAnswer(row)};
  const Estimate& policy = *FindNumber(row, gap->policy());
  SavedPolicy::Bracket bracket;
  *bracket.mutable_policy() = ToNumber(policy);
  *bracket.mutable_bound() = ToNumber(*FindNumber(row, gap->bound()));
  *bracket.mutable_gap() = ToNumber(*gap);
  if (const Estimate* percent = FindNumber(row, names.first))
    *bracket.mutable_gap_percent() = ToNumber(*percent);
  return Answer(
      gap->policy() == kGivenPolicy
          ? "Your policy"
          : absl::StrCat("The best policy here, ", gap->policy(), ","),
      bracket, policy.kind() != Estimate::UPPER_BOUND);
}

// Leaves out what does not bear on the answer. Without a gap, all of it does.
// Returns whether anything was left out.
bool Shorten(Row* row) {
  if (GapOf(*row) == nullptr) return false;
  const Row whole = *row;
  std::set<std::string> reported;
  row->clear_gaps();
  for (const Estimate& gap : whole.gaps()) {
    if (!IsDistance(whole, gap)) continue;
    *row->add_gaps() = gap;
    reported.insert({gap.policy(), gap.bound()});
  }
  for (auto* lines : {row->mutable_estimates(), row->mutable_diagnostics()}) {
    for (Estimate& line : *lines) {
      if (reported.contains(line.method())) continue;
      line.clear_note();
      if (line.stop_reason() != TIME_LIMIT) line.set_stop_reason(CONVERGED);
    }
  }
  row->clear_skipped();
  for (const Row::Skipped& skipped : whole.skipped()) {
    if (skipped.cut_short()) *row->add_skipped() = skipped;
  }
  return row->ByteSizeLong() != whole.ByteSizeLong();
}

}  // namespace

std::vector<std::string> Answer(const std::string& subject,
                                const SavedPolicy::Bracket& bracket,
                                bool maximizes) {
  double size = std::max(std::abs(bracket.policy().value()),
                         std::abs(bracket.bound().value()));
  if (size == 0) size = 1;
  const std::string value =
      absl::StrCat(subject, maximizes ? " is worth " : " costs ",
                   WithInterval(bracket.policy(), size));
  if (!bracket.has_bound()) return {value + "; no bound was computed."};
  const std::string bound =
      absl::StrCat("The bound, ", bracket.bound().method(), ", is ",
                   WithInterval(bracket.bound(), size), ".");
  if (!bracket.has_gap())
    return {
        value +
            " if it never runs out of feasible actions, which is not known.",
        bound};
  return {value + ".", bound, GapSentence(bracket, size, maximizes)};
}

std::string StopSentence(SolveStop stop, int rounds, const Settings& settings) {
  const std::string start = absl::StrCat(
      "Stopped after ", rounds, rounds == 1 ? " round: " : " rounds: ");
  switch (stop) {
    case TARGET_REACHED:
      return absl::StrCat(start, "the gap is within the target of ",
                          settings.target_gap_percent(), "%.");
    case OPTIMUM_KNOWN:
      return start + "the optimal value is known.";
    case GAP_STALLED:
      return start + "the gap no longer shrinks.";
    case EFFORT_SPENT:
      return start +
             "the work allowed is spent. More effort may narrow the gap.";
    case OUT_OF_TIME:
      return start + "the time allowed is up.";
    case INTERRUPTED:
      return start + "interrupted.";
    case ROUND_LIMIT:
      break;
  }
  return start + "no more were asked for.";
}

std::string RoundLine(int number, const RoundSummary& round) {
  const double size =
      std::max(std::abs(round.policy_value()), std::abs(round.bound_value()));
  // About the gap's standard error.
  const auto format = [&](double value) {
    return FormatToError(value, (round.gap_high() - round.gap()) / 2,
                         size > 0 ? size : 1);
  };
  return absl::StrFormat(
      "round %3d  policy %10s  bound %10s  gap at most %s", number,
      format(round.policy_value()), format(round.bound_value()),
      round.has_gap_percent_high()
          ? absl::StrFormat("%.3g%%", round.gap_percent_high())
          : format(round.gap_high()));
}

Sheet SolveSheet(const ResultTable& table, SolveLayout layout) {
  const Row& row = table.rows(0);
  ResultTable shown = table;
  const bool shortened = !layout.verbose && Shorten(shown.mutable_rows(0));
  Sheet sheet = ResultSheet(
      shown, layout.verbose ? Digits::kSignificant : Digits::kToError);
  sheet.opening = AnswerOf(row);
  if (row.has_stop())
    sheet.opening.push_back(
        StopSentence(row.stop(), row.rounds_size(), row.settings()));
  if (sheet.title != row.case_())
    sheet.title = absl::StrCat(row.case_(), ": ", sheet.title);
  // The title has the name.
  if (layout.text) sheet.sections[0].name.clear();
  for (const Estimate& estimate : row.estimates()) {
    if (estimate.kind() == Estimate::EXACT)
      sheet.notes.emplace_back(
          "`wcdp policy` saves a policy that attains exact.");
  }
  if (shortened)
    sheet.notes.emplace_back(
        "--verbose (in Python, verbose=True) adds skipped methods, other "
        "lines' notes and two ratios.");
  return sheet;
}

}  // namespace wcdp
