#include "experiments/run/model_loader.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "models/common/message_file.h"
#include "models/common/random.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"
#include "models/network/topaloglu_reader.h"
#include "models/tables/table_files.h"

namespace wcdp {
namespace {

// Names a format that people try and that we do not read, or gives null.
const char* ForeignFormat(absl::string_view text) {
  bool first = true;
  for (absl::string_view line : absl::StrSplit(text, '\n')) {
    line = absl::StripAsciiWhitespace(line.substr(0, line.find('#')));
    if (line.empty()) continue;
    // JSON with a comment is left to the parser, which gives its place.
    if (absl::StartsWith(line, "//") || absl::StartsWith(line, "/*")) break;
    if (absl::StartsWith(line, "values:") || absl::StartsWith(line, "T:"))
      return "Cassandra's MDP format";
    // No problem's first line lacks all of these, unless it is one word.
    if (first && line.find_first_of(":{<") == absl::string_view::npos &&
        line.find_first_of(",; \t") != absl::string_view::npos)
      return "a table, such as CSV";
    if (absl::StrContains(line, '{')) break;
    first = false;
  }
  return nullptr;
}

absl::StatusOr<ModelDefinition> ParseModel(const std::string& text) {
  if (const char* format = ForeignFormat(text)) {
    return BadInput("this looks like ", format,
                    ". wcdp reads a Problem in JSON or in protobuf's text "
                    "format, a whole folder of CSV tables, or one of "
                    "Topaloglu's instance files: see "
                    "docs/formats.md");
  }
  ModelDefinition model;
  if (IsTopalogluInstance(text)) {
    WCDP_ASSIGN_OR_RETURN(*model.mutable_network(),
                          ParseTopalogluInstance(text));
  } else {
    WCDP_RETURN_IF_ERROR(ParseMessage(text, model.mutable_problem()));
  }
  return model;
}

absl::StatusOr<ModelDefinition> LoadFile(const std::string& file,
                                         const Folders& folders,
                                         std::optional<double> row_tolerance) {
  const std::string path = std::filesystem::path(folders.definition) / file;
  ModelDefinition model;
  if (IsFolder(path)) {
    WCDP_ASSIGN_OR_RETURN(*model.mutable_problem(),
                          ReadTableFolder(path, row_tolerance));
    return model;
  }
  if (absl::EndsWithIgnoreCase(path, ".xlsx"))
    return BadInput(
        path,
        ": the command reads no workbook. Save its sheets as CSV files in one "
        "folder, or read it in Python: see docs/tables.md");
  WCDP_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  WCDP_ASSIGN_OR_RETURN(model, At(path, ParseModel(text)));
  if (row_tolerance && model.has_problem())
    model.mutable_problem()->set_row_tolerance(*row_tolerance);
  return model;
}

absl::StatusOr<ModelDefinition> LoadDataFile(const DataFile& file,
                                             const Folders& folders) {
  const std::string advice =
      folders.data_source.empty() ? "" : ". " + folders.data_source;
  if (folders.data.empty()) {
    return absl::FailedPreconditionError(absl::StrCat(
        "needs instance files, such as ", file.name(),
        "; give their folder as --data_dir or WCDP_DATA_DIR", advice));
  }
  const std::string path = std::filesystem::path(folders.data) / file.name();
  const absl::StatusOr<std::string> text = ReadTextFile(path);
  if (!text.ok()) return BadInput(text.status().message(), advice);
  WCDP_ASSIGN_OR_RETURN(ModelDefinition model, At(path, ParseModel(*text)));
  const std::string checksum = HexFingerprint(*text);
  if (checksum != file.checksum()) {
    return BadInput(path, ": its checksum is ", checksum,
                    ", but the definition records '", file.checksum(), "'",
                    advice);
  }
  return model;
}

}  // namespace

absl::StatusOr<ModelDefinition> LoadModel(const ModelDefinition& model,
                                          const Folders& folders,
                                          std::optional<double> row_tolerance) {
  if (model.has_data_file()) return LoadDataFile(model.data_file(), folders);
  if (model.has_file()) return LoadFile(model.file(), folders, row_tolerance);
  if (!model.identical_arms().has_file()) return model;
  const std::string& file = model.identical_arms().file();
  WCDP_ASSIGN_OR_RETURN(const ModelDefinition arm,
                        LoadFile(file, folders, row_tolerance));
  if (!arm.has_problem()) return BadInput(file, ": a network is no arm");
  ModelDefinition loaded = model;
  *loaded.mutable_identical_arms()->mutable_problem() = arm.problem();
  return loaded;
}

}  // namespace wcdp
