#ifndef WCDP_SOLVERS_COMMON_READ_SETTINGS_H_
#define WCDP_SOLVERS_COMMON_READ_SETTINGS_H_

#include <optional>

#include "solvers/common/penalty_options.h"
#include "solvers/common/sample_options.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// The options that all families share. Algorithms see only such options, and
// never the Settings message.
SampleOptions ReadSampleOptions(const Settings& settings);
PenaltyOptions ReadPenaltyOptions(const Settings& settings);

// In seconds; infinite if there is none.
double TimeLimit(const Settings& settings);

// Above 0.
double Effort(const Settings& settings);

template <typename T>
std::optional<T> IfGiven(bool given, T value) {
  return given ? std::optional<T>(value) : std::nullopt;
}

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_READ_SETTINGS_H_
