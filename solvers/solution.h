#ifndef WCDP_SOLVERS_SOLUTION_H_
#define WCDP_SOLVERS_SOLUTION_H_

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "solvers/bracket.h"
#include "solvers/common/settings.pb.h"
#include "solvers/family.h"
#include "solvers/finite/methods/finite_instance.h"
#include "solvers/linear_quadratic/control_instance.h"
#include "solvers/network/network_instance.h"
#include "solvers/planner/round.h"
#include "solvers/queueing/queue_instance.h"

namespace wcdp {

using AnyInstance = std::variant<FiniteInstance, ControlInstance,
                                 NetworkInstance, QueueInstance>;

// What one method found.
struct Line {
  Figure figure() const { return Report(outcome.estimate); }

  std::string label;
  // kDiagnostic for a policy that is not known to be feasible.
  Role role;
  // Absent for a diagnostic.
  std::optional<Side> side;
  Outcome outcome;
  // The settings that it ran under, and those that it fitted.
  Settings settings;
  Settings fitted;
  std::variant<FiniteSolution, ControlSolution, NetworkSolution, QueueSolution>
      solution;
  // See MethodRequest.
  bool entrant = false;
};

struct Skipped {
  std::string label;
  absl::Status reason;
  // Whether it is an entrant that went wrong, and not one that does not apply.
  bool failed = false;
};

struct Solution {
  // Null if no method of this label gave a result.
  const Line* Find(const std::string& label) const;
  // The same, or why there is none.
  absl::StatusOr<const Line*> Require(const std::string& label) const;
  bool maximizes() const { return family->maximizes && !in_costs; }
  Finding FindingOf(const Line& line) const;
  // The lines that are no diagnostics and no entrants.
  std::vector<Finding> Findings() const;

  // The problem, to which the lines' solutions refer.
  std::shared_ptr<const AnyInstance> instance;
  const Family* family;
  // Whether a finite problem was given in costs. The lines' numbers and the
  // rounds' are then costs too; their typed solutions stay in rewards.
  bool in_costs = false;
  // The size of an ordinary reward or cost, to tell a value of 0 from rounding.
  double scale;
  // Both in the order in which the methods were asked for.
  std::vector<Line> lines;
  std::vector<Skipped> skipped;
  // Labels, chosen by ChoosePair; empty if there is none. An exact value is the
  // best bound.
  std::string best_policy;
  std::string best_bound;
  // Between those two. Its baseline is the line "lagrangian".
  std::optional<Gap> gap;
  // From a policy that is given or entered to one of the other lines.
  struct PairedGap {
    std::string policy;
    std::string other;
    Gap gap;
  };
  // For each entrant, to the best bound.
  std::vector<PairedGap> entrants_gaps;
  // For each of both kinds, to the best of the policies that were measured as
  // it was.
  std::vector<PairedGap> shortfalls;
  // Under the planner alone.
  std::vector<Round> rounds;
  std::optional<SolveStop> stop;
  // Lines that contradict each other.
  std::vector<std::string> warnings;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_SOLUTION_H_
