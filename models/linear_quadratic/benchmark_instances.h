#ifndef WCDP_MODELS_LINEAR_QUADRATIC_BENCHMARK_INSTANCES_H_
#define WCDP_MODELS_LINEAR_QUADRATIC_BENCHMARK_INSTANCES_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/linear_quadratic/linear_quadratic.pb.h"

namespace wcdp {

// The problem that `definition` describes in linear_quadratic.proto.
absl::StatusOr<LinearQuadraticProblem> MakeLinearQuadraticBenchmark(
    const LinearQuadraticBenchmark& definition, const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_LINEAR_QUADRATIC_BENCHMARK_INSTANCES_H_
