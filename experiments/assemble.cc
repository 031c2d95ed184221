#include "experiments/assemble.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/types/span.h"
#include "experiments/compare/verdicts.h"
#include "experiments/rows.h"
#include "models/common/message_file.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

using google::protobuf::FieldDescriptor;

// Sets each field that has a default, so that a stored table still says how it
// was made after a default changes.
void WriteOutDefaults(google::protobuf::Message* message) {
  const auto& fields = *message->GetReflection();
  for (int i = 0; i < message->GetDescriptor()->field_count(); ++i) {
    const FieldDescriptor* field = message->GetDescriptor()->field(i);
    if (field->is_repeated()) continue;
    if (field->message_type() != nullptr && fields.HasField(*message, field)) {
      WriteOutDefaults(fields.MutableMessage(message, field));
    }
    if (!field->has_default_value() || fields.HasField(*message, field))
      continue;
    if (field->cpp_type() == FieldDescriptor::CPPTYPE_INT32)
      fields.SetInt32(message, field, field->default_value_int32());
    if (field->cpp_type() == FieldDescriptor::CPPTYPE_DOUBLE)
      fields.SetDouble(message, field, field->default_value_double());
    if (field->cpp_type() == FieldDescriptor::CPPTYPE_BOOL)
      fields.SetBool(message, field, field->default_value_bool());
    if (field->cpp_type() == FieldDescriptor::CPPTYPE_ENUM)
      fields.SetEnum(message, field, field->default_value_enum());
  }
}

double Cube(double x) { return x * x * x; }

// Replaces the first instance's estimate by the mean over all. Returns false if
// one lacks it, since a mean over the rest would be a mean of something else.
bool Average(absl::Span<const Row> instances, Estimate* mean) {
  std::vector<double> values;
  double variance = 0;
  double third_moment = 0;
  double samples = 0;
  for (const Row& instance : instances) {
    const Estimate* estimate = FindNumber(instance, mean->method());
    if (estimate == nullptr) return false;
    values.push_back(estimate->value());
    variance += estimate->standard_error() * estimate->standard_error();
    third_moment += estimate->skewness() * Cube(estimate->standard_error());
    samples += estimate->samples();
    const StopReason reason = estimate->stop_reason();
    if (reason != mean->stop_reason() && reason != CONVERGED &&
        reason != PRECISION_REACHED)
      mean->set_stop_reason(reason);
    if (estimate->note() != mean->note() &&
        !mean->note().starts_with("in some instances: ")) {
      mean->set_note("in some instances: " +
                     (mean->note().empty() ? estimate->note() : mean->note()));
    }
    if (estimate->policy() != mean->policy())
      mean->set_policy("the best policy");
    if (estimate->bound() != mean->bound()) mean->set_bound("the best bound");
  }
  mean->set_value(Mean(values));
  mean->set_standard_error(std::sqrt(variance) / values.size());
  mean->set_samples(static_cast<int>(
      std::min<double>(samples, std::numeric_limits<int>::max())));
  if (values.size() > 1)
    mean->set_instance_deviation(std::sqrt(Variance(values)));
  mean->clear_skewness();
  if (samples > 0) {
    mean->set_skewness(
        third_moment == 0 ? 0 : third_moment / Cube(std::sqrt(variance)));
    // Each instance's own mean costs one degree of freedom.
    const Range interval = ConfidenceInterval(
        mean->value(), mean->standard_error(), mean->skewness(),
        mean->samples() - static_cast<int>(values.size()) + 1);
    mean->set_interval_low(interval.low);
    mean->set_interval_high(interval.high);
  }
  return true;
}

void RecordMethod(const PlannedCase& planned, Estimate* estimate) {
  for (const PlannedMethod& method : planned.methods) {
    if (method.label != estimate->method()) continue;
    const std::string& name = planned.kind->family->methods[method.index].name;
    if (name != method.label) estimate->set_method_name(name);
    if (method.settings.SerializeAsString() ==
        planned.definition.settings().SerializeAsString())
      continue;
    *estimate->mutable_settings() = method.settings;
    WriteOutDefaults(estimate->mutable_settings());
  }
}

Row AssembleRow(const PlannedCase& planned, absl::Span<const Row> instances) {
  Row row = instances[0];
  row.set_case_(planned.definition.name());
  row.set_instances(static_cast<int>(instances.size()));
  if (planned.definition.has_x()) row.set_x(planned.definition.x());
  if (planned.definition.has_horizon())
    row.set_horizon(planned.definition.horizon());
  *row.mutable_model() = planned.definition.model();
  *row.mutable_settings() = planned.definition.settings();
  WriteOutDefaults(row.mutable_model());
  WriteOutDefaults(row.mutable_settings());
  for (auto* list : {row.mutable_estimates(), row.mutable_gaps(),
                     row.mutable_diagnostics()}) {
    for (auto estimate = list->begin(); estimate != list->end();) {
      if (Average(instances, &*estimate)) {
        RecordMethod(planned, &*estimate++);
        continue;
      }
      Row::Skipped& skipped = *row.add_skipped();
      skipped.set_method(estimate->method());
      skipped.set_reason("it has no value for some of the instances");
      estimate = list->erase(estimate);
    }
  }
  return row;
}

}  // namespace

ResultTable Assemble(const Plan& plan, const std::vector<Row>& task_rows) {
  const Experiment& experiment = plan.experiment;
  ResultTable table;
  table.set_format_version(kFormatVersion);
  table.set_experiment(plan.name);
  table.set_title(experiment.title());
  table.set_seed(experiment.seed());
  if (experiment.has_published())
    table.set_citation(experiment.published().citation());
  if (experiment.has_plot()) *table.mutable_plot() = experiment.plot();
  for (int c = 0; c < plan.cases.size(); ++c) {
    Row& row = *table.add_rows();
    row = AssembleRow(plan.cases[c],
                      absl::MakeSpan(task_rows).subspan(
                          c * experiment.instances(), experiment.instances()));
    Judge(experiment.published(), plan.published, &row);
  }
  EscapeInvalidUtf8(&table);
  return table;
}

}  // namespace wcdp
