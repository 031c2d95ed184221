#ifndef WCDP_SOLVERS_FINITE_METHODS_INFORMATION_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_INFORMATION_METHODS_H_

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "solvers/common/method.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// The information relaxations of Ye, Zhu and Zhou, on a separable penalty.
absl::StatusOr<Found<FiniteSolution>> RunInformationExact(
    FiniteInstance& instance, const FiniteOptions& options);
absl::StatusOr<Found<FiniteSolution>> RunInformationPractical(
    FiniteInstance& instance, const FiniteOptions& options);

// Calls `use` with the penalty that the options name.
absl::StatusOr<Found<FiniteSolution>> WithPenalty(
    FiniteInstance& instance, const FiniteOptions& options,
    absl::FunctionRef<absl::StatusOr<Found<FiniteSolution>>(
        const GuidedSimulation&, const Penalty&)>
        use);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_INFORMATION_METHODS_H_
