#ifndef WCDP_MODELS_FINITE_IDENTICAL_ARMS_H_
#define WCDP_MODELS_FINITE_IDENTICAL_ARMS_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/generators.pb.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// The problem that `definition` describes in generators.proto. Its `file` must
// have been read into its `problem`.
absl::StatusOr<Problem> MakeIdenticalArms(const IdenticalArms& definition,
                                          const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_IDENTICAL_ARMS_H_
