#ifndef WCDP_MODELS_COMMON_MESSAGE_FILE_H_
#define WCDP_MODELS_COMMON_MESSAGE_FILE_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "google/protobuf/message.h"

namespace wcdp {

// The version of the problem, experiment, result and policy formats.
inline constexpr int kFormatVersion = 1;

// Refuses a newer one.
absl::Status CheckFormatVersion(int version);

// Parses protobuf's text format, or its JSON form if `text` opens with '{'.
// Enum values may be in any case. Unknown fields are errors, and so is a
// `format_version` newer than ours.
absl::Status ParseMessage(const std::string& text,
                          google::protobuf::Message* message);

// The same from a file, which errors name.
absl::Status ReadMessage(const std::string& path,
                         google::protobuf::Message* message);

// Makes each single string in `message`, at any depth, valid UTF-8, so that the
// message can be read again. A file's name, for one, may be in any encoding.
void EscapeInvalidUtf8(google::protobuf::Message* message);

std::string ToTextFormat(const google::protobuf::Message& message);

// With the proto's own field names.
std::string ToJson(const google::protobuf::Message& message);

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_MESSAGE_FILE_H_
