#ifndef WCDP_SOLVERS_COMMON_MONTE_CARLO_H_
#define WCDP_SOLVERS_COMMON_MONTE_CARLO_H_

#include <functional>

#include "absl/status/statusor.h"
#include "solvers/common/outcome.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// A value on the scenario of the given number. Called from many threads.
using Sampler = std::function<absl::StatusOr<double>(int scenario)>;

int PolicyScenarios(const Settings& settings);

// Each averages over scenarios 0, 1, ..., in parallel, for as long as the
// settings ask. Only a time limit makes the result depend on the machine.
absl::StatusOr<Outcome> SamplePolicy(const Settings& settings,
                                     const Sampler& policy);

// Under `policy_control`, `policy` (which may be empty) is the control variate.
absl::StatusOr<Outcome> SampleBound(const Settings& settings,
                                    const Sampler& bound,
                                    const Sampler& policy = nullptr);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_MONTE_CARLO_H_
