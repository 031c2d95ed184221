#include "experiments/render/plan_summary.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "experiments/render/plan_tables.h"

namespace wcdp {
namespace {

// Up to two digits, so that rounding never strengthens the claim.
std::string RoundedUp(double value) {
  if (value <= 0 || !std::isfinite(value))
    return FormatAmount(std::max(value, 0.0));
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
  return FormatAmount(std::ceil(value / unit) * unit);
}

std::string GapClause(const SavedPolicy::Bracket& bracket) {
  if (!bracket.warnings().empty())
    return "but some of the solve's results contradict each other, so do not "
           "rely on it";
  if (!bracket.has_gap())
    return "and how far that is from the best possible is not known";
  const SavedPolicy::Number& gap = bracket.gap();
  if (gap.samples() == 0 && gap.value() <= 0)
    return "and no policy can do better";
  return absl::StrCat(
      "and ", gap.samples() > 0 ? "with 95% confidence " : "", "no policy can ",
      bracket.in_costs() ? "save" : "add", " more than ",
      bracket.has_gap_percent()
          ? RoundedUp(bracket.gap_percent().interval_high()) + "% of that"
          : RoundedUp(gap.interval_high()));
}

}  // namespace

std::string FormatAmount(double value, double error) {
  const double size = std::abs(value);
  if (!std::isfinite(value) || size >= 1e15 || (error == 0 && size < 1000) ||
      (error > 0 && error < 1e-6))
    return absl::StrFormat("%.*g", error > 0 ? 8 : 4, value + 0.0);
  const int power = error > 0 && std::isfinite(error)
                        ? static_cast<int>(std::floor(std::log10(error / 3)))
                        : 0;
  const double unit = std::pow(10.0, power),
               rounded = std::round(size / unit) * unit;
  std::string text = absl::StrFormat("%.*f", std::max(0, -power), rounded);
  for (size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3)
    text.insert(end - 3, ",");
  return (value < 0 && rounded > 0 ? "-" : "") + text;
}

std::string ObjectiveWords(const Problem& problem, const Outlook& outlook) {
  if (problem.criterion() == Problem::AVERAGE)
    return "long-run " + AmountWord(outlook) + " in a period";
  return (problem.discount() < 1 ? "expected discounted " : "expected total ") +
         AmountWord(outlook);
}

std::vector<std::string> PlanSummary(const Problem& problem,
                                     const Outlook& outlook) {
  const SavedPolicy::Bracket& bracket = outlook.policy.bracket();
  const SavedPolicy::Number& value = bracket.policy();
  const auto amount = [&](double number) {
    return FormatAmount(number, value.samples() > 0 ? value.standard_error()
                                                    : 1e-5 * std::abs(number));
  };
  std::vector<std::string> sentences = {absl::StrCat(
      "This plan's ", ObjectiveWords(problem, outlook), " is ",
      amount(value.value()),
      value.samples() > 0
          ? absl::StrCat(" (95% interval ", amount(value.interval_low()),
                         " to ", amount(value.interval_high()), ")")
          : "",
      ", ", GapClause(bracket), ".")};
  for (const std::string& warning : bracket.warnings())
    sentences.push_back("Warning: " + warning + ".");
  if (!bracket.has_gap() && value.has_note())
    sentences.push_back("Note on its value: " + value.note() + ".");
  if (outlook.uncertain_start)
    sentences.emplace_back(
        "The start is uncertain, and the work list is for its likeliest "
        "states.");
  return sentences;
}

}  // namespace wcdp
