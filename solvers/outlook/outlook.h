#ifndef WCDP_SOLVERS_OUTLOOK_OUTLOOK_H_
#define WCDP_SOLVERS_OUTLOOK_OUTLOOK_H_

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/outlook/budget_sweep.h"
#include "solvers/outlook/forecast.h"
#include "solvers/outlook/work_list.h"
#include "solvers/saved/saved_policy.pb.h"
#include "solvers/solution.h"

namespace wcdp {

// What following a policy means in practice: the work of the first period, the
// periods to come, and what other budgets would change.
struct Outlook {
  // With its method and its bracket alone.
  SavedPolicy policy;
  // The signal for which the work is listed.
  int signal = 0;
  // Whether that or any state is only the likeliest at the start.
  bool uncertain_start = false;
  std::vector<WorkItem> work;
  Forecast forecast;
  BudgetSweep budgets;
};

// For the policy that SavePolicy would take from this solution of the problem.
// `running`, unless empty, is told what is under way.
absl::StatusOr<Outlook> MakeOutlook(
    const Problem& problem, const Solution& solution,
    const std::string& label = "",
    const std::function<void(const std::string&)>& running = nullptr);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_OUTLOOK_OUTLOOK_H_
