#ifndef WCDP_SOLVERS_PLANNER_PLANNER_OPTIONS_H_
#define WCDP_SOLVERS_PLANNER_PLANNER_OPTIONS_H_

#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "solvers/common/estimator.h"
#include "solvers/common/run_methods.h"
#include "solvers/planner/round.h"

namespace wcdp {

struct PlannerOptions {
  bool maximizes = true;
  double target_gap_percent = 0;
  // Scales the most work.
  double effort = 1;
  // For any sample.
  int most_scenarios = 1'000'000;
  std::optional<int> last_round;
  double seconds = HUGE_VAL;
  // If not empty, told of each round as it begins, and as it ends.
  std::function<void(int number, const std::string& activity)> began;
  std::function<void(const Round&)> ended;
};

// How hard a method tries.
struct Level {
  // Of its full effort.
  double share = 1;
  // See Resumption.
  bool rough = false;
};

struct PlannedMethod {
  std::string label;
  MethodCall call;
  std::function<std::unique_ptr<Estimator>(Level)> start;
  // Whether the bracket must be this policy's.
  bool wanted = false;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_PLANNER_PLANNER_OPTIONS_H_
