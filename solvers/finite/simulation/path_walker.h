#ifndef WCDP_SOLVERS_FINITE_SIMULATION_PATH_WALKER_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_PATH_WALKER_H_

#include <memory>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// Takes a policy along one path, a period at a time. The caller has it act,
// looks at what it did, and moves the copies on. The model and the policy must
// outlive it.
class PathWalker {
 public:
  // From the start of a scenario.
  PathWalker(const Model& model, const Policy& policy, const Scenario& scenario)
      : PathWalker(model, policy.Start(scenario.PolicyStream()),
                   scenario.node(0), scenario.InitialStates()) {}
  // From this node and these states. Each choice is made afresh.
  PathWalker(const Model& model, const MarkovPolicy& policy, Node node,
             std::vector<int> states)
      : PathWalker(model, policy.MarkovPolicy::Start(RandomStream(0)), node,
                   std::move(states)) {}
  PathWalker(const Model& model, std::unique_ptr<Policy::Agent> agent,
             Node node, std::vector<int> states)
      : model_(model),
        agent_(std::move(agent)),
        node_(node),
        states_(std::move(states)),
        actions_(states_.size()),
        balances_(model.carried().size()) {
    for (int i = 0; i < balances_.size(); ++i) balances_[i] = node.balance(i);
  }

  int period() const { return node_.period(); }
  // With the balances, until the next move.
  Node node() const { return node_.Carrying(balances_.data()); }
  const std::vector<double>& balances() const { return balances_; }
  // By copy.
  const std::vector<int>& states() const { return states_; }
  const std::vector<int>& actions() const { return actions_; }

  // Fails if the policy finds no action or breaks a constraint, or if the work
  // is overdue.
  absl::Status Act();
  void Move(const Scenario& scenario) {
    scenario.Advance(node_, 0, actions_, absl::MakeSpan(states_));
    GoTo(scenario.After(node_));
  }
  // To that node, and to the state next(copy) of each.
  template <typename Next>
  void MoveTo(Node node, Next next) {
    for (int c = 0; c < states_.size(); ++c) states_[c] = next(c);
    GoTo(node);
  }

 protected:
  // Carries over what the actions leave, or what these totals of their usage
  // do.
  void GoTo(Node next);
  void GoTo(Node next, absl::Span<const double> totals);

  // For simulate.cc, which takes these steps for many paths side by side.
  const Model& model_;
  std::unique_ptr<Policy::Agent> agent_;
  Node node_;
  std::vector<int> states_, actions_;
  std::vector<double> balances_;
};

// One period of a simulated path.
struct PathStep {
  int signal;
  // What the earlier periods left: see Node.
  std::vector<double> balances;
  // By copy. Actions go by their number in the project.
  std::vector<int> states;
  std::vector<int> actions;
  // Of all copies together, not discounted.
  double reward = 0;
};

// Follows a policy from any node and states, for `periods` periods or to the
// horizon. Fails if it breaks a constraint.
absl::StatusOr<std::vector<PathStep>> SimulatePath(
    const Transitions& transitions, const Policy& policy, Node first,
    std::vector<int> states, int periods, const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_PATH_WALKER_H_
