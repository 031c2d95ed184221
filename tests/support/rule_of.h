#ifndef WCDP_TESTS_SUPPORT_RULE_OF_H_
#define WCDP_TESTS_SUPPORT_RULE_OF_H_

#include "models/common/testing.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"
#include "tests/support/brute_force.h"

namespace wcdp {

// A policy as BruteForce takes it. Both arguments must outlive the result.
inline BruteForce::Rule RuleOf(const Model& model, const MarkovPolicy& policy) {
  return [&](int period, const BruteForce::Joint& states) {
    BruteForce::Joint actions(states.size());
    EXPECT_TRUE(
        policy.Choose(Node(period), states, absl::MakeSpan(actions)).ok());
    for (int c = 0; c < actions.size(); ++c)
      actions[c] = model.copy(c).stage(Node(period)).listed[actions[c]];
    return actions;
  };
}

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_RULE_OF_H_
