#include "experiments/render/data_writer.h"

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "experiments/render/sheet.h"
#include "models/common/text_file.h"

namespace wcdp {

DataWriter::DataWriter(Format format, std::vector<std::string> columns,
                       int digits)
    : json_(format == Format::kJson),
      digits_(digits),
      keys_(std::move(columns)),
      text_(json_
                ? "["
                : absl::StrJoin(keys_, ",",
                                [](std::string* line, const std::string& key) {
                                  *line += CsvText(key);
                                }) +
                      "\n") {
  for (std::string& key : keys_) key = json_ ? JsonText(key) + ": " : "";
}

void DataWriter::Add(const std::vector<Cell>& row) {
  if (text_.size() > kLargestFileBytes) return;
  if (json_) text_ += rows_ > 0 ? ",\n {" : "\n {";
  ++rows_;
  for (int i = 0; i < row.size(); ++i)
    absl::StrAppend(&text_,
                    i == 0  ? ""
                    : json_ ? ", "
                            : ",",
                    keys_[i], Write(row[i]));
  text_ += json_ ? "}" : "\n";
}

absl::StatusOr<std::string> DataWriter::Finish() const {
  if (text_.size() > kLargestFileBytes)
    return absl::ResourceExhaustedError(
        absl::StrCat("too large: the table takes more than ",
                     kLargestFileBytes >> 20, " MiB"));
  return json_ ? text_ + "\n]\n" : text_;
}

std::string DataWriter::Write(const Cell& cell) const {
  if (const int* whole = std::get_if<int>(&cell)) return absl::StrCat(*whole);
  if (const auto* text = std::get_if<std::string>(&cell)) {
    if (!json_) return CsvText(*text);
    return text->empty() ? "\"\"" : JsonText(EscapeInvalidUtf8(*text));
  }
  // Adding 0 turns -0 into 0.
  const double number = std::get<double>(cell) + 0.0;
  if (!std::isfinite(number)) return json_ ? "null" : "";
  if (digits_ < 17) return absl::StrFormat("%.*g", digits_, number);
  std::array<char, 32> buffer;
  return {buffer.data(),
          std::to_chars(buffer.begin(), buffer.end(), number).ptr};
}

}  // namespace wcdp
