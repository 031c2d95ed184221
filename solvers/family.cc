#include "solvers/family.h"

#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "solvers/finite/methods/finite_methods.h"
#include "solvers/finite/methods/finite_options.h"
#include "solvers/linear_quadratic/control_instance.h"
#include "solvers/network/network_instance.h"
#include "solvers/queueing/queue_instance.h"

namespace wcdp {
namespace {

template <typename Instance>
const Family& MakeFamily(const Settings& defaults) {
  auto* const family =
      new Family{Instance::kFamily, Instance::kMaximizes, {}, defaults};
  for (const Method<Instance>& method : MethodsOf<Instance>())
    family->methods.push_back(method.info);
  return *family;
}

}  // namespace

absl::StatusOr<int> Family::FindMethod(const std::string& method) const {
  std::vector<std::string> names;
  for (const MethodInfo& info : methods) {
    if (info.name == method) return static_cast<int>(names.size());
    names.push_back(info.name);
  }
  return BadInput("unknown method '", method, "'; the methods for ", name,
                  " are: ", absl::StrJoin(names, ", "));
}

template <>
const Family& FamilyOf<Model>() {
  static const Family& family = MakeFamily<FiniteInstance>(TightSettings());
  return family;
}

template <>
const Family& FamilyOf<ControlModel>() {
  static const Family& family = MakeFamily<ControlInstance>({});
  return family;
}

template <>
const Family& FamilyOf<NetworkModel>() {
  static const Family& family = MakeFamily<NetworkInstance>({});
  return family;
}

template <>
const Family& FamilyOf<QueueModel>() {
  static const Family& family = MakeFamily<QueueInstance>({});
  return family;
}

}  // namespace wcdp
