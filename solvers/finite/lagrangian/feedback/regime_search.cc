#include "solvers/finite/lagrangian/feedback/regime_search.h"

#include <algorithm>
#include <cmath>

#include "models/common/magnitudes.h"
#include "models/common/portable_math.h"

namespace wcdp {
namespace {

// A setting that falls by the same factor in each step.
struct Cooling {
  double At(double progress) const {
    return first * PortablePow(last / first, progress);
  }

  double first, last;
};

// In swings.
constexpr Cooling kBlur = {0.5, 0.02};
constexpr Cooling kPriceStep = {0.25, 0.02};
// Of the first swing, over the root of the copies, among which luck averages
// out. Prices that do not move are a local optimum, and the branches need time
// to find a better one.
constexpr Cooling kSwingFloor = {3, 0.03};
// As a share of each chance.
constexpr Cooling kBranchStep = {0.3, 0.15};
// So that a branch can come back to a regime that it has given up.
constexpr Cooling kLeastBranchChance = {1e-3, 1e-5};
// The weights of the latest slope in the running means.
constexpr double kSlopeWeight = 0.3;
constexpr double kSquareWeight = 0.02;

// From -1 to 1.
double PlaceOfRegime(int regime, int size) {
  return (2.0 * regime + 1) / size - 1;
}

// The regimes start in a line, and each branch jumps one way along it.
Eigen::MatrixXd FirstBranches(int size, double carry) {
  constexpr double kJump = 0.4, kSharpness = 15;
  Eigen::MatrixXd branches(2 * size, size);
  for (int i = 0; i < 2 * size; ++i) {
    const double aim =
        carry * PlaceOfRegime(i % size, size) + (i < size ? kJump : -kJump);
    for (int j = 0; j < size; ++j) {
      const double miss = PlaceOfRegime(j, size) - aim;
      branches(i, j) =
          PortableExp(-kSharpness * miss * miss) + kLeastBranchChance.first;
    }
  }
  branches.array().colwise() /= branches.rowwise().sum().array().eval();
  return branches;
}

// Too large is better than too small, since a swing shrinks the faster.
std::vector<double> FirstSwings(const ShapedProblem& problem) {
  const Model& model = problem.model;
  constexpr double kFirstSwing = 0.3;
  std::vector<double> swings;
  for (int l = 0; l < model.num_constraints(); ++l) {
    double swing = 0;
    for (const std::vector<double>& prices : problem.multipliers.stages)
      swing += std::abs(prices[l]) / problem.multipliers.size();
    if (swing == 0)
      swing = Snap(model.typical_reward() / model.reward_scale()) /
              model.constraints()[l].scale;
    swings.push_back(kFirstSwing * swing);
  }
  return swings;
}

double ClampDeviation(const ShapedProblem& problem, Node node, int l,
                      double deviation) {
  const double multiplier = problem.multipliers[node][l];
  const Constraint& constraint = problem.model.constraints()[l];
  const double price = multiplier + deviation;
  return constraint.ClampMultiplier(price) == price ? deviation : -multiplier;
}

PriceRegimes FirstRegimes(const ShapedProblem& problem, int size, int periods,
                          double carry, absl::Span<const double> swings) {
  const Model& model = problem.model;
  PriceRegimes regimes{problem, size};
  const Eigen::MatrixXd branches = FirstBranches(size, carry);
  for (const Node node : model.Nodes(periods * model.num_signals())) {
    Eigen::MatrixXd deviations(size, model.num_constraints());
    for (int l = 0; l < deviations.cols(); ++l) {
      for (int k = 0; k < size; ++k)
        deviations(k, l) = ClampDeviation(problem, node, l,
                                          swings[l] * PlaceOfRegime(k, size));
    }
    const int successors = node.period() + 1 == model.horizon()
                               ? 0
                               : model.Successors(node).size();
    regimes.layers.push_back(
        {deviations, std::vector<Eigen::MatrixXd>(successors, branches),
         LuckShares(problem, node), Eigen::VectorXd::Zero(size)});
  }
  return regimes;
}

}  // namespace

RegimeSearch::RegimeSearch(const ShapedProblem& problem, int size, int periods,
                           double carry)
    : first_swings_(FirstSwings(problem)),
      swings_(first_swings_),
      regimes_(FirstRegimes(problem, size, periods, carry, swings_)),
      passes_(regimes_) {
  for (const PriceRegimes::Layer& layer : regimes_.layers) {
    const Eigen::ArrayXXd zero = 0 * layer.deviations;
    memories_.push_back(
        {zero, zero,
         std::vector<Eigen::ArrayXd>(layer.branches.size(),
                                     Eigen::ArrayXd::Zero(2 * size))});
  }
}

void RegimeSearch::Step(double progress, int sweeps) {
  std::vector<double> blur = swings_;
  for (double& doubt : blur) doubt *= kBlur.At(progress);
  const std::vector<RegimeSlopes> slopes = passes_.Run(blur, sweeps);
  unseen_ *= 1 - kSquareWeight;
  const double price_step = kPriceStep.At(progress);
  const double branch_step = kBranchStep.At(progress);
  const double least_chance = kLeastBranchChance.At(progress);
  for (int row = 0; row < slopes.size(); ++row) {
    PriceRegimes::Layer& layer = regimes_.layers[row];
    StepPrices(row, slopes[row], price_step);
    StepBranches(row, slopes[row], branch_step, least_chance);
    layer.shares.Shift(slopes[row].class_gains, slopes[row].usage_gains);
    // A regime that is seldom met takes after the others.
    const double chance = slopes[row].chances.sum();
    if (chance > 0)
      layer.charges =
          (slopes[row].charges.array() + 1e-3 * slopes[row].charges.sum()) /
          (slopes[row].chances.array() + 1e-3 * chance);
  }
  MeasureSwings(slopes);
  const double floor =
      kSwingFloor.At(progress) / std::sqrt(regimes_.problem.model.num_copies());
  for (int l = 0; l < swings_.size(); ++l)
    swings_[l] = std::max(swings_[l], floor * first_swings_[l]);
}

// Adam's rule, of Kingma and Ba.
void RegimeSearch::StepPrices(int row, const RegimeSlopes& slopes,
                              double rate) {
  const Node node = regimes_.problem.model.signal().AtRow(row);
  Eigen::MatrixXd& deviations = regimes_.layers[row].deviations;
  Memory& memory = memories_[row];
  for (int k = 0; k < regimes_.size; ++k) {
    if (!(slopes.chances[k] > 0)) continue;
    for (int l = 0; l < deviations.cols(); ++l) {
      const double excess = slopes.excess(k, l) / slopes.chances[k];
      double& mean = memory.excess(k, l);
      double& square = memory.excess_square(k, l);
      mean += kSlopeWeight * (excess - mean);
      square += kSquareWeight * (excess * excess - square);
      if (!(square > 0)) continue;
      deviations(k, l) = ClampDeviation(
          regimes_.problem, node, l,
          deviations(k, l) +
              rate * swings_[l] * mean / std::sqrt(square / (1 - unseen_)));
    }
  }
}

// Each branch shifts its chances to the regimes in which the copies that take
// it are worth least.
void RegimeSearch::StepBranches(int row, const RegimeSlopes& slopes,
                                double rate, double least_chance) {
  const int size = regimes_.size;
  Eigen::ArrayXXd worth(2 * size, size);
  for (int i = 0; i < slopes.mixtures.size(); ++i) {
    auto branches = regimes_.layers[row].branches[i].array();
    const auto mean = slopes.mixtures[i].topRows(size).array();
    const auto lean = slopes.mixtures[i].bottomRows(size).array();
    worth << mean + lean, mean - lean;
    worth.colwise() /= slopes.chances.array().max(1e-100).replicate<2, 1>();
    worth.colwise() -= (branches * worth).rowwise().sum().eval();
    Eigen::ArrayXd& square = memories_[row].branch_square[i];
    square +=
        kSquareWeight * ((branches * worth.square()).rowwise().sum() - square);
    worth.colwise() /= (square / (1 - unseen_)).sqrt().max(1e-100);
    branches = (branches * (1 - rate * worth.min(3).max(-3))).max(least_chance);
    branches.colwise() /= branches.rowwise().sum().eval();
  }
}

void RegimeSearch::MeasureSwings(const std::vector<RegimeSlopes>& slopes) {
  // A price that rests at 0 must be able to leave it.
  constexpr double kLeastSwing = 0.1;
  const std::vector<Constraint>& constraints =
      regimes_.problem.model.constraints();
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(swings_.size());
  double periods = 0;
  for (int row = 0; row < slopes.size(); ++row) {
    sums += regimes_.layers[row].deviations.cwiseAbs().transpose().lazyProduct(
        slopes[row].chances);
    periods += slopes[row].chances.sum();
  }
  double widest = 0;
  for (int l = 0; l < swings_.size(); ++l)
    widest = std::max(widest, sums[l] * constraints[l].scale);
  if (!(periods > 0)) return;
  for (int l = 0; l < swings_.size(); ++l) {
    const double swing =
        std::max(sums[l], kLeastSwing * widest / constraints[l].scale) /
        periods;
    swings_[l] += kSlopeWeight * (swing - swings_[l]);
  }
}

}  // namespace wcdp
