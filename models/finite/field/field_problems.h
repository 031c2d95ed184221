#ifndef WCDP_MODELS_FINITE_FIELD_FIELD_PROBLEMS_H_
#define WCDP_MODELS_FINITE_FIELD_FIELD_PROBLEMS_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/generators.pb.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// The problem that `definition` describes in generators.proto. Each project has
// its own stream, so a larger problem starts with a smaller one's projects.
absl::StatusOr<Problem> MakeFieldProblem(const FieldProblem& definition,
                                         const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_FIELD_FIELD_PROBLEMS_H_
