#include "solvers/finite/lagrangian/feedback/price_regimes.h"

#include "solvers/common/product_kernel.h"

namespace wcdp {

int PriceRegimes::FirstSteadyRow() const {
  const Model& model = problem.model;
  return static_cast<int>(layers.size()) -
         (model.horizon() ? 0 : model.num_signals());
}

int PriceRegimes::States(const ShapedProblem::Part& part, int row) const {
  return row >= FirstSteadyRow() && !problem.model.horizon()
             ? part.project.num_states()
             : part.Reached(problem.model.signal().AtRow(row).period());
}

RegimeLinks::RegimeLinks(const PriceRegimes& regimes, int row)
    : regimes_(&regimes), row_(row) {
  const Model& model = regimes.problem.model;
  const std::vector<Eigen::MatrixXd>& branches = regimes.layers[row].branches;
  if (branches.empty()) return;
  for (const auto [next, chance] :
       model.Successors(model.signal().AtRow(row))) {
    const auto first = branches[links_.size()].topRows(regimes.size);
    const auto second = branches[links_.size()].bottomRows(regimes.size);
    Link& link = links_.emplace_back(
        Link{next.RowOf(static_cast<int>(regimes.layers.size())),
             model.discount() * chance,
             Eigen::MatrixXd(2 * regimes.size, regimes.size)});
    link.mixture << link.weight / 2 * (first + second),
        link.weight / 2 * (first - second);
  }
}

void RegimeLinks::LookAhead(const ShapedProblem::Part& part,
                            const std::vector<Eigen::MatrixXd>& values,
                            Eigen::MatrixXd* ahead) const {
  const int size = regimes_->size;
  const int period = regimes_->problem.model.signal().AtRow(row_).period();
  const int states = links_.empty() ? part.Reached(period + 1)
                                    : regimes_->States(part, links_[0].row);
  ahead->setZero(2 * size, states);
  for (const Link& link : links_)
    AddProduct(2 * size, states, size, link.mixture.data(), 2 * size,
               {values[link.row].data(), 1, size}, ahead->data(), 2 * size);
}

}  // namespace wcdp
