#ifndef WCDP_MODELS_COMMON_MERGE_MESSAGE_H_
#define WCDP_MODELS_COMMON_MERGE_MESSAGE_H_

#include "google/protobuf/message.h"

namespace wcdp {

// As MergeFrom, but a list in `changes` replaces the old one.
void Merge(const google::protobuf::Message& changes,
           google::protobuf::Message* target);

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_MERGE_MESSAGE_H_
