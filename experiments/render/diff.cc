#include "experiments/render/diff.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "experiments/compare/regression.h"
#include "experiments/render/result_sheet.h"
#include "experiments/rows.h"

namespace wcdp {
namespace {

// Adds a line for each move, and returns how many numbers stayed.
int DiffRows(const Row& a, const Row& b, Sheet::Section* section) {
  const double size = std::max(SizeOf(a), SizeOf(b));
  const auto number = [size](double value) {
    return FormatNumber(value, size);
  };
  int unchanged = 0;
  for (const Estimate* before : NumbersOf(a)) {
    const Estimate* after = FindNumber(b, before->method());
    if (after == nullptr) {
      section->lines.push_back(
          {before->method(), number(before->value()), "", "", "", "only in A"});
      continue;
    }
    const double change = after->value() - before->value();
    const Verdict old_verdict = before->comparison().verdict();
    const Verdict new_verdict = after->comparison().verdict();
    if (std::abs(change) <=
            std::max(kAbsoluteTolerance * std::min(1.0, size),
                     kRelativeTolerance * std::abs(before->value())) &&
        old_verdict == new_verdict) {
      ++unchanged;
      continue;
    }
    const double error =
        std::hypot(before->standard_error(), after->standard_error());
    section->lines.push_back(
        {before->method(), number(before->value()), number(after->value()),
         number(change),
         error > 0 ? absl::StrFormat("%.1f", change / error) : "",
         old_verdict != new_verdict
             ? Verdict_Name(old_verdict) + " to " + Verdict_Name(new_verdict)
         : error > 0 ? ""
                     : "not sampled"});
  }
  for (const Estimate* after : NumbersOf(b)) {
    if (FindNumber(a, after->method()) == nullptr)
      section->lines.push_back(
          {after->method(), "", number(after->value()), "", "", "only in B"});
  }
  return unchanged;
}

}  // namespace

Sheet Diff(const ResultTable& a, const ResultTable& b) {
  Sheet sheet{.title = absl::StrCat("From A, ", a.experiment(), ", to B, ",
                                    b.experiment()),
              .section_heading = "case",
              .columns = {{"method"},
                          {"A", true},
                          {"B", true},
                          {"change", true},
                          {"in s.e.", true},
                          {"remark"}}};
  int unchanged = 0;
  for (const Row& row : a.rows()) {
    Sheet::Section section{row.case_()};
    if (const Row* other = FindRow(b, row.case_())) {
      unchanged += DiffRows(row, *other, &section);
    } else {
      section.lines.push_back({"(whole case)", "", "", "", "", "only in A"});
    }
    if (!section.lines.empty()) sheet.sections.push_back(section);
  }
  for (const Row& row : b.rows()) {
    if (FindRow(a, row.case_()) == nullptr)
      sheet.sections.push_back(
          {row.case_(), {{"(whole case)", "", "", "", "", "only in B"}}});
  }
  sheet.notes.push_back(
      absl::StrCat(sheet.sections.empty() ? "Nothing moved. " : "",
                   "Unchanged numbers: ", unchanged, "."));
  return sheet;
}

}  // namespace wcdp
