#ifndef WCDP_SOLVERS_FINITE_CORE_POLICY_H_
#define WCDP_SOLVERS_FINITE_CORE_POLICY_H_

#include <memory>
#include <optional>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/common/random.h"
#include "models/finite/flat_tables.h"

namespace wcdp {

class BatchPolicy;
class CountPolicy;
class MarkovPolicy;

// A rule for choosing actions. It never changes, so threads can share it.
class Policy {
 public:
  // Follows the policy along one path, and holds whatever it remembers.
  class Agent {
   public:
    virtual ~Agent() = default;

    // Gives each copy an action, by its number in the project. The first call
    // may be for any period and states, and each later one is for the next
    // period. FailedPrecondition if no joint action is feasible.
    virtual absl::Status Act(Node node, absl::Span<const int> states,
                             absl::Span<int> actions) = 0;
  };

  virtual ~Policy() = default;

  // The agent may draw from `stream`, which is independent of the path's
  // transitions. The policy must outlive it.
  virtual std::unique_ptr<Agent> Start(const RandomStream& stream) const = 0;

  // Whether it is known never to reach, from the problem's start, a state with
  // no feasible action, even if the problem has some.
  virtual bool avoids_dead_ends() const { return false; }

  // Null if the policy remembers or draws anything.
  virtual const MarkovPolicy* AsMarkov() const { return nullptr; }
  virtual const BatchPolicy* AsBatch() const { return nullptr; }
  virtual const CountPolicy* AsCounts() const { return nullptr; }
};

// A policy that looks only at the node and the states. Only such a one can be
// evaluated on the joint states.
class MarkovPolicy : public Policy {
 public:
  // As Agent::Act, but in any order and from any thread.
  virtual absl::Status Choose(Node node, absl::Span<const int> states,
                              absl::Span<int> actions) const = 0;

  // The period from which its choice depends on the signal and the states
  // alone, if that is known.
  virtual std::optional<int> stationary_from() const { return std::nullopt; }

  // If not null, it never takes an action that could be replaced by one of
  // higher score.
  virtual const ActionTables* scores() const { return nullptr; }

  std::unique_ptr<Agent> Start(const RandomStream& stream) const override;
  const MarkovPolicy* AsMarkov() const final { return this; }
};

// The error of a policy that finds no joint action.
absl::Status NoFeasibleAction(Node node);

// The error of one whose joint action does not fit.
absl::Status BreaksAConstraint(Node node);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_POLICY_H_
