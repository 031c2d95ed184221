#ifndef WCDP_SOLVERS_FINITE_POLICIES_RIVALS_RIVALS_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_RIVALS_RIVALS_POLICY_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/policies/score_policy.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

struct LearningOptions {
  // Multiplies the sample.
  double effort;
  HorizonOptions horizon;
  double work_limit;
  // Whether a few rounds will do, with no trial of what they gave.
  bool rough = false;
};

// The Lagrangian value lets each project buy what it likes at a steady price.
// In truth the price is set by what its rivals want in that period, and a large
// usage may not fit at all.
//
// So follow the greedy policy, and pool the price lists of price_lists.h. Each
// project's value v then solves
//   v(x) = E max over a of (reward + discount E[v(next state)] - price(usage)),
// with a fresh list from its pool in each period. Each round moves v part of
// the way there, and follows the policy that is greedy for the new v.
//
// Where high prices persist, fresh draws make waiting seem cheaper than it is,
// and learning can go too far. So the result is the round that does best on
// pilots, which may be `greedy` itself. Its scores must be a separable value's
// residuals. No estimate uses the scenarios that this does.
absl::StatusOr<std::shared_ptr<const ScorePolicy>> LearnFromRivals(
    const Simulation& simulation, std::shared_ptr<const ScorePolicy> greedy,
    const LearningOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_RIVALS_RIVALS_POLICY_H_
