#include "models/common/check_ranges.h"

#include <cmath>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "models/common/range.pb.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// What a field's options allow. Looking them up costs more than a check.
struct Allowed {
  explicit Allowed(const google::protobuf::FieldOptions& options)
      : low(options.HasExtension(min) ? options.GetExtension(min)
                                      : -kLargestNumber),
        high(options.HasExtension(max) ? options.GetExtension(max)
                                       : kLargestNumber),
        infinity(options.GetExtension(or_minus_infinity) ? -HUGE_VAL
                 : options.GetExtension(or_infinity)     ? HUGE_VAL
                                                         : NAN) {}

  double low;
  double high;
  // The one that is allowed too, or NaN.
  double infinity;
};

// `index` is the position in a repeated field, or -1.
absl::Status CheckNumber(const FieldDescriptor& field, const Allowed& allowed,
                         int index, double value) {
  const auto [low, high, infinity] = allowed;
  if ((value >= low && value <= high) || value == infinity)
    return absl::OkStatus();
  const std::string rule = !std::isfinite(value) ? "a finite number"
                           : value < low
                               ? absl::StrFormat("at least %.10g", low)
                               : absl::StrFormat("at most %.10g", high);
  return BadInput(field.name(), index < 0 ? "" : absl::StrCat("[", index, "]"),
                  absl::StrFormat(" is %.10g; it must be ", value), rule,
                  infinity < 0   ? ", or -Infinity"
                  : infinity > 0 ? ", or Infinity"
                                 : "");
}

// "projects[0] 'pump'", or the field's name alone if it is not repeated.
std::string EntryName(const FieldDescriptor& field, int index,
                      const Message& child) {
  if (index < 0) return std::string(field.name());
  std::string place = absl::StrCat(field.name(), "[", index, "]");
  const FieldDescriptor* name = child.GetDescriptor()->FindFieldByName("name");
  if (name != nullptr && child.GetReflection()->HasField(child, name)) {
    absl::StrAppend(&place, " '", child.GetReflection()->GetString(child, name),
                    "'");
  }
  return place;
}

absl::Status CheckEntry(const Message& message,
                        const google::protobuf::Reflection& fields,
                        const FieldDescriptor* field, const Allowed& allowed,
                        int index) {
  const bool single = index < 0;
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return CheckNumber(*field, allowed, index,
                         single
                             ? fields.GetDouble(message, field)
                             : fields.GetRepeatedDouble(message, field, index));
    case FieldDescriptor::CPPTYPE_INT32:
      return CheckNumber(*field, allowed, index,
                         single
                             ? fields.GetInt32(message, field)
                             : fields.GetRepeatedInt32(message, field, index));
    case FieldDescriptor::CPPTYPE_MESSAGE: {
      const Message& child =
          single ? fields.GetMessage(message, field)
                 : fields.GetRepeatedMessage(message, field, index);
      const absl::Status status = CheckRanges(child);
      return status.ok() ? status : At(EntryName(*field, index, child), status);
    }
    default:
      return absl::OkStatus();
  }
}

}  // namespace

absl::Status CheckRanges(const Message& message) {
  const auto& reflection = *message.GetReflection();
  // The JSON parser files an enum's unknown number here, without an error.
  if (const auto& unknown = reflection.GetUnknownFields(message);
      !unknown.empty()) {
    const FieldDescriptor* field =
        message.GetDescriptor()->FindFieldByNumber(unknown.field(0).number());
    return BadInput(field == nullptr ? "a field" : field->name(),
                    " has an unknown value");
  }
  std::vector<const FieldDescriptor*> fields;
  reflection.ListFields(message, &fields);
  for (const FieldDescriptor* field : fields) {
    const Allowed allowed(field->options());
    if (!field->is_repeated()) {
      WCDP_RETURN_IF_ERROR(CheckEntry(message, reflection, field, allowed, -1));
      continue;
    }
    for (int i = 0, size = reflection.FieldSize(message, field); i < size;
         ++i) {
      WCDP_RETURN_IF_ERROR(CheckEntry(message, reflection, field, allowed, i));
    }
  }
  return absl::OkStatus();
}

}  // namespace wcdp
