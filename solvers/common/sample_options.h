#ifndef WCDP_SOLVERS_COMMON_SAMPLE_OPTIONS_H_
#define WCDP_SOLVERS_COMMON_SAMPLE_OPTIONS_H_

#include <algorithm>
#include <optional>

namespace wcdp {

// How large a sample to draw. settings.proto explains each field.
struct SampleOptions {
  // Within `cap`. Pilot samples keep to it too.
  int Capped(int size) const { return std::min(size, cap.value_or(size)); }

  // How many of these scenarios are sure to be drawn, whatever they cost. Under
  // a time limit or a work target that is only a few.
  int Sure(int size) const {
    return Capped(timed || work_target ? std::min(size, first_round) : size);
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
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_SAMPLE_OPTIONS_H_
