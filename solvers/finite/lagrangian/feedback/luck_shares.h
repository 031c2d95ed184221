#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_LUCK_SHARES_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_LUCK_SHARES_H_

#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/lagrangian/feedback/shaped_problem.h"

namespace wcdp {

// Gives each copy a share for LuckCharge, which may depend on its action, such
// that those of any feasible joint action sum to at most 1. They are a mixture
// of *pools* that each have that property:
// - for each class, an equal share to its copies;
// - for each ceiling, a copy's part of what the budget leaves above the least
//   usages; and likewise for each floor, below the greatest.
// So where luck comes only with a pull, the few pulled arms share all of it.
class LuckShares {
 public:
  // A class's share for an action is its `base` plus `slopes` times the usage.
  struct Rule {
    std::vector<double> base;
    std::vector<double> slopes;
  };
  // How fast the charges grow with the weight of each pool.
  struct Gains {
    Gains& operator+=(const Gains& other);

    // By constraint, for its ceiling and its floor.
    std::vector<double> above, below;
  };

  // It starts with half of the weight on the classes.
  LuckShares(const ShapedProblem& problem, Node node);

  const Rule& rule() const { return rule_; }

  // Moves weight to the pools that gain most. `by_class` is for a unit of share
  // to each copy, and `by_usage` for a unit to each unit of usage.
  void Shift(absl::Span<const double> by_class, const Gains& by_usage);

 private:
  void SetRule();

  const ShapedProblem* problem_;
  // By pool: the classes, the ceilings and then the floors. `scales_` is 1 over
  // what each pool can hold, or 0 if it cannot serve.
  std::vector<double> weights_, scales_;
  Rule rule_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_LUCK_SHARES_H_
