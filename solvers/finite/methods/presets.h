#ifndef WCDP_SOLVERS_FINITE_METHODS_PRESETS_H_
#define WCDP_SOLVERS_FINITE_METHODS_PRESETS_H_

#include "solvers/common/settings.pb.h"

namespace wcdp {

// The tightest bracket that we know how to get.
Settings TightSettings();

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_PRESETS_H_
