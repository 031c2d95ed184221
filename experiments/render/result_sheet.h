#ifndef WCDP_EXPERIMENTS_RENDER_RESULT_SHEET_H_
#define WCDP_EXPERIMENTS_RENDER_RESULT_SHEET_H_

#include <string>

#include "absl/status/statusor.h"
#include "experiments/render/sheet.h"
#include "experiments/result.pb.h"

namespace wcdp {

// With four decimals, or in scientific notation where those would not serve.
// `row_size` is SizeOf the number's row.
std::string FormatNumber(double value, double row_size);
// The same, but a small value keeps four significant digits.
std::string FormatSignificant(double value, double row_size = 1);

// To the last digit that a standard error supports, which is its first, or its
// second if it begins with 1 or 2. With no error, as FormatSignificant.
std::string FormatToError(double value, double error, double row_size = 1);

// Which of these three writes a sheet's numbers.
enum class Digits { kFixed, kSignificant, kToError };

// Our numbers beside the published ones, with reasons and notes below.
Sheet ResultSheet(const ResultTable& table, Digits digits = Digits::kFixed);

// One line for each number, in full precision.
std::string ToCsv(const ResultTable& table);

// In one of the formats text, json, csv, markdown, latex and textproto.
absl::StatusOr<std::string> Render(const ResultTable& table,
                                   const std::string& format);

// The same for a sheet, which has no textproto form.
absl::StatusOr<std::string> Render(const Sheet& sheet,
                                   const std::string& format);

// A method's name, kind, value and interval, on one line.
std::string BriefLine(const Estimate& estimate);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_RESULT_SHEET_H_
