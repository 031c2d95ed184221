#include "experiments/run/task.h"

#include <string>
#include <utility>

#include "experiments/summary/average.h"
#include "experiments/summary/consistency.h"
#include "experiments/summary/gaps.h"
#include "models/common/status_macros.h"

namespace wcdp {

absl::StatusOr<Solution> SolveTask(const Plan& plan, int task,
                                   const Monitor& monitor,
                                   const ExactOptions& exact) {
  const PlannedCase& planned = plan.case_of(task);
  const Experiment::Case& definition = planned.definition;
  std::string place = plan.source;
  if (plan.experiment.cases_size() > 1)
    absl::StrAppend(&place, ": case '", definition.name(), "'");
  const Streams streams(
      plan.experiment.seed(),
      definition.has_stream() ? definition.stream() : definition.name(),
      plan.instance_of(task));
  WCDP_ASSIGN_OR_RETURN(
      AnyModel model,
      At(place, planned.kind->create(planned.loaded_model, streams.model)));
  return At(place, Solve(std::move(model),
                         {.methods = planned.methods,
                          .scenarios = streams.scenarios,
                          .exact = exact,
                          .keep_misfits = plan.experiment.has_published()},
                         monitor));
}

absl::StatusOr<TaskResult> RunTask(const Plan& plan, int task,
                                   const Monitor& monitor) {
  WCDP_ASSIGN_OR_RETURN(const Solution solution,
                        SolveTask(plan, task, monitor));
  return ToTaskResult(plan.experiment, solution);
}

TaskResult ToTaskResult(const Experiment& experiment,
                        const Solution& solution) {
  TaskResult result;
  result.set_scale(solution.scale);
  Row& row = *result.mutable_row();
  for (const Line& line : solution.lines)
    *(line.side ? row.add_estimates() : row.add_diagnostics()) =
        ToEstimate(line);
  for (const auto& [label, reason] : solution.skipped) {
    Row::Skipped& skipped = *row.add_skipped();
    skipped.set_method(label);
    skipped.set_reason(std::string(reason.message()));
  }
  MeasureGaps(experiment, solution.Findings(), &result);
  return result;
}

Estimate ToEstimate(const Line& line) {
  const Outcome& outcome = line.outcome;
  Estimate estimate = Describe(line.label, outcome.estimate);
  if (line.side) estimate.set_kind(KindOf(*line.side));
  estimate.set_stop_reason(outcome.stop_reason);
  if (!outcome.note.empty()) estimate.set_note(outcome.note);
  if (outcome.path_deviation > 0)
    estimate.set_path_deviation(outcome.path_deviation);
  *estimate.mutable_settings() = line.settings;
  *estimate.add_fitted() = line.fitted;
  return estimate;
}

}  // namespace wcdp
