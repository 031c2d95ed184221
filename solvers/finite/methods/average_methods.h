#ifndef WCDP_SOLVERS_FINITE_METHODS_AVERAGE_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_AVERAGE_METHODS_H_

#include "absl/status/statusor.h"
#include "solvers/common/method.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// The methods of finite_methods.cc, under average reward.

using AverageResult = absl::StatusOr<Found<FiniteSolution>>;

AverageResult RunAverageLagrangian(FiniteInstance& instance,
                                   const FiniteOptions& options);
AverageResult RunAverageTrained(FiniteInstance& instance,
                                const FiniteOptions& options);
AverageResult RunAveragePractical(FiniteInstance& instance,
                                  const FiniteOptions& options);

AverageResult RunAverageFitted(FiniteInstance& instance,
                               const FiniteOptions& options);
AverageResult RunAverageGreedy(FiniteInstance& instance,
                               const FiniteOptions& options);
AverageResult RunAverageLpUpdate(FiniteInstance& instance,
                                 const FiniteOptions& options);
// What a pull gains over idling, less its price, in the first project's initial
// state.
AverageResult RunLpIndex(FiniteInstance& instance,
                         const FiniteOptions& options);
AverageResult RunFtva(FiniteInstance& instance, const FiniteOptions& options);
AverageResult RunId(FiniteInstance& instance, const FiniteOptions& options);

// For the ScorePolicy with these scores.
AverageResult EvaluateAverageScores(FiniteInstance& instance,
                                    const FiniteOptions& options,
                                    ActionTables scores);
absl::StatusOr<Outcome> EvaluateAverage(FiniteInstance& instance,
                                        const FiniteOptions& options,
                                        const Policy& policy);

// A policy's mean on the very paths behind `other`, an outcome of
// EvaluateAverage that has a span. Neither goes by counts.
absl::StatusOr<SampleMean> FollowSamePaths(FiniteInstance& instance,
                                           const FiniteOptions& options,
                                           const Policy& policy,
                                           const Outcome& other);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_AVERAGE_METHODS_H_
