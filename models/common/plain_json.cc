#include "models/common/plain_json.h"

#include <cmath>
#include <cstdint>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "simdjson.h"

namespace wcdp {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using google::protobuf::Reflection;
using simdjson::dom::element;

bool ReadObject(element json, Message* message);

const FieldDescriptor* FindField(const Message& message, std::string_view key) {
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  for (int i = 0; i < type.field_count(); ++i) {
    if (key == type.field(i)->name() || key == type.field(i)->json_name())
      return type.field(i);
  }
  return nullptr;
}

bool ReadDouble(element json, double* value) {
  if (std::string_view word; json.get(word) == simdjson::SUCCESS) {
    *value = -HUGE_VAL;
    return word == "-Infinity";
  }
  // Protobuf refuses a whole number that a double would round.
  return json.get(*value) == simdjson::SUCCESS &&
         (json.type() == simdjson::dom::element_type::DOUBLE ||
          std::abs(*value) < 0x1p53);
}

// Sets a single field, or adds to a repeated one.
bool ReadValue(element json, const Reflection& fields,
               const FieldDescriptor* field, Message* message) {
  const auto store = [&](auto set, auto add, auto value) {
    (fields.*(field->is_repeated() ? add : set))(message, field,
                                                 std::move(value));
    return true;
  };
  double real = 0;
  int64_t whole = 0;
  std::string_view text;
  switch (field->type()) {
    case FieldDescriptor::TYPE_DOUBLE:
      return ReadDouble(json, &real) &&
             store(&Reflection::SetDouble, &Reflection::AddDouble, real);
    case FieldDescriptor::TYPE_INT32:
      return json.get(whole) == simdjson::SUCCESS &&
             std::in_range<int32_t>(whole) &&
             store(&Reflection::SetInt32, &Reflection::AddInt32,
                   static_cast<int32_t>(whole));
    case FieldDescriptor::TYPE_STRING:
      if (json.get(text) != simdjson::SUCCESS) return false;
      field->is_repeated()
          ? fields.AddString(message, field, std::string(text))
          : fields.SetString(message, field, std::string(text));
      return true;
    case FieldDescriptor::TYPE_ENUM: {
      if (json.get(text) != simdjson::SUCCESS) return false;
      const auto* const value = field->enum_type()->FindValueByName(
          absl::AsciiStrToUpper(std::string(text)));
      return value != nullptr &&
             store(&Reflection::SetEnum, &Reflection::AddEnum, value);
    }
    case FieldDescriptor::TYPE_MESSAGE:
      return ReadObject(json, field->is_repeated()
                                  ? fields.AddMessage(message, field)
                                  : fields.MutableMessage(message, field));
    default:
      return false;
  }
}

bool ReadObject(element json, Message* message) {
  simdjson::dom::object object;
  if (json.get(object) != simdjson::SUCCESS) return false;
  const Reflection& fields = *message->GetReflection();
  for (const auto [key, value] : object) {
    const FieldDescriptor* const field = FindField(*message, key);
    if (field == nullptr || field->is_map() ||
        (field->containing_oneof() != nullptr &&
         fields.HasOneof(*message, field->containing_oneof())))
      return false;
    if (!field->is_repeated()) {
      if (!ReadValue(value, fields, field, message)) return false;
      continue;
    }
    simdjson::dom::array entries;
    if (value.get(entries) != simdjson::SUCCESS) return false;
    for (const element entry : entries) {
      if (!ReadValue(entry, fields, field, message)) return false;
    }
  }
  return true;
}

}  // namespace

bool ReadPlainJson(const std::string& text, Message* message) {
  simdjson::dom::parser parser;
  element json;
  message->Clear();
  return parser.parse(text).get(json) == simdjson::SUCCESS &&
         ReadObject(json, message);
}

}  // namespace wcdp
