#ifndef WCDP_TESTS_SUPPORT_RUN_METHOD_H_
#define WCDP_TESTS_SUPPORT_RUN_METHOD_H_

#include <string>

#include "absl/status/statusor.h"
#include "models/common/testing.h"
#include "tests/support/call_method.h"

namespace wcdp {

// Runs a method by name, with settings in the text format.
template <typename Instance>
absl::StatusOr<Outcome> RunMethod(Instance& instance, const std::string& name,
                                  const std::string& settings = "") {
  return RunMethod(instance, name, Parse<Settings>(settings));
}

template <typename Instance>
SampleMean EstimateOf(Instance& instance, const std::string& name,
                      const std::string& settings = "") {
  return Must(RunMethod(instance, name, settings)).estimate;
}

// Allows four standard errors, and rounding.
inline void ExpectAtMost(const SampleMean& low, const SampleMean& high) {
  const SampleMean excess = low - high;
  EXPECT_LE(excess.value(), 4 * excess.standard_error() + 1e-7)
      << low.value() << " against " << high.value();
}

inline void ExpectSameMean(const SampleMean& a, const SampleMean& b) {
  ExpectAtMost(a, b);
  ExpectAtMost(b, a);
}

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_RUN_METHOD_H_
