#ifndef WCDP_MODELS_FINITE_SIGNAL_BENCHMARK_H_
#define WCDP_MODELS_FINITE_SIGNAL_BENCHMARK_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/generators.pb.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// Only the inventory's signal is drawn, since their draw of it is lost.
absl::StatusOr<Problem> MakeSignalBenchmark(const SignalBenchmark& definition,
                                            const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_SIGNAL_BENCHMARK_H_
