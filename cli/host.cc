#include "cli/host.h"

#include <iostream>

#include "models/common/text_file.h"

namespace wcdp {

absl::Status Print(const Host& host, const std::string& text) {
  if (!host.reports || (std::cout << text << std::flush))
    return absl::OkStatus();
  return absl::UnavailableError("cannot write to standard output");
}

void Warn(const Host& host, const std::string& text) {
  if (host.reports) std::cerr << Wrap("wcdp: " + text, 2) << "\n";
}

absl::Status Deliver(const Host& host, const std::string& content) {
  const std::string path = absl::GetFlag(FLAGS_out);
  return path.empty() || !host.reports ? Print(host, content)
                                       : WriteFileAtomically(path, content);
}

void WarnOf(const Host& host, const ResultTable& table) {
  for (const Row& row : table.rows()) {
    for (const std::string& warning : row.warnings())
      Warn(host, absl::StrCat("warning: ", row.case_(), ": ", warning));
    for (const Row::Skipped& skipped : row.skipped()) {
      if (skipped.failed())
        Warn(host, absl::StrCat("warning: ", row.case_(), ": ",
                                skipped.method(), " failed, and has no line"));
    }
  }
}

absl::Status PrintTable(const Host& host, const ResultTable& table) {
  WarnOf(host, table);
  return PrintRendered(host, table);
}

}  // namespace wcdp
