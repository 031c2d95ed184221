#ifndef WCDP_MODELS_COMMON_CHECK_RANGES_H_
#define WCDP_MODELS_COMMON_CHECK_RANGES_H_

#include "absl/status/status.h"
#include "google/protobuf/message.h"

namespace wcdp {

// No number in any input may exceed this in size: well beyond it, sums of
// cubes would overflow.
inline constexpr double kLargestNumber = 1e30;

// Checks that each number in `message`, at any depth, is finite and within the
// (min) and (max) of its field. The error gives the path to the field, with the
// names of the list entries on the way.
absl::Status CheckRanges(const google::protobuf::Message& message);

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_CHECK_RANGES_H_
