#ifndef WCDP_MODELS_FINITE_DECOMPOSABLE_BANDIT_H_
#define WCDP_MODELS_FINITE_DECOMPOSABLE_BANDIT_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/generators.pb.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// The problem that `definition` describes in generators.proto.
absl::StatusOr<Problem> MakeDecomposableBandit(
    const DecomposableBandit& definition, const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_DECOMPOSABLE_BANDIT_H_
