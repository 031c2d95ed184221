#ifndef WCDP_SOLVERS_NETWORK_NETWORK_OPTIONS_H_
#define WCDP_SOLVERS_NETWORK_NETWORK_OPTIONS_H_

#include "solvers/common/read_settings.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// The settings, as the algorithms for networks take them.
struct NetworkOptions {
  static NetworkOptions From(const Settings& settings) {
    return {.split_iterations = settings.split_iterations(),
            .solves = settings.solves(),
            .resolve_iterations = settings.resolve_iterations(),
            .penalty = ReadPenaltyOptions(settings),
            .iterations = settings.iterations(),
            .patience = settings.patience(),
            .sample = ReadSampleOptions(settings),
            .work_limit = settings.work_limit()};
  }

  // For the Lagrangian bound.
  int split_iterations;
  // For the policies.
  int solves;
  int resolve_iterations;
  // For the information relaxation.
  PenaltyOptions penalty;
  int iterations;
  int patience;

  SampleOptions sample;
  double work_limit;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_NETWORK_OPTIONS_H_
