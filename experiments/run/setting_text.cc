#include "experiments/run/setting_text.h"

#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "models/common/check_ranges.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"

namespace wcdp {

using google::protobuf::FieldDescriptor;

std::string SettingChoices(const FieldDescriptor& field) {
  if (field.enum_type() == nullptr) {
    const char* one =
        field.cpp_type() == FieldDescriptor::CPPTYPE_BOOL     ? "true|false"
        : field.cpp_type() == FieldDescriptor::CPPTYPE_STRING ? "NAME"
        : field.cpp_type() == FieldDescriptor::CPPTYPE_INT32  ? "INTEGER"
                                                              : "NUMBER";
    return absl::StrCat(one, field.is_repeated() ? ",..." : "");
  }
  std::vector<std::string> names(field.enum_type()->value_count());
  for (int i = 0; i < names.size(); ++i)
    names[i] = absl::AsciiStrToLower(field.enum_type()->value(i)->name());
  return absl::StrJoin(names, "|");
}

absl::Status SetSetting(const FieldDescriptor& field, const std::string& value,
                        Settings* settings) {
  const bool quoted = field.cpp_type() == FieldDescriptor::CPPTYPE_STRING;
  std::string text;
  for (const absl::string_view entry : absl::StrSplit(value, ',')) {
    absl::StrAppend(
        &text, field.name(), ": ",
        quoted ? "\"" + absl::CEscape(entry) + "\"" : std::string(entry), "\n");
  }
  Settings parsed;
  if ((!quoted && value.find_first_of(":#") != std::string::npos) ||
      !ParseMessage(text, &parsed).ok()) {
    return BadInput(field.name(), " is '", value, "'; it must be ",
                    SettingChoices(field));
  }
  WCDP_RETURN_IF_ERROR(CheckRanges(parsed));
  settings->GetReflection()->ClearField(settings, &field);
  settings->MergeFrom(parsed);
  return absl::OkStatus();
}

}  // namespace wcdp
