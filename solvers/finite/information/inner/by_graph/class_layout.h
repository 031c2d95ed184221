#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CLASS_LAYOUT_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CLASS_LAYOUT_H_

#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/usage_classes.h"

namespace wcdp {

// Where each copy's usage classes lie in a list of all of them.
class ClassLayout {
 public:
  explicit ClassLayout(const Model& model);

  const Model& model() const { return model_; }
  int copies() const { return model_.num_copies(); }
  // The constraints that can bind.
  const std::vector<int>& resources() const { return resources_; }

  int first_class(int copy) const { return first_class_[copy]; }
  int classes() const { return first_class_.back(); }

  // Of the usable actions.
  const UsageClasses& classes(int copy, Node node) const {
    return classes_[model_.project_of(copy)][node];
  }
  // By class and then by resource, in units of that constraint's scale. They
  // are rounded, so that a search does not depend on the units.
  const double* usage(int copy, Node node) const {
    return usage_.Row(model_.project_of(copy), node).data();
  }

 private:
  const Model& model_;
  std::vector<int> resources_;
  std::vector<int> first_class_ = {0};
  std::vector<ByNode<UsageClasses>> classes_;
  FlatTables<double> usage_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CLASS_LAYOUT_H_
