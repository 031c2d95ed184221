#ifndef WCDP_MODELS_NETWORK_TOPALOGLU_READER_H_
#define WCDP_MODELS_NETWORK_TOPALOGLU_READER_H_

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "models/network/network.pb.h"

namespace wcdp {

// Whether the first line that is not blank or a comment starts with a digit,
// which no protobuf file does.
bool IsTopalogluInstance(absl::string_view text);

// Reads Huseyin Topaloglu's instance format, which docs/formats.md describes.
// Errors name the line.
absl::StatusOr<Network> ParseTopalogluInstance(absl::string_view text);

}  // namespace wcdp

#endif  // WCDP_MODELS_NETWORK_TOPALOGLU_READER_H_
