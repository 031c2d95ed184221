#ifndef WCDP_TESTS_SUPPORT_CALL_METHOD_H_
#define WCDP_TESTS_SUPPORT_CALL_METHOD_H_

#include <string>

#include "absl/status/statusor.h"
#include "solvers/common/limits.h"
#include "solvers/common/method.h"
#include "solvers/common/read_settings.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// Runs one method on an instance that the caller keeps, so that it can look
// inside.
template <typename Instance>
absl::StatusOr<Outcome> RunMethod(Instance& instance, const std::string& name,
                                  const Settings& settings) {
  for (const Method<Instance>& method : MethodsOf<Instance>()) {
    if (method.info.name != name) continue;
    const Limits limits(TimeLimit(settings));
    return method.run(instance, Instance::Options::From(settings));
  }
  return absl::NotFoundError("no method " + name);
}

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_CALL_METHOD_H_
