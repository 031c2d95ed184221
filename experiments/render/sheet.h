#ifndef WCDP_EXPERIMENTS_RENDER_SHEET_H_
#define WCDP_EXPERIMENTS_RENDER_SHEET_H_

#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace wcdp {

// A table of plain text, with no format's markup in it. Each writer escapes
// what its format needs, so names from users' files stay text.
struct Sheet {
  struct Column {
    std::string heading;
    bool numeric = false;
  };
  // Lines that share a first cell, such as a case's name.
  struct Section {
    std::string name;
    std::vector<std::vector<std::string>> lines;
  };

  // Paragraphs above all else.
  std::vector<std::string> opening;
  std::string title;
  std::string section_heading;
  std::vector<Column> columns;
  std::vector<Section> sections;
  // Paragraphs below the table.
  std::vector<std::string> notes;
};

// At most 100 columns wide.
std::string ToText(const Sheet& sheet);
std::string ToMarkdown(const Sheet& sheet);
// Needs the package booktabs.
std::string ToLatex(const Sheet& sheet);
std::string ToHtml(const Sheet& sheet);
// The table alone, without title or notes.
std::string ToCsv(const Sheet& sheet);
// An object with the title, the notes, and a list of lines keyed by heading.
std::string ToJson(const Sheet& sheet);

std::string EscapeHtml(absl::string_view text);
std::string EscapeLatex(absl::string_view text);

// In quotes. Objects are put together by hand, since protobuf's have no fixed
// order.
std::string JsonText(const std::string& text);

// Quoted as needed, and guarded so that no spreadsheet takes it for a formula.
std::string CsvText(absl::string_view text);

// Breaks lines at spaces to fit 100 columns, indenting all but the first.
std::string Wrap(absl::string_view text, int indent);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_SHEET_H_
