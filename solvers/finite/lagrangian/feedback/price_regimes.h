#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_PRICE_REGIMES_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_PRICE_REGIMES_H_

#include <vector>

#include "Eigen/Core"
#include "solvers/finite/lagrangian/feedback/luck_shares.h"
#include "solvers/finite/lagrangian/feedback/shaped_problem.h"

namespace wcdp {

// Prices that respond to the copies' luck. Each node has a few *regimes*, each
// with prices of its own, and each regime has two *branches*: two distributions
// over the next node's regimes. After the copies have moved, the branch is
// taken under which they are worth less. So a copy tends to meet high prices
// just when it wants the resources, as it does in the true problem.
//
// A *table* has a row for each regime and a column for each state.
struct PriceRegimes {
  struct Layer {
    // By regime and constraint.
    Eigen::MatrixXd deviations;
    // For each node that may follow: a row for each regime's first branch, and
    // below those one for its second. There are none at a finite horizon.
    std::vector<Eigen::MatrixXd> branches;
    LuckShares shares;
    // By regime: about what its copies' luck is charged in all.
    Eigen::VectorXd charges;
  };

  // The layers from this row on stand for all later periods. There are none
  // over a finite horizon.
  int FirstSteadyRow() const;
  // How many of a part's states a row's tables hold.
  int States(const ShapedProblem::Part& part, int row) const;

  const ShapedProblem& problem;
  int size;
  // By row of the nodes.
  std::vector<Layer> layers;
};

// How a layer's values follow from the next ones.
class RegimeLinks {
 public:
  struct Link {
    int row;
    // The chance of that node, times the discount.
    double weight;
    // Times that row's table, it adds to the result of LookAhead.
    Eigen::MatrixXd mixture;
  };

  RegimeLinks(const PriceRegimes& regimes, int row);

  const std::vector<Link>& links() const { return links_; }

  // Two discounted tables, one above the other: the mean of the two branches'
  // next values, and their *lean*, which is half of the first less the second.
  // `values` is by row.
  void LookAhead(const ShapedProblem::Part& part,
                 const std::vector<Eigen::MatrixXd>& values,
                 Eigen::MatrixXd* ahead) const;

 private:
  const PriceRegimes* regimes_;
  int row_;
  std::vector<Link> links_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_PRICE_REGIMES_H_
