#include "experiments/render/sheet.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "experiments/render/latex_text.h"
#include "google/protobuf/struct.pb.h"
#include "models/common/message_file.h"

namespace wcdp {
namespace {

constexpr int kTextWidth = 100;
// A longer first cell gets a line of its own.
constexpr int kWidestName = 28;
// A longer table starts again on a new page.
constexpr int kLatexLinesPerPage = 44;

using Cells = std::vector<std::string>;

bool StartsCharacter(char byte) { return (byte & 0xC0) != 0x80; }

int Width(absl::string_view text) {
  return static_cast<int>(
      std::count_if(text.begin(), text.end(), StartsCharacter));
}

// Control characters could break a table's lines, or drive a terminal.
std::string OneLine(absl::string_view text) {
  std::string line(text);
  std::replace_if(line.begin(), line.end(), absl::ascii_iscntrl, ' ');
  return line;
}

std::string EscapeMarkdown(absl::string_view raw) {
  const std::string text = OneLine(raw);
  std::string escaped;
  for (size_t i = 0; i < text.size(); ++i) {
    // Inside a word an underscore is no markup.
    const bool plain = text[i] == '_' && i > 0 &&
                       absl::ascii_isalnum(text[i - 1]) &&
                       absl::ascii_isalnum(text[i + 1]);
    if (!plain && absl::StrContains("\\`*_[]|#~$!", text[i])) escaped += '\\';
    escaped += text[i];
  }
  return absl::StrReplaceAll(escaped,
                             {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}});
}

Cells Headings(const Sheet& sheet) {
  Cells headings;
  for (const Sheet::Column& column : sheet.columns)
    headings.push_back(column.heading);
  return headings;
}

std::string Join(const std::string& first, const Cells& cells,
                 absl::string_view separator,
                 std::string (*escape)(absl::string_view)) {
  std::string line = escape(first);
  for (const std::string& cell : cells)
    absl::StrAppend(&line, separator, escape(cell));
  return line;
}

std::string TextLine(const Sheet& sheet, const std::vector<int>& widths,
                     Cells cells) {
  std::string before;
  if (Width(cells[0]) > widths[0]) {
    before = "  " + Wrap(cells[0], 2) + "\n";
    cells[0].clear();
  }
  std::string line;
  for (int i = 0; i < cells.size(); ++i) {
    const std::string padding(widths[i] - Width(cells[i]), ' ');
    absl::StrAppend(&line, "  ",
                    sheet.columns[i].numeric ? padding + OneLine(cells[i])
                                             : OneLine(cells[i]) + padding);
  }
  absl::StripTrailingAsciiWhitespace(&line);
  return before + (Width(line) <= kTextWidth ? line : "  " + Wrap(line, 4)) +
         "\n";
}

}  // namespace

std::string Wrap(absl::string_view text, int indent) {
  std::string wrapped;
  int column = indent;
  const auto break_line = [&] {
    absl::StrAppend(&wrapped, "\n", std::string(indent, ' '));
    column = indent;
  };
  const Cells words = absl::StrSplit(OneLine(text), ' ', absl::SkipEmpty());
  for (const std::string& word : words) {
    if (column > indent && column + 1 + Width(word) > kTextWidth) break_line();
    for (const char byte : (column > indent ? " " : "") + word) {
      if (StartsCharacter(byte) && column == kTextWidth) break_line();
      column += StartsCharacter(byte);
      wrapped += byte;
    }
  }
  return wrapped;
}

std::string ToText(const Sheet& sheet) {
  std::vector<int> widths;
  for (const Sheet::Column& column : sheet.columns)
    widths.push_back(Width(column.heading));
  for (const Sheet::Section& section : sheet.sections) {
    for (const Cells& cells : section.lines) {
      for (int i = 0; i < cells.size(); ++i) {
        if (i > 0 || Width(cells[i]) <= kWidestName)
          widths[i] = std::max(widths[i], Width(cells[i]));
      }
    }
  }
  std::string text;
  for (const std::string& line : sheet.opening) text += Wrap(line, 4) + "\n";
  absl::StrAppend(&text, text.empty() ? "" : "\n", Wrap(sheet.title, 0), "\n\n",
                  TextLine(sheet, widths, Headings(sheet)));
  for (const Sheet::Section& section : sheet.sections) {
    if (!section.name.empty())
      absl::StrAppend(&text, Wrap(section.name, 0), "\n");
    for (const Cells& cells : section.lines)
      text += TextLine(sheet, widths, cells);
  }
  if (!sheet.notes.empty()) text += "\n";
  for (const std::string& note : sheet.notes)
    absl::StrAppend(&text, Wrap(note, 4), "\n");
  return text;
}

std::string ToMarkdown(const Sheet& sheet) {
  std::string text = absl::StrCat("# ", EscapeMarkdown(sheet.title), "\n\n");
  for (const std::string& line : sheet.opening)
    text += EscapeMarkdown(line) + "\n\n";
  absl::StrAppend(
      &text, "| ",
      Join(sheet.section_heading, Headings(sheet), " | ", EscapeMarkdown),
      " |\n|---|");
  for (const Sheet::Column& column : sheet.columns)
    text += column.numeric ? "--:|" : "---|";
  text += "\n";
  for (const Sheet::Section& section : sheet.sections) {
    for (const Cells& cells : section.lines) {
      absl::StrAppend(&text, "| ",
                      Join(&cells == &section.lines[0] ? section.name : "",
                           cells, " | ", EscapeMarkdown),
                      " |\n");
    }
  }
  for (const std::string& note : sheet.notes)
    absl::StrAppend(&text, "\n", EscapeMarkdown(note), "\n");
  return text;
}

std::string ToLatex(const Sheet& sheet) {
  std::string begin =
      "\\begin{center}\\scriptsize\\setlength{\\tabcolsep}{3pt}\n\\begin{"
      "tabular}{l";
  for (const Sheet::Column& column : sheet.columns)
    begin += column.numeric ? "r" : "l";
  absl::StrAppend(
      &begin, "}\n\\toprule\n",
      Join(sheet.section_heading, Headings(sheet), " & ", EscapeLatex),
      " \\\\\n");
  const std::string end = "\\bottomrule\n\\end{tabular}\n\\end{center}\n";
  std::string text =
      absl::StrCat("% Needs \\usepackage{booktabs}.\n\\noindent\\textbf{",
                   EscapeLatex(sheet.title), "}\n");
  for (const std::string& line : sheet.opening)
    absl::StrAppend(&text, "\\par\\noindent ", EscapeLatex(line), "\n");
  text += begin;
  size_t lines = 0;
  for (const Sheet::Section& section : sheet.sections) {
    if (lines > 0 && lines + section.lines.size() > kLatexLinesPerPage) {
      text += end + begin;
      lines = 0;
    }
    lines += section.lines.size();
    text += "\\midrule\n";
    for (const Cells& cells : section.lines) {
      absl::StrAppend(&text,
                      Join(&cells == &section.lines[0] ? section.name : "",
                           cells, " & ", EscapeLatex),
                      " \\\\\n");
    }
  }
  text += end;
  for (const std::string& note : sheet.notes)
    absl::StrAppend(&text, "{\\footnotesize\\noindent ", EscapeLatex(note),
                    "\\par}\n");
  return text;
}

std::string ToHtml(const Sheet& sheet) {
  const auto line = [&](absl::string_view tag, const std::string& first,
                        const Cells& cells) {
    std::string html = absl::StrCat("<tr><th>", EscapeHtml(first), "</th>");
    for (int i = 0; i < cells.size(); ++i) {
      absl::StrAppend(&html, "<", tag,
                      sheet.columns[i].numeric ? " class=\"number\">" : ">",
                      EscapeHtml(cells[i]), "</", tag, ">");
    }
    return html + "</tr>\n";
  };
  std::string html;
  for (const std::string& paragraph : sheet.opening)
    absl::StrAppend(&html, "<p>", EscapeHtml(paragraph), "</p>\n");
  html += "<div class=\"scroll\"><table>\n<thead>" +
          line("th", sheet.section_heading, Headings(sheet)) + "</thead>\n";
  for (const Sheet::Section& section : sheet.sections) {
    html += "<tbody>";
    for (const Cells& cells : section.lines)
      html +=
          line("td", &cells == &section.lines[0] ? section.name : "", cells);
    html += "</tbody>\n";
  }
  html += "</table></div>\n";
  for (const std::string& note : sheet.notes)
    absl::StrAppend(&html, "<p class=\"note\">", EscapeHtml(note), "</p>\n");
  return html;
}

std::string ToCsv(const Sheet& sheet) {
  // Without a heading, the sections have no column.
  const bool named = !sheet.section_heading.empty();
  std::string csv = Join(sheet.section_heading, Headings(sheet), ",", CsvText)
                        .substr(named ? 0 : 1) +
                    "\n";
  for (const Sheet::Section& section : sheet.sections) {
    for (const Cells& cells : section.lines) {
      if (named) csv += CsvText(section.name);
      for (int i = 0; i < cells.size(); ++i)
        absl::StrAppend(
            &csv, named || i > 0 ? "," : "",
            sheet.columns[i].numeric ? cells[i] : CsvText(cells[i]));
      csv += "\n";
    }
  }
  return csv;
}

std::string ToJson(const Sheet& sheet) {
  std::vector<std::string> notes, lines;
  notes.reserve(sheet.notes.size());
  for (const std::string& note : sheet.notes) notes.push_back(JsonText(note));
  for (const Sheet::Section& section : sheet.sections) {
    for (const Cells& cells : section.lines) {
      std::string line = absl::StrCat("{", JsonText(sheet.section_heading),
                                      ": ", JsonText(section.name));
      for (int i = 0; i < cells.size(); ++i)
        absl::StrAppend(&line, ", ", JsonText(sheet.columns[i].heading), ": ",
                        JsonText(cells[i]));
      lines.push_back(line + "}");
    }
  }
  return absl::StrCat("{\n \"title\": ", JsonText(sheet.title),
                      ",\n \"notes\": [", absl::StrJoin(notes, ", "),
                      "],\n \"lines\": [\n  ", absl::StrJoin(lines, ",\n  "),
                      "\n ]\n}\n");
}

std::string JsonText(const std::string& text) {
  google::protobuf::Value value;
  value.set_string_value(text);
  return std::string(absl::StripAsciiWhitespace(ToJson(value)));
}

std::string EscapeLatex(absl::string_view text) {
  return LatexText(OneLine(text));
}

std::string EscapeHtml(absl::string_view text) {
  return absl::StrReplaceAll(OneLine(text), {{"&", "&amp;"},
                                             {"<", "&lt;"},
                                             {">", "&gt;"},
                                             {"\"", "&quot;"},
                                             {"'", "&#39;"}});
}

std::string CsvText(absl::string_view text) {
  std::string cell = OneLine(text);
  const absl::string_view content = absl::StripLeadingAsciiWhitespace(cell);
  if (!content.empty() && absl::StrContains("=+-@", content[0]))
    cell.insert(0, "'");
  if (cell.find_first_of(",\";") == std::string::npos) return cell;
  return absl::StrCat("\"", absl::StrReplaceAll(cell, {{"\"", "\"\""}}), "\"");
}

}  // namespace wcdp
