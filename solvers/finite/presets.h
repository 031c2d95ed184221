#ifndef WCDP_SOLVERS_FINITE_PRESETS_H_
#define WCDP_SOLVERS_FINITE_PRESETS_H_

#include "models/finite/problem.pb.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// The tightest bracket that we know how to get.
Settings TightSettings();

// The protocol of the paper's Table I. `penalty` is the one that will be used,
// which decides whether its truncation is valid.
Settings PaperSettings(const Problem& problem, Settings::Penalty penalty);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_PRESETS_H_
