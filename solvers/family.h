#ifndef WCDP_SOLVERS_FAMILY_H_
#define WCDP_SOLVERS_FAMILY_H_

#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "models/linear_quadratic/control_model.h"
#include "models/network/network_model.h"
#include "models/queueing/queue_model.h"
#include "solvers/common/method.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

using AnyModel = std::variant<Model, ControlModel, NetworkModel, QueueModel>;

// Problems that share their methods.
struct Family {
  // The method's place in `methods`. An error lists the valid names.
  absl::StatusOr<int> FindMethod(const std::string& method) const;

  std::string name;
  bool maximizes;
  std::vector<MethodInfo> methods;
  // What one problem is solved with, unless the user says otherwise.
  Settings defaults;
};

// For each type in AnyModel.
template <typename ModelType>
const Family& FamilyOf();
template <>
const Family& FamilyOf<Model>();
template <>
const Family& FamilyOf<ControlModel>();
template <>
const Family& FamilyOf<NetworkModel>();
template <>
const Family& FamilyOf<QueueModel>();

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FAMILY_H_
