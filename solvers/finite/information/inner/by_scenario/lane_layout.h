#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANE_LAYOUT_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANE_LAYOUT_H_

#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/usage_classes.h"

namespace wcdp {

// Where each copy's states, actions and usage classes lie in one period's
// tables.
class LaneLayout {
 public:
  explicit LaneLayout(const Model& model);

  const Model& model() const { return model_; }
  int copies() const { return model_.num_copies(); }
  // The constraints that can bind.
  const std::vector<int>& resources() const { return resources_; }

  // For the copy after the last, these give the totals.
  int first_state(int copy) const { return first_state_[copy]; }
  int first_action(int copy) const { return first_action_[copy]; }
  int first_class(int copy) const { return first_class_[copy]; }
  int states() const { return first_state_.back(); }
  int actions() const { return first_action_.back(); }
  int classes() const { return first_class_.back(); }
  // Over all copies' actions, in the stages that have most.
  double moves() const { return moves_; }

  // Of the usable actions.
  const UsageClasses& classes(int copy, Node node) const {
    return classes_[model_.project_of(copy)][node];
  }
  // By class and then by resource, in units of that constraint's scale.
  const float* usage(int copy, Node node) const {
    return usage_.Row(model_.project_of(copy), node).data();
  }

 private:
  const Model& model_;
  std::vector<int> resources_;
  std::vector<int> first_state_ = {0}, first_action_ = {0}, first_class_ = {0};
  double moves_ = 0;
  std::vector<ByNode<UsageClasses>> classes_;
  FlatTables<float> usage_;
};

// Whether no project has more than kMostLaneStates states.
bool FitsInLanes(const Model& model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANE_LAYOUT_H_
