#include "experiments/task.h"

#include <cmath>
#include <memory>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/run_methods.h"

namespace wcdp {
namespace {

struct Finding {
  std::string label;
  Role role;
  // Negated for a minimisation, so that bounds always lie above policies.
  SampleMean upward;
};

void Describe(const std::string& name, const SampleMean& mean,
              Estimate* estimate) {
  estimate->set_method(name);
  estimate->set_value(mean.value());
  estimate->set_standard_error(mean.standard_error());
  estimate->set_samples(mean.samples());
  estimate->set_skewness(mean.skewness());
}

// The finding of this label or, without one, the best of `role`: an exact value
// before any bound, and otherwise by the cautious end of the 95% interval, so
// that noise alone does not win.
const Finding* Pick(const std::vector<Finding>& findings,
                    const std::string& label, Role role) {
  const Finding* best = nullptr;
  double best_score = 0;
  for (const Finding& finding : findings) {
    if (label.empty() ? role == Role::kBound && finding.role == Role::kExact
                      : finding.label == label)
      return &finding;
    if (!label.empty() || finding.role != role) continue;
    const Range interval = finding.upward.interval();
    const double score = role == Role::kPolicy ? interval.low : -interval.high;
    if (best == nullptr || score > best_score) {
      best = &finding;
      best_score = score;
    }
  }
  return best;
}

void AddGaps(const Experiment::Gap& gap, const std::vector<Finding>& findings,
             Row* row) {
  const Finding* policy = Pick(findings, gap.policy(), Role::kPolicy);
  const Finding* bound = Pick(findings, gap.bound(), Role::kBound);
  if (policy == nullptr || bound == nullptr) return;
  const auto add = [&](const std::string& name, const SampleMean& mean) {
    Estimate* estimate = row->add_gaps();
    Describe(name, mean, estimate);
    estimate->set_policy(policy->label);
    estimate->set_bound(bound->label);
    return estimate;
  };
  const GapNames names(gap);
  const SampleMean distance = bound->upward - policy->upward;
  add(names.absolute, distance);

  // A ratio is left out where its denominator cannot be told from 0.
  const double rounding = 1e-9 * std::abs(bound->upward.value());
  const auto is_positive = [&](const SampleMean& mean) {
    return mean.value() > rounding + mean.standard_error();
  };
  const SampleMean size =
      policy->upward * (policy->upward.value() < 0 ? -1 : 1);
  if (is_positive(size)) add(names.first, distance / size * 100);
  const Finding* baseline = gap.baseline().empty()
                                ? nullptr
                                : Pick(findings, gap.baseline(), Role::kBound);
  if (baseline != nullptr && baseline != bound &&
      is_positive(baseline->upward - policy->upward)) {
    add(names.second, (baseline->upward - bound->upward) /
                          (baseline->upward - policy->upward) * 100)
        ->set_baseline(baseline->label);
  }
}

void AddEstimate(const std::string& label, Role role, bool maximizes,
                 const Outcome& outcome, Row* row) {
  Estimate* estimate =
      role == Role::kDiagnostic ? row->add_diagnostics() : row->add_estimates();
  Describe(label, outcome.estimate, estimate);
  if (role == Role::kExact) {
    estimate->set_kind(Estimate::EXACT);
  } else if (role != Role::kDiagnostic) {
    estimate->set_kind((role == Role::kBound) == maximizes
                           ? Estimate::UPPER_BOUND
                           : Estimate::LOWER_BOUND);
  }
  estimate->set_stop_reason(outcome.stop_reason);
  if (!outcome.note.empty()) estimate->set_note(outcome.note);
  if (outcome.path_deviation > 0)
    estimate->set_path_deviation(outcome.path_deviation);
}

absl::StatusOr<Row> RunInstance(const Experiment& experiment,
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
  const auto outcomes = RunMethods(*solver, family.methods, calls, [&](int i) {
    if (progress) progress(planned.methods[i].label);
  });
  Row row;
  std::vector<Finding> findings;
  for (int i = 0; i < outcomes.size(); ++i) {
    const PlannedMethod& method = planned.methods[i];
    const MethodInfo& info = family.methods[method.index];
    const absl::StatusOr<Outcome>& outcome = outcomes[i];
    if (outcome.ok()) {
      AddEstimate(method.label, info.role, family.maximizes, *outcome, &row);
      findings.push_back({method.label, info.role,
                          outcome->estimate * (family.maximizes ? 1 : -1)});
    } else if (calls[i].Skipped(outcome.status())) {
      Row::Skipped& skipped = *row.add_skipped();
      skipped.set_method(method.label);
      skipped.set_reason(std::string(outcome.status().message()));
    } else {
      return At(method.label, outcome.status());
    }
  }
  if (findings.empty())
    return BadInput("no method can run; ", row.skipped(0).method(), ": ",
                    row.skipped(0).reason());
  for (const Experiment::Gap& gap : experiment.gaps())
    AddGaps(gap, findings, &row);
  if (experiment.gaps().empty()) AddGaps(Experiment::Gap(), findings, &row);
  return row;
}

}  // namespace

absl::StatusOr<Row> RunTask(const Plan& plan, int task,
                            const MethodProgress& progress) {
  std::string place = plan.source;
  if (plan.experiment.cases_size() > 1)
    absl::StrAppend(&place, ": case '", plan.case_of(task).definition.name(),
                    "'");
  return At(place, RunInstance(plan.experiment, plan.case_of(task),
                               plan.instance_of(task), progress));
}

}  // namespace wcdp
