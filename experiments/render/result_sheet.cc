#include "experiments/render/result_sheet.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "experiments/rows.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

// Numbers each distinct remark, in order of first use.
class Footnotes {
 public:
  std::string Mark(const std::string& text) {
    if (text.empty()) return "";
    const auto known = std::find(texts_.begin(), texts_.end(), text);
    const size_t number = known - texts_.begin() + 1;
    if (known == texts_.end()) texts_.push_back(text);
    return absl::StrCat("(", number, ")");
  }

  void AppendTo(std::vector<std::string>* notes) const {
    for (int i = 0; i < texts_.size(); ++i)
      notes->push_back(absl::StrCat("(", i + 1, ") ", texts_[i]));
  }

 private:
  std::vector<std::string> texts_;
};

std::string Words(const std::string& name) {
  return absl::StrReplaceAll(absl::AsciiStrToLower(name), {{"_", " "}});
}

std::string ShortKind(const Estimate& estimate) {
  return estimate.has_kind()
             ? Words(Estimate::Kind_Name(estimate.kind())).substr(0, 5)
             : "";
}

// Stopping at a fixed number of scenarios is the rule, and goes without saying.
std::string StopRemark(const Row& row, const Estimate& estimate) {
  const Settings& settings =
      estimate.has_settings() ? estimate.settings() : row.settings();
  const bool open_ended =
      settings.has_precision() || settings.has_time_limit_seconds();
  if (estimate.stop_reason() == CONVERGED ||
      (estimate.stop_reason() == SCENARIO_LIMIT && !open_ended))
    return "";
  return "stopped: " + Words(StopReason_Name(estimate.stop_reason()));
}

std::vector<std::string> CellsOf(const ResultTable& table, const Row& row,
                                 const Estimate& estimate, Digits digits,
                                 Footnotes* footnotes) {
  const auto number = [&, size = SizeOf(row)](double value) {
    if (table.has_decimals())
      return absl::StrFormat("%.*f", std::clamp(table.decimals(), 0, 15),
                             value);
    if (digits == Digits::kFixed) return FormatNumber(value, size);
    return FormatToError(
        value, digits == Digits::kToError ? estimate.standard_error() : 0,
        size);
  };
  const bool sampled = estimate.samples() > 0;
  std::vector<std::string> cells = {
      estimate.method(), ShortKind(estimate), number(estimate.value()),
      sampled ? number(estimate.standard_error()) : ""};
  const Comparison& comparison = estimate.comparison();
  std::string marks = footnotes->Mark(comparison.reason());
  marks += footnotes->Mark(estimate.note());
  marks += footnotes->Mark(StopRemark(row, estimate));
  if (table.has_citation()) {
    const std::string verdict = estimate.has_comparison()
                                    ? Words(Verdict_Name(comparison.verdict()))
                                    : "";
    cells.insert(
        cells.end(),
        {comparison.printed(),
         comparison.has_tolerance() ? number(comparison.tolerance()) : "",
         verdict + (verdict.empty() || marks.empty() ? "" : " ") + marks});
  } else {
    cells.insert(cells.end(),
                 {sampled ? number(estimate.interval_low()) + " to " +
                                number(estimate.interval_high())
                          : "",
                  sampled ? absl::StrCat(estimate.samples()) : "", marks});
  }
  return cells;
}

void AddOnce(const std::string& note, std::vector<std::string>* notes) {
  if (std::find(notes->begin(), notes->end(), note) == notes->end())
    notes->push_back(note);
}

void ExplainRow(const Row& row, bool name_the_case,
                std::vector<std::string>* notes) {
  for (const std::string& warning : row.warnings())
    notes->push_back(absl::StrCat("WARNING",
                                  name_the_case ? " for " + row.case_() : "",
                                  ": ", warning, "."));
  if (row.instances() > 1) {
    AddOnce(absl::StrCat(
                "Each value is a mean over ", row.instances(),
                " instances; s.e. is its sampling error for those instances."),
            notes);
  }
  for (const Estimate& gap : row.gaps()) {
    if (gap.has_baseline()) {
      AddOnce(
          absl::StrCat(
              "gap2_percent is the share of the distance from the policy to ",
              gap.baseline(), " that the bound removes."),
          notes);
    } else if (gap.over_bound()) {
      AddOnce("loss_percent is the gap over the bound.", notes);
    } else if (!IsDistance(row, gap)) {
      AddOnce("gap1_percent is the gap over the policy's value.", notes);
    } else {
      AddOnce(absl::StrCat(gap.method(), " is the distance from ", gap.policy(),
                           " to ", gap.bound(), "."),
              notes);
    }
  }
  for (const Row::Skipped& skipped : row.skipped()) {
    notes->push_back(absl::StrCat(skipped.failed() ? "FAILED: " : "Skipped ",
                                  skipped.method(),
                                  name_the_case ? " in " + row.case_() : "",
                                  ": ", skipped.reason(), "."));
  }
}

std::map<Verdict, int> CountVerdicts(const ResultTable& table) {
  std::map<Verdict, int> counts;
  for (const Row& row : table.rows()) {
    for (const Estimate* estimate : NumbersOf(row)) {
      if (estimate->has_comparison())
        ++counts[estimate->comparison().verdict()];
    }
  }
  return counts;
}

std::string CsvNumber(bool present, double value) {
  return present ? absl::StrFormat("%.12g", value) : "";
}

}  // namespace

std::string FormatNumber(double value, double row_size) {
  const double size = std::abs(value);
  if (row_size < 0.1 && size < 0.1 && size >= 1e-9 * row_size)
    return absl::StrFormat("%.4e", value);
  if (size >= 1e12 || (size < 5e-5 && size >= 1e-9))
    return absl::StrFormat("%.*e", size < 1 ? 1 : 5, value);
  const int decimals = size >= 1e8 ? 0 : size >= 1e4 ? 2 : 4;
  return absl::StrFormat("%.*f", decimals, size < 1e-9 ? 0 : value);
}

std::string FormatSignificant(double value, double row_size) {
  const double size = std::abs(value);
  // Less than this is rounding. One huge line must not make the others count as
  // that.
  const double least = 1e-12 * std::min(row_size, 1e3);
  if (row_size < 0.1 || size >= 0.1 || size < least)
    return FormatNumber(size < least ? 0 : value, row_size);
  return absl::StrFormat("%#.4g", value);
}

std::string FormatToError(double value, double error, double row_size) {
  // An error this small is rounding.
  if (!(error > 1e-9 * std::abs(value)) || !std::isfinite(error))
    return FormatSignificant(value, row_size);
  const auto power = [](double size) {
    return static_cast<int>(std::floor(std::log10(size)));
  };
  const int last = power(error / 3);
  const double unit = std::pow(10.0, last);
  // Adding 0 takes the sign off a value that rounds to nothing.
  const double rounded = std::round(value / unit) * unit + 0.0;
  if (rounded != 0 && (std::abs(rounded) >= 1e12 || std::abs(rounded) < 1e-4))
    return absl::StrFormat("%.*e", std::max(0, power(std::abs(rounded)) - last),
                           rounded);
  return absl::StrFormat(
      "%.*f", last < -12 && rounded == 0 ? 0 : std::max(0, -last), rounded);
}

std::string BriefLine(const Estimate& estimate) {
  const auto number = [&](double value) {
    return FormatNumber(value,
                        estimate.value() == 0 ? 1 : std::abs(estimate.value()));
  };
  std::string line =
      absl::StrFormat("  %-22s %-5s %12s", estimate.method(),
                      ShortKind(estimate), number(estimate.value()));
  if (estimate.samples() > 0)
    absl::StrAppend(&line, "  ", number(estimate.interval_low()), " to ",
                    number(estimate.interval_high()));
  return line;
}

Sheet ResultSheet(const ResultTable& table, Digits digits) {
  Sheet sheet{
      .title = table.title().empty() ? table.experiment() : table.title(),
      .section_heading = "case",
      .columns = {{"method"}, {"kind"}, {"value", true}, {"s.e.", true}}};
  if (table.has_citation()) {
    sheet.columns.insert(
        sheet.columns.end(),
        {{"published", true}, {"tolerance", true}, {"verdict"}});
    std::vector<std::string> counts;
    for (const auto& [verdict, count] : CountVerdicts(table))
      counts.push_back(absl::StrCat(count, " ", Words(Verdict_Name(verdict))));
    sheet.notes = {"Verdicts: " + absl::StrJoin(counts, ", ") + ".",
                   "Published: " + table.citation()};
  } else {
    sheet.columns.insert(sheet.columns.end(),
                         {{"95% interval", true}, {"samples", true}, {""}});
  }
  Footnotes footnotes;
  for (const Row& row : table.rows()) {
    sheet.sections.push_back({row.case_()});
    for (const Estimate* estimate : NumbersOf(row))
      sheet.sections.back().lines.push_back(
          CellsOf(table, row, *estimate, digits, &footnotes));
    ExplainRow(row, table.rows_size() > 1, &sheet.notes);
  }
  footnotes.AppendTo(&sheet.notes);
  return sheet;
}

std::string ToCsv(const ResultTable& table) {
  std::string csv =
      "case,method,kind,value,standard_error,samples,instances,instance_"
      "deviation,published,tolerance,verdict,reason,interval_low,interval_high,"
      "stop_reason,note,warning\n";
  for (const Row& row : table.rows()) {
    for (const Estimate* estimate : NumbersOf(row)) {
      const Comparison& comparison = estimate->comparison();
      const std::vector<std::string> cells = {
          CsvText(row.case_()),
          CsvText(estimate->method()),
          estimate->has_kind() ? Estimate::Kind_Name(estimate->kind()) : "",
          CsvNumber(true, estimate->value()),
          CsvNumber(true, estimate->standard_error()),
          absl::StrCat(estimate->samples()),
          absl::StrCat(row.instances()),
          CsvNumber(estimate->has_instance_deviation(),
                    estimate->instance_deviation()),
          CsvNumber(comparison.has_published(), comparison.published()),
          CsvNumber(comparison.has_tolerance(), comparison.tolerance()),
          comparison.has_verdict() ? Verdict_Name(comparison.verdict()) : "",
          CsvText(comparison.reason()),
          CsvNumber(estimate->has_interval_low(), estimate->interval_low()),
          CsvNumber(estimate->has_interval_high(), estimate->interval_high()),
          estimate->has_stop_reason() ? StopReason_Name(estimate->stop_reason())
                                      : "",
          CsvText(estimate->note()),
          CsvText(absl::StrJoin(row.warnings(), ". "))};
      absl::StrAppend(&csv, absl::StrJoin(cells, ","), "\n");
    }
  }
  return csv;
}

absl::StatusOr<std::string> Render(const ResultTable& table,
                                   const std::string& format) {
  if (format == "json") return ToJson(table);
  if (format == "csv") return ToCsv(table);
  if (format == "textproto") return ToTextFormat(table);
  return Render(ResultSheet(table), format);
}

absl::StatusOr<std::string> Render(const Sheet& sheet,
                                   const std::string& format) {
  if (format == "text") return ToText(sheet);
  if (format == "markdown") return ToMarkdown(sheet);
  if (format == "latex") return ToLatex(sheet);
  if (format == "csv") return ToCsv(sheet);
  if (format == "json") return ToJson(sheet);
  return BadInput("--format is '", format, "', which only result tables have");
}

}  // namespace wcdp
