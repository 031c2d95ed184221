#ifndef WCDP_MODELS_COMMON_PLAIN_JSON_H_
#define WCDP_MODELS_COMMON_PLAIN_JSON_H_

#include <string>

#include "google/protobuf/message.h"

namespace wcdp {

// Reads JSON of the ordinary kind many times faster than protobuf's own parser,
// and with the same result. False for anything else, valid or not: that parser
// must then decide, and word the error. No key may be given twice in an object.
bool ReadPlainJson(const std::string& text, google::protobuf::Message* message);

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_PLAIN_JSON_H_
