// How much does a crew lose on pumps.json by repairing only what is broken?

#include <cstdio>
#include <iostream>
#include <vector>

#include "api/wcdp.h"

namespace {

// Copies 0 and 1 are main pumps, broken in state 2; the others are boosters,
// broken in state 1. There is one spare kit, so the first broken one gets it.
std::vector<int> RepairWhenBroken(int /*period*/,
                                  const std::vector<int>& states) {
  std::vector<int> actions(states.size(), 0);
  for (size_t copy = 0; copy < states.size(); ++copy) {
    if (states[copy] == (copy < 2 ? 2 : 1)) {
      actions[copy] = 1;
      break;
    }
  }
  return actions;
}

}  // namespace

int main(int argc, char** argv) {
  const absl::StatusOr<wcdp::Problem> problem =
      wcdp::ReadProblem(argc > 1 ? argv[1] : "pumps.json");
  const absl::StatusOr<wcdp::Assessment> result =
      problem.ok() ? wcdp::AssessPolicy(*problem, RepairWhenBroken)
                   : problem.status();
  if (!result.ok()) {
    std::cerr << result.status().message() << "\n";
    return 1;
  }
  std::printf("policy %.1f, bound %.1f, gap from %.1f to %.1f\n",
              result->policy.value, result->information_practical.value,
              result->gap.low, result->gap.high);
  return 0;
}
