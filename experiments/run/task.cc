#include "experiments/run/task.h"

#include <string>
#include <utility>
#include <vector>

#include "experiments/rows.h"
#include "experiments/run/scoring.h"
#include "experiments/summary/average.h"
#include "experiments/summary/consistency.h"
#include "experiments/summary/gaps.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

std::vector<MethodRequest> RequestsOf(const Plan& plan, int task) {
  std::vector<MethodRequest> requests = plan.case_of(task).methods;
  for (auto request = requests.end() - std::ssize(plan.entrants);
       const Entrant& entrant : plan.entrants) {
    if (entrant.make)
      request->row_policy =
          [&plan, task,
           &entrant]() -> absl::StatusOr<std::unique_ptr<RowPolicy>> {
        WCDP_ASSIGN_OR_RETURN(const ModelDefinition problem,
                              ProblemOfTask(plan, task));
        return MakeEntrant(entrant, problem);
      };
    ++request;
  }
  return requests;
}

void ListEntrantsGaps(const Solution& solution, Row* row) {
  for (const auto& [policy, bound, gap] : solution.entrants_gaps)
    ListGap(GapOfEntrant(policy, /*shortfall=*/false), policy, bound, gap, row);
  for (const auto& [policy, rival, gap] : solution.shortfalls) {
    Experiment::Gap definition = GapOfEntrant(policy, /*shortfall=*/true);
    if (policy == kGivenPolicy) definition.set_suffix(kShortfallSuffix);
    ListGap(definition, policy, rival, gap, row);
  }
}

}  // namespace

absl::StatusOr<Solution> SolveTask(const Plan& plan, int task,
                                   const Monitor& monitor,
                                   const ExactOptions& exact) {
  const PlannedCase& planned = plan.case_of(task);
  const Experiment::Case& definition = planned.definition;
  std::string place = plan.source;
  if (plan.experiment.cases_size() > 1)
    absl::StrAppend(&place, ": case '", definition.name(), "'");
  const Streams streams = StreamsOf(plan, task);
  WCDP_ASSIGN_OR_RETURN(
      AnyModel model,
      At(place, planned.kind->create(planned.loaded_model, streams.model)));
  return At(place, Solve(std::move(model),
                         {.methods = RequestsOf(plan, task),
                          .scenarios = streams.scenarios,
                          .exact = exact,
                          .keep_misfits = KeepsMisfits(plan, task)},
                         monitor));
}

absl::StatusOr<TaskResult> RunTask(const Plan& plan, int task,
                                   const Monitor& monitor) {
  WCDP_ASSIGN_OR_RETURN(const Solution solution,
                        SolveTask(plan, task, monitor));
  TaskResult result = ToTaskResult(plan.experiment, solution);
  if (plan.experiment.has_suite()) {
    WCDP_ASSIGN_OR_RETURN(
        *result.mutable_row()->mutable_scores(),
        At("case '" + plan.case_of(task).definition.name() + "'",
           ScoreSolution(plan, task, solution)));
  }
  return result;
}

TaskResult ToTaskResult(const Experiment& experiment,
                        const Solution& solution) {
  TaskResult result;
  result.set_scale(solution.scale);
  Row& row = *result.mutable_row();
  if (solution.in_costs) row.set_in_costs(true);
  for (const Line& line : solution.lines)
    *(line.side ? row.add_estimates() : row.add_diagnostics()) =
        ToEstimate(line);
  for (const auto& [label, reason, failed] : solution.skipped) {
    Row::Skipped& skipped = *row.add_skipped();
    skipped.set_method(label);
    skipped.set_reason(std::string(reason.message()));
    if (IsOverdue(reason)) skipped.set_cut_short(true);
    if (failed) skipped.set_failed(true);
  }
  MeasureGaps(experiment, solution.Findings(), &result);
  ListEntrantsGaps(solution, result.mutable_entrants());
  if (solution.stop) row.set_stop(*solution.stop);
  for (const Round& round : solution.rounds)
    *row.add_rounds() = ToSummary(round);
  // The planner's pair has no rivals, since choosing again would bias its gap.
  if (solution.stop && solution.gap) {
    result.clear_exact_values();
    result.clear_policies();
    result.clear_bounds();
    result.add_policies(solution.best_policy);
    result.add_bounds(solution.best_bound);
  }
  return result;
}

Estimate ToEstimate(const Line& line) {
  const Outcome& outcome = line.outcome;
  Estimate estimate = Describe(line.label, outcome.estimate);
  if (line.side) estimate.set_kind(KindOf(*line.side));
  if (line.entrant) estimate.set_entrant(true);
  estimate.set_stop_reason(outcome.stop_reason);
  if (!outcome.note.empty()) estimate.set_note(outcome.note);
  if (outcome.path_deviation > 0)
    estimate.set_path_deviation(outcome.path_deviation);
  *estimate.mutable_settings() = line.settings;
  *estimate.add_fitted() = line.fitted;
  return estimate;
}

RoundSummary ToSummary(const Round& round) {
  RoundSummary summary;
  summary.set_activity(round.activity);
  summary.set_work(round.work);
  if (!round.gap) return summary;
  summary.set_policy(round.policy);
  summary.set_policy_value(round.policy_value.value);
  summary.set_bound(round.bound);
  summary.set_bound_value(round.bound_value.value);
  summary.set_gap(round.gap->value);
  summary.set_gap_high(round.gap->interval().high);
  if (round.gap_percent)
    summary.set_gap_percent_high(round.gap_percent->interval().high);
  return summary;
}

}  // namespace wcdp
