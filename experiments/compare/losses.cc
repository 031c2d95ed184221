#include "experiments/compare/losses.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "experiments/compare/regression.h"
#include "experiments/rows.h"

namespace wcdp {
namespace {

// 1 if a line is the better the higher it is, -1 if the lower, and 0 if that
// cannot be said.
int Direction(const Row& row, const Estimate& line) {
  if (line.has_kind())
    return line.kind() == Estimate::LOWER_BOUND   ? 1
           : line.kind() == Estimate::UPPER_BOUND ? -1
                                                  : 0;
  // A policy whose value is no bound says in its note which it would be.
  if (absl::StrContains(line.note(), "no lower bound")) return 1;
  if (absl::StrContains(line.note(), "no upper bound")) return -1;
  const Estimate *const from = FindNumber(row, line.policy()),
                        *const to = FindNumber(row, line.bound());
  return line.has_policy() && IsDistance(row, line) && from != nullptr &&
                 to != nullptr && to->has_kind() && from->has_kind() &&
                 from->kind() != to->kind()
             ? -1
             : 0;
}

// Empty if the line is no worse.
std::string LossOf(const Row& row, const Estimate& before,
                   const Estimate* after, double errors) {
  const int direction = Direction(row, before);
  const bool exact = before.has_kind() && before.kind() == Estimate::EXACT;
  if (direction == 0 && !exact) return "";
  if (after == nullptr) return "is lost";
  if (before.has_kind() && !after->has_kind()) return "is no longer a bound";
  const double change = after->value() - before.value();
  const double loss = exact ? std::abs(change) : -direction * change;
  const double error =
      std::hypot(before.standard_error(), after->standard_error());
  if (loss <=
      std::max({errors * error, kAbsoluteTolerance * std::min(1.0, SizeOf(row)),
                kRelativeTolerance * std::abs(before.value())}))
    return "";
  return absl::StrCat(
      absl::StrFormat("went from %.8g to %.8g", before.value(), after->value()),
      error > 0 ? absl::StrFormat(", by %.1f standard errors", loss / error)
                : ", and is not sampled");
}

}  // namespace

std::vector<std::string> FindLosses(const ResultTable& before,
                                    const ResultTable& after, double errors) {
  std::vector<std::string> losses;
  bool shared = false;
  for (const Row& row : before.rows()) {
    const Row* const other = FindRow(after, row.case_());
    if (other == nullptr) continue;
    shared = true;
    for (const Estimate* line : NumbersOf(row)) {
      const std::string loss =
          LossOf(row, *line, FindNumber(*other, line->method()), errors);
      if (!loss.empty())
        losses.push_back(
            absl::StrCat(row.case_(), ": ", line->method(), " ", loss));
    }
  }
  if (!shared) losses.emplace_back("the two tables have no case in common");
  return losses;
}

}  // namespace wcdp
