#ifndef WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_OPTIONS_H_
#define WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_OPTIONS_H_

#include <vector>

#include "solvers/common/read_settings.h"
#include "solvers/common/settings.pb.h"
#include "solvers/linear_quadratic/multiplier_search.h"

namespace wcdp {

// The settings, as the algorithms for linear quadratic control take them.
struct ControlOptions {
  static ControlOptions From(const Settings& settings) {
    return {.multipliers = {settings.multipliers().begin(),
                            settings.multipliers().end()},
            .domain = settings.multiplier_domain() == Settings::CONVEX
                          ? MultiplierDomain::kConvex
                          : MultiplierDomain::kCapped,
            .penalty = ReadPenaltyOptions(settings),
            .iterations = settings.iterations(),
            .sample = ReadSampleOptions(settings),
            .work_limit = settings.work_limit()};
  }

  // If not empty, these are used in place of the best.
  std::vector<double> multipliers;
  MultiplierDomain domain;
  PenaltyOptions penalty;
  // For one inner problem.
  int iterations;
  SampleOptions sample;
  double work_limit;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_OPTIONS_H_
