#include "models/common/message_file.h"

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "google/protobuf/io/tokenizer.h"
#include "google/protobuf/text_format.h"
#include "google/protobuf/util/json_util.h"
#include "models/common/plain_json.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

namespace protobuf = google::protobuf;

// Our messages nest far less; the limit keeps junk from overflowing the stack.
constexpr int kDeepestNesting = 32;

class FirstError : public protobuf::io::ErrorCollector {
 public:
#if GOOGLE_PROTOBUF_VERSION < 4022000
  void AddError(int line, int column, const std::string& message) override {
#else
  void RecordError(int line, int column, absl::string_view message) override {
#endif
    if (status_.ok())
      status_ =
          BadInput("line ", line + 1, ", column ", column + 1, ": ", message);
  }
  const absl::Status& status() const { return status_; }

 private:
  absl::Status status_;
};

// The enum fields at any depth below `type`, which must not contain itself.
void CollectEnumFields(const protobuf::Descriptor& type,
                       std::set<std::string>* names) {
  for (int i = 0; i < type.field_count(); ++i) {
    const protobuf::FieldDescriptor& field = *type.field(i);
    if (field.enum_type() != nullptr) names->emplace(field.name());
    if (field.message_type() != nullptr)
      CollectEnumFields(*field.message_type(), names);
  }
}

// The end of the comment, string, word, blanks or single character at `start`.
size_t TokenEnd(const std::string& text, size_t start) {
  const auto in_word = [](char c) {
    return absl::ascii_isalnum(c) || c == '_';
  };
  const char first = text[start];
  size_t end = start + 1;
  if (first == '#') return std::min(text.find('\n', start), text.size());
  if (first == '"' || first == '\'') {
    while (end < text.size() && text[end] != first)
      end += text[end] == '\\' ? 2 : 1;
    return std::min(end + 1, text.size());
  }
  while (absl::ascii_isspace(first) && text[end] == ' ') ++end;
  while (in_word(first) && end < text.size() && in_word(text[end])) ++end;
  return end;
}

// The end of a run of numbers, commas and blanks.
size_t NumbersEnd(const std::string& text, size_t end) {
  // From the plus sign to 9 come the comma, minus, point, slash and digits.
  while ((text[end] >= '+' && text[end] <= '9') || text[end] == ' ' ||
         text[end] == '\n')
    ++end;
  return end;
}

// JSON takes a field by either of two names, such as initial_state and
// initialState, and with or without escapes.
std::string CanonicalKey(absl::string_view key) {
  std::string plain(key);
  if (absl::StrContains(key, '\\')) absl::CUnescape(key, &plain);
  std::erase(plain, '_');
  return absl::AsciiStrToLower(plain);
}

// The text format would read 010 as octal, and JSON would refuse it. Blanks
// keep errors' columns right, and a minus sign moves along with them.
void BlankLeadingZeros(size_t start, std::string* text) {
  const absl::string_view before(text->data(), start);
  for (const char* inside_number : {".", "e-", "e+", "E-", "E+"}) {
    if (absl::EndsWith(before, inside_number)) return;
  }
  for (; (*text)[start] == '0' && absl::ascii_isdigit((*text)[start + 1]);
       ++start) {
    (*text)[start] = ' ';
    if (start > 0 && (*text)[start - 1] == '-')
      std::swap((*text)[start - 1], (*text)[start]);
  }
}

// The same for each number of a run.
void BlankLeadingZeros(size_t start, size_t end, std::string* text) {
  for (; start < end; ++start) {
    if ((*text)[start] == '0' && !absl::ascii_isalnum((*text)[start - 1]))
      BlankLeadingZeros(start, text);
  }
}

// Puts quotes round each of these ranges, which must be in order.
std::string Quote(absl::string_view text,
                  const std::vector<std::pair<size_t, size_t>>& ranges) {
  std::string quoted;
  size_t done = 0;
  for (const auto& [start, end] : ranges) {
    absl::StrAppend(&quoted, text.substr(done, start - done), "\"",
                    text.substr(start, end - start), "\"");
    done = end;
  }
  return absl::StrCat(quoted, text.substr(done));
}

// Does in one pass over either syntax what protobuf's parsers do not: reads the
// version before a newer file's unknown fields get in the way, refuses a JSON
// null or key given twice, quotes the bare Infinity and NaN that Python writes,
// drops leading zeros, and in the text format upper-cases enum values.
absl::Status Prepare(const protobuf::Descriptor& type, bool json,
                     std::string* text) {
  std::set<std::string> enum_fields;
  CollectEnumFields(type, &enum_fields);
  std::vector<std::set<std::string>> open_objects;
  // The last token without its quotes, and its first character with them.
  absl::string_view previous;
  char after = 0;
  std::string key;
  std::vector<std::pair<size_t, size_t>> unquoted;
  const auto line = [&](size_t end) {
    return std::count(text->begin(), text->begin() + end, '\n') + 1;
  };
  for (size_t start = 0, end = 0; start < text->size(); start = end) {
    // Most of a large file is blanks and lists of numbers.
    const char first = (*text)[start];
    const bool listed =
        json && absl::ascii_isdigit(first) && (after == '[' || after == ',');
    end = listed ? NumbersEnd(*text, start) : TokenEnd(*text, start);
    if (listed) BlankLeadingZeros(start, end, text);
    if (listed || first == '#' || absl::ascii_isspace(first)) continue;
    absl::string_view token(text->data() + start, end - start);
    // Exporters write null for NaN, and protobuf would take it for 0.
    if (json && token == "null")
      return BadInput("line ", line(start), ": \"", key,
                      "\" has a null; give a value, or leave the field out");
    if (json && (token == "Infinity" || token == "NaN"))
      unquoted.emplace_back(start - ((*text)[start - 1] == '-'), end);
    if (first == '0') BlankLeadingZeros(start, text);
    if (json && token.size() >= 2 && (first == '"' || first == '\''))
      token = token.substr(1, token.size() - 2);
    int version = 0;
    if (first == '{') {
      open_objects.emplace_back();
    } else if (first == '}' && !open_objects.empty()) {
      open_objects.pop_back();
    } else if (first == ':') {
      key = std::string(previous);
      if (json && !open_objects.empty() &&
          !open_objects.back().insert(CanonicalKey(key)).second) {
        return BadInput("line ", line(start), ": \"", key,
                        "\" is given twice in one object");
      }
    } else if (after == ':' &&
               (key == "format_version" || key == "formatVersion") &&
               absl::SimpleAtoi(token, &version) && version > kFormatVersion) {
      return CheckFormatVersion(version);
    } else if (after == ':' && !json && enum_fields.contains(key)) {
      std::transform(text->begin() + start, text->begin() + end,
                     text->begin() + start, absl::ascii_toupper);
    }
    if (open_objects.size() > kDeepestNesting) {
      return BadInput("nested more than ", kDeepestNesting, " deep");
    }
    previous = token;
    after = first;
  }
  if (!unquoted.empty()) *text = Quote(*text, unquoted);
  return absl::OkStatus();
}

absl::Status ParseJson(const std::string& text, protobuf::Message* message) {
  if (ReadPlainJson(text, message)) return absl::OkStatus();
  protobuf::util::JsonParseOptions options;
  options.case_insensitive_enum_parsing = true;
  const auto status =
      protobuf::util::JsonStringToMessage(text, message, options);
  if (status.ok()) return absl::OkStatus();
  return BadInput(
      "not a valid ", message->GetDescriptor()->name(), " in JSON: ",
      absl::StrReplaceAll(std::string(status.message()),
                          {{"Cannot find field.", "unknown field"}}));
}

}  // namespace

absl::Status CheckFormatVersion(int version) {
  if (version <= kFormatVersion) return absl::OkStatus();
  return BadInput("format_version is ", version,
                  ", but this wcdp reads up to version ", kFormatVersion,
                  "; use a newer release");
}

absl::Status ParseMessage(const std::string& text, protobuf::Message* message) {
  const absl::string_view content = absl::StripAsciiWhitespace(text);
  if (content.empty()) return BadInput("the file is empty");
  const bool json = content.front() == '{';
  std::string prepared = text;
  WCDP_RETURN_IF_ERROR(Prepare(*message->GetDescriptor(), json, &prepared));
  if (json) return ParseJson(prepared, message);
  FirstError errors;
  protobuf::TextFormat::Parser parser;
  parser.RecordErrorsTo(&errors);
  parser.SetRecursionLimit(kDeepestNesting);
  if (parser.ParseFromString(prepared, message)) return absl::OkStatus();
  return errors.status().ok() ? BadInput("not in protobuf's text format")
                              : errors.status();
}

absl::Status ReadMessage(const std::string& path, protobuf::Message* message) {
  WCDP_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  return At(path, ParseMessage(text, message));
}

void EscapeInvalidUtf8(protobuf::Message* message) {
  const protobuf::Reflection& reflection = *message->GetReflection();
  std::vector<const protobuf::FieldDescriptor*> fields;
  reflection.ListFields(*message, &fields);
  for (const protobuf::FieldDescriptor* field : fields) {
    const bool text = field->type() == protobuf::FieldDescriptor::TYPE_STRING;
    if (!text && field->message_type() == nullptr) continue;
    if (!field->is_repeated() && text) {
      reflection.SetString(
          message, field,
          EscapeInvalidUtf8(reflection.GetString(*message, field)));
    } else if (!field->is_repeated()) {
      EscapeInvalidUtf8(reflection.MutableMessage(message, field));
    } else if (!text) {
      for (int i = 0; i < reflection.FieldSize(*message, field); ++i)
        EscapeInvalidUtf8(reflection.MutableRepeatedMessage(message, field, i));
    }
  }
}

std::string ToTextFormat(const protobuf::Message& message) {
  protobuf::TextFormat::Printer printer;
  printer.SetUseUtf8StringEscaping(true);
  printer.SetUseShortRepeatedPrimitives(true);
  std::string text;
  printer.PrintToString(message, &text);
  return text;
}

std::string ToJson(const protobuf::Message& message) {
  protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  options.preserve_proto_field_names = true;
  std::string json;
  // Fails only on types that our messages do not use.
  return protobuf::util::MessageToJsonString(message, &json, options).ok()
             ? json
             : "{}";
}

}  // namespace wcdp
