#ifndef WCDP_SOLVERS_FINITE_POLICIES_RIVALS_PRICE_LISTS_H_
#define WCDP_SOLVERS_FINITE_POLICIES_RIVALS_PRICE_LISTS_H_

#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "solvers/finite/knapsack/usage_classes.h"
#include "solvers/finite/policies/score_policy.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// In one period, the *price* of a usage to a copy is the score that its rivals'
// best choice loses by it. This holds each copy's list of such prices, for each
// period of some paths of a policy.
class PriceLists {
 public:
  // Paths of `periods` periods. Those beyond `nodes` share the last one's pool.
  PriceLists(const Model& model, int nodes, int paths, int periods);

  // Replaces the lists with this policy's, on the simulation's first scenarios.
  absl::Status Draw(const Simulation& simulation, const ScorePolicy& policy);

  // The prices in all lists.
  double size() const;
  // By action, its place in a list.
  const std::vector<int>& places(int project, Node node) const {
    return classes_[project][node].class_of;
  }
  // Calls visit(list) for each list that a project's copies met at a node. A
  // usage that leaves the rivals no feasible choice has an infinite price.
  template <typename Visit>
  void ForEach(int project, Node node, Visit visit) const {
    const int end = node.period() + 1 < nodes_ ? node.period() + 1 : periods_;
    const int width = widths_[project];
    const double* const last = prices_[project].data() + Start(project, end, 0);
    for (const double* list =
             prices_[project].data() + Start(project, node.period(), 0);
         list != last; list += width)
      visit(list);
  }

 private:
  size_t Start(int project, int period, int path) const {
    return (static_cast<size_t>(period) * paths_ + path) *
           model_.projects()[project].copies * widths_[project];
  }
  absl::Status Follow(const Simulation& simulation, const ScorePolicy& policy,
                      int path);

  const Model& model_;
  const int nodes_, paths_, periods_;
  // By project.
  std::vector<ByNode<UsageClasses>> classes_;
  std::vector<int> widths_;
  // By project, and then by period, path, copy and class of usage.
  std::vector<std::vector<double>> prices_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_RIVALS_PRICE_LISTS_H_
