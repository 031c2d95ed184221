#ifndef WCDP_SOLVERS_FINITE_CORE_DISTINCT_ROWS_H_
#define WCDP_SOLVERS_FINITE_CORE_DISTINCT_ROWS_H_

#include <vector>

#include "models/finite/model.h"

namespace wcdp {

// Many actions share their row of transitions, as when it depends only on the
// stock after ordering. What is computed from a row then serves them all.
class DistinctRows {
 public:
  struct OfStage {
    int size() const { return static_cast<int>(actions.size()); }

    // By row: an action that has it.
    std::vector<int> actions;
    // By action.
    std::vector<int> row_of;
  };

  static OfStage Of(const Stage& stage);

  explicit DistinctRows(const Model& model);

  const OfStage& of(int project, Node node) const {
    return stages_[project][model_.projects()[project].StageIndex(node)];
  }

 private:
  const Model& model_;
  // By project and stage.
  std::vector<std::vector<OfStage>> stages_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_DISTINCT_ROWS_H_
