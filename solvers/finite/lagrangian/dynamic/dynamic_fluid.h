#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_DYNAMIC_FLUID_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_DYNAMIC_FLUID_H_

#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/lagrangian/dynamic/value_cuts.h"

namespace wcdp {

// The *dynamic fluid* relaxation of Brown and Zhang, "Dynamic Programs with
// Shared Resources and Signals": on each path of the signal, the budgets need
// hold only in the mean over the copies' own moves. Its prices depend on that
// whole path, so there are too many to list.
//
// This approaches its value from above by stochastic dual dynamic programming
// (Pereira and Pinto, 1991). A round follows PlanByCuts along a few drawn
// paths, and then goes back along them, adding a cut wherever that lowers the
// value. Every cut is a valid bound, whatever the LPs gave and wherever the
// work stops.
class DynamicFluid {
 public:
  // For a finite horizon. The first cuts are the Lagrangian bound's at these
  // multipliers. The classes must outlive it.
  DynamicFluid(const Classes& classes, const Multipliers& multipliers,
               const RandomStream& stream);

  // Refuses a problem whose first round would not fit, or cost more than this.
  static absl::Status CheckFits(const Classes& classes, double work_limit);

  // The cuts after so many rounds, or after the last that begins before so much
  // work is done. Earlier calls change nothing but the time that it takes.
  absl::StatusOr<std::shared_ptr<const ValueCuts>> CutsAfter(int rounds,
                                                             double work);

 private:
  // The counts and the balances that a path has as it leaves a node.
  struct Visit {
    Node from;
    std::vector<double> counts, balances;
  };
  struct Stand {
    double work = 0;
    // By row of the nodes.
    std::vector<int> cuts;
  };

  absl::StatusOr<std::vector<Visit>> GoForward(
      const RandomStream& stream) const;
  // Nothing if it would not lower the value there.
  absl::StatusOr<std::optional<ValueCut>> BetterCut(
      Node node, absl::Span<const double> counts) const;
  absl::Status AddCuts(
      const std::vector<std::pair<Node, absl::Span<const double>>>& points);
  absl::Status DoRound();
  void RecordStand(double work);
  bool CanGoOn(int round) const;

  const Classes& classes_;
  const Model& model_;
  const RandomStream stream_;
  ValueCuts cuts_;
  // At the start, and after each round.
  std::vector<Stand> stands_;
  std::map<int, std::shared_ptr<const ValueCuts>> given_;
};

// How far rounding may have moved the cuts' bound.
double RoundingOf(const Classes& classes, const ValueCuts& cuts);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_DYNAMIC_FLUID_H_
