#ifndef WCDP_TESTS_SUPPORT_OPTIONS_OF_H_
#define WCDP_TESTS_SUPPORT_OPTIONS_OF_H_

#include <string>

#include "models/common/testing.h"
#include "solvers/finite/finite_options.h"

namespace wcdp {

// From settings in the text format.
inline FiniteOptions OptionsOf(const std::string& settings = "") {
  return FiniteOptions::From(Parse<Settings>(settings));
}

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_OPTIONS_OF_H_
