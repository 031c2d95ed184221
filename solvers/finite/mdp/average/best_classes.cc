#include "solvers/finite/mdp/average/best_classes.h"

#include <algorithm>
#include <map>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/mdp/average/stopping.h"

namespace wcdp {
namespace {

std::vector<StoppingNode::Arc> ArcsOut(const Stage& stage, int action, int node,
                                       const std::vector<int>& node_of) {
  std::map<int, double> row;
  for (const Stage::Arc arc : stage.Arcs(action)) {
    if (const int next = node_of[arc.state]; next != node)
      row[next] += arc.probability;
  }
  CountWork(20.0 * (stage.Arcs(action).size()));
  std::vector<StoppingNode::Arc> arcs;
  arcs.reserve(row.size());
  for (const auto& [next, probability] : row)
    arcs.push_back({next, probability});
  return arcs;
}

}  // namespace

absl::StatusOr<BestClasses> FindBestClasses(const Project& project,
                                            const std::vector<bool>& allowed,
                                            const EndComponents& components,
                                            const std::vector<int>& policy,
                                            const std::vector<double>& gain) {
  const Stage& stage = project.stages[0];
  BestClasses best_classes{policy, gain, gain};
  const std::vector<int> class_of = RecurrentClasses(stage, policy);
  if (components.size == 0 ||
      (components.size == 1 &&
       *std::max_element(class_of.begin(), class_of.end()) == 0))
    return best_classes;

  std::vector<int> node_of = components.of_state;
  int size = components.size;
  for (int x = 0; x < node_of.size(); ++x) {
    if (node_of[x] < 0 && allowed[policy[x]]) node_of[x] = size++;
  }
  std::vector<StoppingNode> nodes(size);
  // By node: its best class, the policy's own exit, and each exit's state and
  // action.
  std::vector<int> best_class(size, -1), choices(size);
  std::vector<std::vector<std::pair<int, int>>> exits(size);
  for (int x = 0; x < node_of.size(); ++x) {
    const int i = node_of[x];
    if (i < 0) continue;
    if (class_of[x] >= 0 && gain[x] > nodes[i].reward) {
      nodes[i].reward = gain[x];
      best_class[i] = class_of[x];
    }
    for (const int a : project.Actions(x)) {
      if (!allowed[a] || components.lasting[a]) continue;
      if (a == policy[x]) choices[i] = static_cast<int>(exits[i].size());
      exits[i].emplace_back(x, a);
      nodes[i].exits.push_back(ArcsOut(stage, a, i, node_of));
    }
  }
  for (int i = 0; i < size; ++i) {
    if (best_class[i] >= 0) choices[i] = StoppingNode::kStop;
  }
  WCDP_ASSIGN_OR_RETURN(const StoppingRule rule,
                        SolveStopping(nodes, std::move(choices)));

  std::vector<bool> target(node_of.size());
  for (int x = 0; x < node_of.size(); ++x) {
    const int i = node_of[x];
    if (i < 0) continue;
    best_classes.gain[x] = rule.values[i];
    best_classes.ceiling[x] = rule.ceilings[i];
    if (rule.choices[i] == StoppingNode::kStop) {
      target[x] = class_of[x] == best_class[i];
    } else if (const auto [state, action] = exits[i][rule.choices[i]];
               state == x) {
      target[x] = true;
      best_classes.actions[x] = action;
    }
  }
  SteerTo(project, components, target, &best_classes.actions);
  return best_classes;
}

}  // namespace wcdp
