#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_SHAPED_PROBLEM_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_SHAPED_PROBLEM_H_

#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/lagrangian/lagrangian_bound.h"

namespace wcdp {

// What a policy earns beyond the Lagrangian bound, as a problem of its own. Its
// rewards are the bound's residuals with the multipliers paid, so its values
// are small, and a price is a *deviation* from those multipliers. All are in
// reward scales.
struct ShapedProblem {
  // A class of copies, with only the states and actions that can matter.
  struct Part {
    // The first so many states are all that can be reached in a period.
    int Reached(int period) const {
      return reached[Node(period).RowOf(static_cast<int>(reached.size()))];
    }

    // Its stages' rewards are not used.
    Project project;
    // By action.
    ByNode<std::vector<double>> rewards;
    // By state: the copies that start there.
    std::vector<double> start;
    std::vector<int> reached;
    // By constraint: the range of its usages, and about how far apart those of
    // one state lie.
    std::vector<double> least, most, step;
  };

  // `lasting`, unless it is empty, marks by move all that a long run can use.
  // The model must outlive this.
  ShapedProblem(const Classes& classes, const Lagrangian& lagrangian,
                const std::vector<bool>& lasting);

  bool average() const { return model.criterion() == Criterion::kAverage; }
  // All parts but the last.
  absl::Span<const Part> classes() const {
    return absl::MakeConstSpan(parts).first(parts.size() - 1);
  }

  const Model& model;
  const Multipliers multipliers;
  // The periods that have rewards of their own.
  const int periods;
  // The last stands for the budgets. It has one state and one action, whose
  // usage is minus the budgets, so that it collects what the copies pay.
  std::vector<Part> parts;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_SHAPED_PROBLEM_H_
