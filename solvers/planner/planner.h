#ifndef WCDP_SOLVERS_PLANNER_PLANNER_H_
#define WCDP_SOLVERS_PLANNER_PLANNER_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/planner/planner_options.h"

namespace wcdp {

// The planner solves a problem of any family in rounds. Each does what is
// expected to narrow the upper end of the gap's interval most for its work: it
// refines a policy or a bound, compares close rivals, or samples the best pair.
//
// It chooses on *pilot* scenarios alone. The chosen pair is then confirmed on
// fresh ones, and only those enter the reported gap. Every choice follows from
// counted work, so a clock or an interrupt can only pick the last round.

struct PlannerResult {
  struct Line {
    std::unique_ptr<Estimator> estimator;
    Outcome outcome;
  };
  // By method: its best version, or why it has none. The pair's outcomes are
  // from fresh scenarios, and the others' from the pilots.
  std::vector<absl::StatusOr<Line>> lines;
  std::vector<Round> rounds;
  SolveStop stop;
};

// Every method is started, on a short sample at least, unless time runs out.
// Fails as soon as one fails that may not be skipped.
absl::StatusOr<PlannerResult> RunPlanner(
    const std::vector<PlannedMethod>& methods, const PlannerOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_PLANNER_PLANNER_H_
