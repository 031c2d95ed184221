#ifndef WCDP_SOLVERS_COMMON_SAMPLE_OPTIONS_H_
#define WCDP_SOLVERS_COMMON_SAMPLE_OPTIONS_H_

#include <algorithm>
#include <any>
#include <optional>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "models/common/status_macros.h"
#include "solvers/common/estimator.h"

namespace wcdp {

// How large a sample to draw. settings.proto explains each field.
struct SampleOptions {
  // Within `cap`. Pilot samples keep to it too.
  int Capped(int size) const { return std::min(size, cap.value_or(size)); }

  // How many of these scenarios are sure to be drawn, whatever they cost. Under
  // a time limit or a work target that is only a few.
  int Sure(int size) const {
    return Capped(timed || work_target || resumption != nullptr
                      ? std::min(size, first_round)
                      : size);
  }

  bool rough() const { return resumption != nullptr && resumption->rough; }
  bool first_call() const {
    return resumption == nullptr || resumption->calls == 0;
  }
  // The result of `make`. A resumed method makes one of each type, and gets a
  // copy of it on later calls.
  template <typename T>
  absl::StatusOr<T> Once(absl::FunctionRef<absl::StatusOr<T>()> make) const {
    if (resumption == nullptr) return make();
    if (!resumption->kept.contains(typeid(T))) {
      WCDP_ASSIGN_OR_RETURN(T made, make());
      resumption->kept[typeid(T)] = std::move(made);
    }
    return std::any_cast<T>(resumption->kept[typeid(T)]);
  }
  bool operator==(const SampleOptions&) const = default;

  int bound_scenarios;
  int policy_scenarios;
  // Where a sample that goes on for precision or for time gives up.
  int max_scenarios;
  // The same number if the user gave it, since it then binds every sample.
  std::optional<int> cap;
  std::optional<double> precision;
  // Whether to go on until the deadline of the enclosing Limits.
  bool timed;
  std::optional<double> work_target;
  bool policy_control;
  int first_round = 4;
  // The number of the first scenario, unless the sample is resumed.
  int first_scenario = 0;
  // If not null, its quota sizes the samples, and its store keeps them.
  Resumption* resumption = nullptr;
  // If not null, the policy under which that store keeps a sample that several
  // methods share.
  const void* shared_policy = nullptr;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_SAMPLE_OPTIONS_H_
