#include "experiments/run/record.h"

#include <algorithm>

#include "absl/algorithm/container.h"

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

bool Same(const Settings& a, const Settings& b) {
  return a.SerializeAsString() == b.SerializeAsString();
}

// With its defaults, but for those that would change the result if they were
// given.
Settings WrittenOut(const Settings& settings, bool optional_methods) {
  Settings full = settings;
  WriteOutDefaults(&full);
  // A given patience is not fitted.
  if (!settings.has_patience() && settings.penalty() == Settings::FITTED)
    full.clear_patience();
  // A given limit replaces each method's own.
  if (!settings.has_work_limit() && optional_methods) full.clear_work_limit();
  // A given maximum cuts the first sample too.
  if (!settings.has_max_scenarios() &&
      std::max(settings.scenarios(), settings.policy_scenarios()) >
          settings.max_scenarios())
    full.clear_max_scenarios();
  return full;
}

}  // namespace

void RecordCase(const PlannedCase& planned, Row* row) {
  const Experiment::Case& definition = planned.definition;
  row->set_case_(definition.name());
  if (definition.has_x()) row->set_x(definition.x());
  if (definition.has_horizon()) row->set_horizon(definition.horizon());
  if (definition.has_stream()) row->set_stream(definition.stream());
  *row->mutable_model() = definition.model();
  WriteOutDefaults(row->mutable_model());
  *row->mutable_settings() =
      WrittenOut(definition.settings(), planned.methods[0].optional);
}

void RecordMethod(const PlannedCase& planned, const MethodRequest& method,
                  absl::Span<const Estimate* const> instances, Estimate* mean) {
  if (method.name != method.label) mean->set_method_name(method.name);
  Settings used = instances[0]->settings();
  mean->clear_settings();
  mean->clear_fitted();
  const Settings& first = instances[0]->fitted(0);
  if (absl::c_all_of(instances, [&](const Estimate* estimate) {
        return Same(estimate->fitted(0), first);
      })) {
    used.MergeFrom(first);
  } else {
    for (const Estimate* estimate : instances)
      *mean->add_fitted() = estimate->fitted(0);
  }
  if (!Same(used, planned.definition.settings()))
    *mean->mutable_settings() = WrittenOut(used, /*optional_methods=*/false);
}

void RecordRounds(const Row& instance, Row* row) {
  if (!instance.has_stop()) return;
  *row->mutable_rounds() = instance.rounds();
  row->set_stop(instance.stop());
  if (row->stop() != OUT_OF_TIME && row->stop() != INTERRUPTED) return;
  const auto end_by_rounds = [&](Settings* settings) {
    settings->clear_total_seconds();
    settings->set_rounds(row->rounds_size());
  };
  end_by_rounds(row->mutable_settings());
  for (auto* lines : {row->mutable_estimates(), row->mutable_diagnostics()}) {
    for (Estimate& line : *lines) {
      if (line.has_settings()) end_by_rounds(line.mutable_settings());
    }
  }
}

}  // namespace wcdp
