#include "experiments/run/assemble.h"

#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "absl/types/span.h"
#include "experiments/compare/verdicts.h"
#include "experiments/rows.h"
#include "experiments/run/record.h"
#include "experiments/summary/average.h"
#include "experiments/summary/consistency.h"
#include "experiments/summary/gaps.h"
#include "models/common/message_file.h"

namespace wcdp {
namespace {

// An entrant that fails on any instance has no line. Returns whether it did.
bool ReportFailure(const std::string& label,
                   absl::Span<const TaskResult> instances, Row* row) {
  for (int i = 0; i < instances.size(); ++i) {
    for (Row::Skipped skipped : instances[i].row().skipped()) {
      if (skipped.method() != label || !skipped.failed()) continue;
      if (instances.size() > 1)
        skipped.set_reason(
            absl::StrCat("on instance ", i, ", ", skipped.reason()));
      *row->add_skipped() = std::move(skipped);
      return true;
    }
  }
  return false;
}

// Where the plot shows gaps, it gets the entrants' gaps, and otherwise their
// values.
void PlotEntrants(const std::vector<Entrant>& entrants, Plot* plot) {
  const bool gaps =
      !plot->series().empty() &&
      plot->series(0).starts_with(GapNames(Experiment::Gap()).absolute);
  for (const Entrant& entrant : entrants)
    plot->add_series(gaps ? GapNames(GapOfEntrant(entrant.name, false)).absolute
                          : entrant.name);
}

// Adds the mean of one method's numbers. It has a kind only if they all have.
void AddMean(const PlannedCase& planned, const MethodRequest& method,
             absl::Span<const TaskResult> instances, Row* row) {
  std::vector<const Estimate*> numbers;
  for (const TaskResult& instance : instances)
    numbers.push_back(FindNumber(instance.row(), method.label));
  if (numbers[0] == nullptr) return;
  if (absl::c_linear_search(numbers, nullptr))
    return SkipForSomeInstances(method.label, row);
  Estimate mean = Average(numbers);
  if (!absl::c_all_of(
          numbers, [](const Estimate* number) { return number->has_kind(); }))
    mean.clear_kind();
  RecordMethod(planned, method, numbers, &mean);
  *(mean.has_kind() ? row->add_estimates() : row->add_diagnostics()) = mean;
}

Row AssembleRow(const Experiment& experiment, const PlannedCase& planned,
                absl::Span<const TaskResult> instances) {
  Row row;
  for (const Row::Skipped& skipped : instances[0].row().skipped()) {
    if (!skipped.failed()) *row.add_skipped() = skipped;
  }
  if (instances[0].row().in_costs()) row.set_in_costs(true);
  if (instances[0].row().has_scores())
    *row.mutable_scores() = instances[0].row().scores();
  row.set_instances(static_cast<int>(instances.size()));
  RecordCase(planned, &row);
  for (const MethodRequest& method : planned.methods) {
    if (!ReportFailure(method.label, instances, &row))
      AddMean(planned, method, instances, &row);
  }
  ChooseGaps(experiment, instances, &row);
  AddEntrantsGaps(instances, &row);
  if (instances.size() == 1) RecordRounds(instances[0].row(), &row);
  WarnOfContradictions(instances[0].scale(), &row);
  return row;
}

}  // namespace

ResultTable Assemble(const Plan& plan, const std::vector<TaskResult>& tasks) {
  const Experiment& experiment = plan.experiment;
  ResultTable table;
  table.set_format_version(kFormatVersion);
  table.set_experiment(plan.name);
  table.set_title(experiment.title());
  table.set_seed(experiment.seed());
  if (experiment.has_published())
    table.set_citation(experiment.published().citation());
  if (experiment.has_plot()) {
    *table.mutable_plot() = experiment.plot();
    PlotEntrants(plan.entrants, table.mutable_plot());
  }
  if (experiment.has_decimals()) table.set_decimals(experiment.decimals());
  for (int c = 0; c < plan.cases.size(); ++c) {
    Row& row = *table.add_rows();
    row = AssembleRow(experiment, plan.cases[c],
                      absl::MakeSpan(tasks).subspan(c * experiment.instances(),
                                                    experiment.instances()));
    Judge(experiment.published(), plan.published, &row);
  }
  EscapeInvalidUtf8(&table);
  return table;
}

}  // namespace wcdp
