#ifndef WCDP_TESTS_STRESS_TRIAL_H_
#define WCDP_TESTS_STRESS_TRIAL_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "experiments/experiment.pb.h"

namespace wcdp {

// What wcdp did on one awkward problem.
struct Trial {
  // Lines on the wrong side of the true optimum, policies that do not earn what
  // their lines say, an `exact` line that moved with the units, and refusals,
  // skips or failures that nothing in the problem excuses.
  std::vector<std::string> faults;
  // Other lines that moved by more than 1e-6, and are still on the right side.
  std::vector<std::string> moves;
  int compared = 0;
  // How often each thing happened that is no fault, such as a line being
  // checked.
  std::map<std::string, int> counts;
};

// Every tenth is a network, and every fifth a TreacherousProblem.
ModelDefinition TrialModel(uint64_t seed);
// The same, with two in five of the other problems WithFeatures.
ModelDefinition FeaturedTrialModel(uint64_t seed);

// Runs every method that applies, as `wcdp solve` does but on smaller samples.
// Then again with no help from the joint states, under settings that vary with
// the seed; and again in other units, and with a prohibitive action added.
Trial RunTrial(uint64_t seed);

}  // namespace wcdp

#endif  // WCDP_TESTS_STRESS_TRIAL_H_
