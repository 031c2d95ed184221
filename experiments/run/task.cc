#include "experiments/run/task.h"

#include <memory>
#include <vector>

#include "experiments/summary/average.h"
#include "experiments/summary/gaps.h"
#include "models/common/status_macros.h"
#include "solvers/common/run_methods.h"

namespace wcdp {
namespace {

Role RoleOf(const MethodInfo& method, const Outcome& outcome) {
  return outcome.bounds_optimum ? method.role : Role::kDiagnostic;
}

Estimate ToEstimate(const PlannedMethod& method, const Family& family,
                    const Outcome& outcome) {
  Estimate estimate = Describe(method.label, outcome.estimate);
  const Role role = RoleOf(family.methods[method.index], outcome);
  if (role == Role::kExact) {
    estimate.set_kind(Estimate::EXACT);
  } else if (role != Role::kDiagnostic) {
    estimate.set_kind((role == Role::kBound) == family.maximizes
                          ? Estimate::UPPER_BOUND
                          : Estimate::LOWER_BOUND);
  }
  estimate.set_stop_reason(outcome.stop_reason);
  if (!outcome.note.empty()) estimate.set_note(outcome.note);
  if (outcome.path_deviation > 0)
    estimate.set_path_deviation(outcome.path_deviation);
  return estimate;
}

absl::StatusOr<TaskResult> RunInstance(const Experiment& experiment,
                                       const PlannedCase& planned, int instance,
                                       const MethodProgress& progress) {
  const Experiment::Case& definition = planned.definition;
  const RandomStream stream =
      RandomStream(experiment.seed())
          .Child(definition.has_stream() ? definition.stream()
                                         : definition.name())
          .Child(instance);
  WCDP_ASSIGN_OR_RETURN(
      const std::unique_ptr<Solver> solver,
      planned.kind->create(planned.loaded_model, stream.Child("model"),
                           stream.Child("scenarios")));
  const Family& family = *planned.kind->family;
  std::vector<MethodCall> calls;
  for (const PlannedMethod& method : planned.methods)
    calls.push_back(
        {method.index, method.settings, experiment.methods().empty()});
  CallListener listener;
  if (progress.running)
    listener.running = [&](int i) {
      progress.running(planned.methods[i].label);
    };
  if (progress.finished) {
    listener.finished = [&](int i, const Outcome& outcome) {
      const Estimate estimate = ToEstimate(planned.methods[i], family, outcome);
      progress.finished(Average({&estimate}));
    };
  }
  const auto outcomes = RunMethods(*solver, family.methods, calls, listener);
  TaskResult result;
  result.set_scale(solver->scale());
  Row& row = *result.mutable_row();
  std::vector<Finding> findings;
  for (int i = 0; i < outcomes.size(); ++i) {
    const PlannedMethod& method = planned.methods[i];
    const absl::StatusOr<Outcome>& outcome = outcomes[i];
    if (outcome.ok()) {
      const Role role = RoleOf(family.methods[method.index], *outcome);
      *(role == Role::kDiagnostic ? row.add_diagnostics()
                                  : row.add_estimates()) =
          ToEstimate(method, family, *outcome);
      if (role != Role::kDiagnostic)
        findings.push_back({method.label, role,
                            outcome->estimate * (family.maximizes ? 1 : -1)});
    } else if (calls[i].Skipped(outcome.status())) {
      Row::Skipped& skipped = *row.add_skipped();
      skipped.set_method(method.label);
      skipped.set_reason(std::string(outcome.status().message()));
    } else {
      return At(method.label, outcome.status());
    }
  }
  if (row.skipped_size() == outcomes.size())
    return BadInput("no method gave a result; ", row.skipped(0).method(), ": ",
                    row.skipped(0).reason());
  MeasureGaps(experiment, findings, &result);
  return result;
}

}  // namespace

absl::StatusOr<TaskResult> RunTask(const Plan& plan, int task,
                                   const MethodProgress& progress) {
  std::string place = plan.source;
  if (plan.experiment.cases_size() > 1)
    absl::StrAppend(&place, ": case '", plan.case_of(task).definition.name(),
                    "'");
  return At(place, RunInstance(plan.experiment, plan.case_of(task),
                               plan.instance_of(task), progress));
}

}  // namespace wcdp
