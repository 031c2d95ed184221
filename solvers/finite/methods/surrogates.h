#ifndef WCDP_SOLVERS_FINITE_METHODS_SURROGATES_H_
#define WCDP_SOLVERS_FINITE_METHODS_SURROGATES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/lagrangian/average_lagrangian.h"

namespace wcdp {

// Problems with a total reward that stand in for one with an average, so that
// their methods serve it too.
struct Surrogate {
  Model model;
  // Its best multipliers, as the setting lists them.
  std::vector<double> multipliers;
};

// The same projects with their scores for rewards, and a discount. The scores
// already value the far future, so the discount need only span a congestion.
absl::StatusOr<Surrogate> DiscountedSurrogate(const Classes& classes,
                                              const AverageLagrangian& relaxed);

// `periods` periods of shaped rewards, from any states that the decision maker
// likes. Every stretch of a long path is one such, so its optimum over
// `periods` bounds the long-run reward. The states are chosen in a few free
// periods before those, with the signal that the window starts in already
// known.
absl::StatusOr<Surrogate> WindowSurrogate(const Classes& classes,
                                          const AverageLagrangian& relaxed,
                                          int periods);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_SURROGATES_H_
