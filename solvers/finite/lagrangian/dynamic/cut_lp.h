#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_CUT_LP_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_CUT_LP_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/lagrangian/dynamic/value_cuts.h"

namespace wcdp {

// The best that fractions of copies can do in one period, if each next node
// values the mean counts and the balances by its lowest cut.
struct CutPlan {
  // By move: how many copies make it.
  std::vector<double> taken;
  // What that leaves of each budget that carries over.
  std::vector<double> balances;
  // From the LP's duals. By MakeCut they give a cut that touches its optimum.
  LaterValue later;
  std::vector<double> prices;
};

// `counts` goes by cell, and every node must have a cut. It depends on its
// arguments alone. FailedPrecondition if not even fractions can meet the
// constraints.
absl::StatusOr<CutPlan> PlanByCuts(const Classes& classes,
                                   const ValueCuts& cuts, Node node,
                                   absl::Span<const double> counts);

// By cell: the mean counts after those moves.
std::vector<double> MeanCountsAfter(const Classes& classes, Node node,
                                    absl::Span<const double> taken);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_CUT_LP_H_
