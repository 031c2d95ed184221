#include "models/common/merge_message.h"

#include <memory>
#include <vector>

namespace wcdp {

void Merge(const google::protobuf::Message& changes,
           google::protobuf::Message* target) {
  const auto& reflection = *changes.GetReflection();
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  reflection.ListFields(changes, &fields);
  const std::unique_ptr<google::protobuf::Message> flat(changes.New());
  flat->CopyFrom(changes);
  for (const auto* field : fields) {
    if (field->is_repeated()) {
      reflection.ClearField(target, field);
    } else if (field->message_type() != nullptr) {
      Merge(reflection.GetMessage(changes, field),
            reflection.MutableMessage(target, field));
      reflection.ClearField(flat.get(), field);
    }
  }
  target->MergeFrom(*flat);
}

}  // namespace wcdp
