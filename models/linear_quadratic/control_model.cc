#include "models/linear_quadratic/control_model.h"

#include "absl/types/span.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

using Period = LinearQuadraticProblem::Period;
using List = absl::Span<const double>;

absl::Status CheckList(absl::string_view field, List list, int projects,
                       bool is_cost) {
  if (list.size() > 1 && list.size() != projects) {
    return BadInput(field, " has length ", list.size(),
                    "; it must have 1 entry, or one for each of the ", projects,
                    " projects");
  }
  for (int n = 0; is_cost && n < list.size(); ++n) {
    if (list[n] <= 0)
      return BadInput(field, "[", n, "] is ", list[n],
                      "; a cost must be positive definite, so above 0");
  }
  return absl::OkStatus();
}

absl::Status CheckPeriod(const Period& period, int projects) {
  WCDP_RETURN_IF_ERROR(
      CheckList("state_gain", period.state_gain(), projects, false));
  WCDP_RETURN_IF_ERROR(
      CheckList("action_gain", period.action_gain(), projects, false));
  WCDP_RETURN_IF_ERROR(
      CheckList("action_cost", period.action_cost(), projects, true));
  return CheckList("noise_variance", period.noise_variance(), projects, false);
}

double Entry(int n, List list, List fallback = {}) {
  if (list.empty()) list = fallback;
  return list.empty() ? 1 : list[list.size() == 1 ? 0 : n];
}

}  // namespace

absl::StatusOr<ControlModel> ControlModel::Create(
    const LinearQuadraticProblem& problem) {
  WCDP_RETURN_IF_ERROR(CheckRanges(problem));
  const int projects = problem.projects();
  if (1.0 * projects * problem.horizon() > kMostSteps)
    return BadInput("projects times horizon is more than the limit of ",
                    kMostSteps);
  if (!problem.by_period().empty() &&
      problem.by_period_size() != problem.horizon()) {
    return BadInput("by_period has length ", problem.by_period_size(),
                    "; it must have one entry for each of the ",
                    problem.horizon(), " periods");
  }
  WCDP_RETURN_IF_ERROR(
      CheckList("initial_state", problem.initial_state(), projects, false));
  WCDP_RETURN_IF_ERROR(
      CheckList("terminal_cost", problem.terminal_cost(), projects, true));
  const Period& every = problem.every_period();
  WCDP_RETURN_IF_ERROR(wcdp::At("every_period", CheckPeriod(every, projects)));

  ControlModel model;
  for (int n = 0; n < projects; ++n) {
    model.initial_state.push_back(Entry(n, problem.initial_state()));
    model.terminal_cost.push_back(Entry(n, problem.terminal_cost()));
  }
  for (int t = 0; t < problem.horizon(); ++t) {
    const Period& own =
        problem.by_period().empty() ? every : problem.by_period(t);
    WCDP_RETURN_IF_ERROR(wcdp::At(absl::StrCat("by_period[", t, "]"),
                                  CheckPeriod(own, projects)));
    model.budgets.push_back(own.has_budget() ? own.budget() : every.budget());
    for (int n = 0; n < projects; ++n) {
      model.steps.push_back(
          {Entry(n, own.state_gain(), every.state_gain()),
           Entry(n, own.action_gain(), every.action_gain()),
           Entry(n, own.action_cost(), every.action_cost()),
           Entry(n, own.noise_variance(), every.noise_variance())});
    }
  }
  return model;
}

}  // namespace wcdp
