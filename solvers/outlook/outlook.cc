#include "solvers/outlook/outlook.h"

#include <memory>
#include <optional>
#include <variant>

#include "models/common/status_macros.h"
#include "solvers/saved/save_policy.h"

namespace wcdp {
namespace {

// The solution's own, if it has one.
absl::StatusOr<std::shared_ptr<const Lagrangian>> LagrangianFor(
    const Solution& solution, const FiniteInstance& instance,
    const Settings& settings) {
  if (const Line* line = solution.Find("lagrangian"))
    return std::get<FiniteSolution>(line->solution).lagrangian;
  WCDP_ASSIGN_OR_RETURN(const Solution again,
                        SolveAgain(instance.model(), {"lagrangian"}, settings,
                                   instance.stream()));
  WCDP_ASSIGN_OR_RETURN(const Line* line, again.Require("lagrangian"));
  return std::get<FiniteSolution>(line->solution).lagrangian;
}

}  // namespace

absl::StatusOr<Outlook> MakeOutlook(
    const Problem& problem, const Solution& solution, const std::string& label,
    const std::function<void(const std::string&)>& running) {
  const auto* const instance =
      std::get_if<FiniteInstance>(solution.instance.get());
  if (instance == nullptr)
    return BadInput("a plan needs a problem of finite projects");
  WCDP_ASSIGN_OR_RETURN(const Line* line, ChoosePolicy(solution, label));
  const MarkovPolicy& policy =
      *AsPolicy(std::get<FiniteSolution>(line->solution).policy);
  const Model& model = instance->model();
  const Project& signal = model.signal().chain();
  Outlook outlook{DescribePolicy(solution, *line), signal.initial_state,
                  model.random_start() || !signal.initial_distribution.empty()};

  WCDP_ASSIGN_OR_RETURN(const auto lagrangian,
                        LagrangianFor(solution, *instance, line->settings));
  WCDP_ASSIGN_OR_RETURN(outlook.work,
                        MakeWorkList(model, policy, *lagrangian,
                                     model.signal().At(0, outlook.signal)));

  if (running) running("the forecast");
  // A user who fixes the samples turns `work_target` off.
  const Settings& settings = line->settings;
  std::optional<int> scenarios;
  if (!settings.has_work_target())
    scenarios = settings.has_policy_scenarios() ? settings.policy_scenarios()
                                                : settings.scenarios();
  WCDP_ASSIGN_OR_RETURN(
      outlook.forecast,
      At("the forecast",
         MakeForecast(problem, model, policy,
                      instance->stream().Child("forecast"), scenarios)));

  if (running) running("other budgets");
  WCDP_ASSIGN_OR_RETURN(
      outlook.budgets,
      At("other budgets", SweepBudgets(problem, *line, instance->stream())));
  return outlook;
}

}  // namespace wcdp
