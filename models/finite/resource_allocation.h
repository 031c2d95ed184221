#ifndef WCDP_MODELS_FINITE_RESOURCE_ALLOCATION_H_
#define WCDP_MODELS_FINITE_RESOURCE_ALLOCATION_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/generators.pb.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// The problem that `definition` describes in generators.proto.
absl::StatusOr<Problem> MakeResourceAllocation(
    const ResourceAllocation& definition, const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_RESOURCE_ALLOCATION_H_
