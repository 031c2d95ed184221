#include "experiments/run/assemble.h"

#include "absl/algorithm/container.h"
#include "absl/types/span.h"
#include "experiments/compare/verdicts.h"
#include "experiments/rows.h"
#include "experiments/summary/average.h"
#include "experiments/summary/consistency.h"
#include "experiments/summary/gaps.h"
#include "models/common/message_file.h"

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

// Adds the mean of one method's numbers. It has a kind only if they all have.
void AddMean(const PlannedCase& planned, const std::string& label,
             absl::Span<const TaskResult> instances, Row* row) {
  std::vector<const Estimate*> numbers;
  for (const TaskResult& instance : instances)
    numbers.push_back(FindNumber(instance.row(), label));
  if (numbers[0] == nullptr) return;
  if (absl::c_linear_search(numbers, nullptr))
    return SkipForSomeInstances(label, row);
  Estimate mean = Average(numbers);
  if (!absl::c_all_of(
          numbers, [](const Estimate* number) { return number->has_kind(); }))
    mean.clear_kind();
  RecordMethod(planned, &mean);
  *(mean.has_kind() ? row->add_estimates() : row->add_diagnostics()) = mean;
}

Row AssembleRow(const Experiment& experiment, const PlannedCase& planned,
                absl::Span<const TaskResult> instances) {
  Row row;
  *row.mutable_skipped() = instances[0].row().skipped();
  row.set_case_(planned.definition.name());
  row.set_instances(static_cast<int>(instances.size()));
  if (planned.definition.has_x()) row.set_x(planned.definition.x());
  if (planned.definition.has_horizon())
    row.set_horizon(planned.definition.horizon());
  *row.mutable_model() = planned.definition.model();
  *row.mutable_settings() = planned.definition.settings();
  WriteOutDefaults(row.mutable_model());
  WriteOutDefaults(row.mutable_settings());
  for (const PlannedMethod& method : planned.methods)
    AddMean(planned, method.label, instances, &row);
  ChooseGaps(experiment, instances, &row);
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
  if (experiment.has_plot()) *table.mutable_plot() = experiment.plot();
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
