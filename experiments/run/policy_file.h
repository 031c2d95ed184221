#ifndef WCDP_EXPERIMENTS_RUN_POLICY_FILE_H_
#define WCDP_EXPERIMENTS_RUN_POLICY_FILE_H_

#include <string>

#include "absl/status/statusor.h"
#include "solvers/saved/saved_policy.pb.h"

namespace wcdp {

// As JSON if the name ends in .json, in protobuf's binary form if it ends in
// .pb or .binpb, and otherwise in the text format.
absl::Status WritePolicyFile(const std::string& path,
                             const SavedPolicy& policy);

// In any of the three, whatever the name.
absl::StatusOr<SavedPolicy> ReadPolicyFile(const std::string& path);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_POLICY_FILE_H_
