#ifndef WCDP_TESTS_SUPPORT_FINITE_FIXTURES_H_
#define WCDP_TESTS_SUPPORT_FINITE_FIXTURES_H_

#include <string>

#include "models/common/testing.h"
#include "solvers/finite/methods/finite_methods.h"

namespace wcdp {

// A test of any part of solvers/finite may set up its input with a
// FiniteInstance, and finds that class here.

// From settings in the text format.
inline FiniteOptions OptionsOf(const std::string& settings = "") {
  return FiniteOptions::From(Parse<Settings>(settings));
}

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_FINITE_FIXTURES_H_
