#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_USAGE_CLASSES_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_USAGE_CLASSES_H_

#include <vector>

#include "models/finite/project.h"

namespace wcdp {

// The budgets cannot tell apart a project's actions of equal usage, whatever
// their states, so only the greatest score in each such class matters.
struct UsageClasses {
  // With `usable_only`, the actions that no policy can take are put in class 0.
  UsageClasses(const Project& project, Node node, bool usable_only = false);

  // With an action for each class.
  Stage usages;
  // By action.
  std::vector<int> class_of;
  int size;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_USAGE_CLASSES_H_
