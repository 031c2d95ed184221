#include "solvers/common/interior/interior_point.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "Eigen/Core"
#include "absl/algorithm/container.h"
#include "solvers/common/interior/normal_equations.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

using Eigen::ArrayXd;

constexpr double kInteriorAim = 1e-10;
constexpr int kUsualSteps = 30;
constexpr int kMostInteriorSteps = 300;
constexpr int kMostStalledSteps = 12;

// For one direction, beside its solve.
double DirectionWork(const StandardLp& lp) {
  return 1.2 * lp.matrix.rows.size() + 12.0 * lp.matrix.num_columns();
}

// A point, or a direction. The dual asks that matrix' y - z = objective, with
// z >= 0.
struct PrimalDual {
  ArrayXd x, y, z;
  // For a direction: the longest steps that keep x and z positive.
  double primal_reach = 0, dual_reach = 0;
};

// Follows the *central path*, on which each x z is the same share of its
// column's weight, as that share falls to 0.
class PathFollower {
 public:
  PathFollower(const StandardLp& lp, const Fronts& plan)
      : matrix_(lp.matrix),
        columns_(matrix_.num_columns()),
        objective_(lp.objective.data(), columns_),
        right_(lp.right.data(), matrix_.num_rows),
        sizes_(lp.sizes.data(), columns_),
        groups_(lp.groups),
        direction_work_(DirectionWork(lp)),
        // A correction is worth its solve where the factor costs much more.
        corrections_(
            plan.factor_work > 4 * (plan.solve_work + direction_work_) ? 2 : 1),
        equations_(matrix_, plan),
        row_sizes_(ArrayXd::Zero(matrix_.num_rows)) {
    for (int j = 0; j < columns_; ++j) {
      for (const int row : matrix_.Rows(j))
        row_sizes_[row] = std::max(row_sizes_[row], sizes_[j]);
    }
    row_sizes_ = (row_sizes_ + right_.abs()).max(1e-300);
  }

  const PrimalDual& point() const { return point_; }
  // These two are as last measured.
  double value() const { return value_; }
  double gap() const { return gap_; }

  // Mehrotra's start: the least solutions of the equations, moved inside.
  bool Start() {
    if (!equations_.Factor(absl::MakeSpan(sizes_.data(), columns_)))
      return false;
    ArrayXd shares;
    Across(Solved(right_), &shares);
    point_.y = Solved(Times(sizes_ * objective_));
    Across(point_.y, &point_.z);
    point_.z -= objective_;
    shares += std::max(-1.5 * shares.minCoeff(), 0.0) + 1e-3;
    point_.z += std::max(-1.5 * point_.z.minCoeff(), 0.0) + 1e-3;
    const double gap = (sizes_ * shares * point_.z).sum();
    point_.x = sizes_ * (shares + gap / 2 / (sizes_ * point_.z).sum());
    point_.z += gap / 2 / (sizes_ * shares).sum();
    return true;
  }

  // Finds what the point misses, and returns its error.
  double Measure() {
    CountWork(direction_work_);
    primal_miss_ = right_ - Times(point_.x);
    Across(point_.y, &dual_miss_);
    dual_miss_ = objective_ + point_.z - dual_miss_;
    value_ = (objective_ * point_.x).sum();
    gap_ = (point_.x * point_.z).sum();
    primal_error_ = PrimalError(primal_miss_);
    const double worth = gap_ + std::abs((primal_miss_ * point_.y).sum()) +
                         (dual_miss_.abs() * point_.x).sum();
    return std::max(worth / (1 + std::abs(value_)), 0.01 * primal_error_);
  }

  // From the point that was last measured. False if the time ran out.
  bool Step() {
    constexpr double kNearTheBoundary = 0.99;
    per_x_ = point_.x.inverse();
    per_z_ = point_.z.inverse();
    diagonal_ = point_.x * per_z_;
    if (!equations_.Factor(absl::MakeSpan(diagonal_.data(), columns_)))
      return false;
    // A step that aims straight at the optimum shows how far to aim.
    change_ = -point_.x * point_.z;
    FindDirection(change_, &step_);
    const double left = Products(step_, 0).sum() / gap_;
    const double kept = std::clamp(left * left * left, 1e-8, 0.3);
    Weigh();
    const double target = kept * gap_ / weights_.sum();
    // The equations are met no sooner than the gap closes. Otherwise the duals
    // of states that are all but never reached would race ahead.
    primal_miss_ *= 1 - kept;
    change_ += target * weights_ - step_.x * step_.z;
    FindDirection(change_, &step_);
    for (int k = 0; k < corrections_ && Correct(target); ++k) {
    }
    Refine();
    point_.x += std::min(1.0, kNearTheBoundary * step_.primal_reach) * step_.x;
    const double length = std::min(1.0, kNearTheBoundary * step_.dual_reach);
    point_.y += length * step_.y;
    point_.z += length * step_.z;
    return true;
  }

 private:
  double PrimalError(const ArrayXd& miss) const {
    return (miss.abs() / row_sizes_).maxCoeff();
  }

  // A column's weight is its size, or less once its whole group has dwindled.
  // At full weight, a long tail of ever rarer states would take a step for
  // every few.
  void Weigh() {
    weights_ = sizes_;
    ArrayXd totals = ArrayXd::Zero(matrix_.num_rows);
    for (int j = 0; j < groups_.size(); ++j) {
      if (groups_[j] >= 0) totals[groups_[j]] += point_.x[j];
    }
    for (int j = 0; j < groups_.size(); ++j) {
      if (groups_[j] >= 0 && 10 * totals[groups_[j]] < sizes_[j])
        weights_[j] = std::sqrt(10 * totals[groups_[j]] * sizes_[j]);
    }
  }

  ArrayXd Times(const ArrayXd& x) const {
    ArrayXd sums = ArrayXd::Zero(matrix_.num_rows);
    for (int j = 0; j < columns_; ++j) {
      const double value = x[j];
      for (int k = matrix_.first[j]; k < matrix_.first[j + 1]; ++k)
        sums[matrix_.rows[k]] += matrix_.entries[k] * value;
    }
    return sums;
  }

  // The matrix's transpose times y.
  void Across(const ArrayXd& y, ArrayXd* sums) const {
    sums->resize(columns_);
    for (int j = 0; j < columns_; ++j) {
      double sum = 0;
      for (int k = matrix_.first[j]; k < matrix_.first[j + 1]; ++k)
        sum += matrix_.entries[k] * y[matrix_.rows[k]];
      (*sums)[j] = sum;
    }
  }

  ArrayXd Solved(ArrayXd right) const {
    equations_.Solve(absl::MakeSpan(right.data(), right.size()));
    return right;
  }

  // Each x z, after steps that are `further` than the direction's reach.
  ArrayXd& Products(const PrimalDual& step, double further) {
    return products_ =
               (point_.x +
                std::min(1.0, step.primal_reach + further) * step.x) *
               (point_.z + std::min(1.0, step.dual_reach + further) * step.z);
  }

  void FindReach(PrimalDual* step) const {
    step->primal_reach = -1 / std::min(-0.5, (step->x * per_x_).minCoeff());
    step->dual_reach = -1 / std::min(-0.5, (step->z * per_z_).minCoeff());
  }

  // Newton's direction, to meet the equations and to make this change in x z.
  void FindDirection(const ArrayXd& change, PrimalDual* step) const {
    CountWork(direction_work_);
    step->x = change * per_z_ + diagonal_ * dual_miss_;
    step->y = Solved(Times(step->x) - primal_miss_);
    Across(step->y, &step->z);
    step->x -= diagonal_ * step->z;
    step->z -= dual_miss_;
    FindReach(step);
  }

  // Aims further, and draws the products that stray there towards the target.
  // Returns whether that made the step longer.
  bool Correct(double target) {
    const auto length = [](const PrimalDual& step) {
      return std::min(1.0, step.primal_reach) + std::min(1.0, step.dual_reach);
    };
    if (length(step_) > 1.6) return false;
    ArrayXd& change = Products(step_, 0.3);
    const auto least = 0.1 * target * weights_, most = 10 * target * weights_;
    change = change_ + (change.max(least).min(most) - change).max(-most);
    FindDirection(change, &other_);
    if (length(other_) < 1.01 * length(step_)) return false;
    std::swap(step_, other_);
    change_.swap(change);
    return true;
  }

  // Near the end x / z spans many magnitudes, and the solve misses the
  // equations.
  void Refine() {
    constexpr int kMostRefinements = 3;
    const double enough = std::max(0.1 * primal_error_, 1e-11);
    ArrayXd miss = Times(step_.x) - primal_miss_;
    for (int k = 0; k < kMostRefinements && PrimalError(miss) > enough; ++k) {
      CountWork(direction_work_);
      other_.y = Solved(miss);
      Across(other_.y, &other_.z);
      other_.x = step_.x - diagonal_ * other_.z;
      ArrayXd next = Times(other_.x) - primal_miss_;
      if (!(PrimalError(next) < PrimalError(miss))) break;
      miss.swap(next);
      step_.x.swap(other_.x);
      step_.y += other_.y;
      step_.z += other_.z;
      FindReach(&step_);
    }
  }

  const SparseColumns& matrix_;
  const int columns_;
  const Eigen::Map<const ArrayXd> objective_, right_, sizes_;
  const std::vector<int>& groups_;
  const double direction_work_;
  const int corrections_;
  NormalEquations equations_;
  ArrayXd row_sizes_, weights_;
  PrimalDual point_, step_, other_;
  // How far the point is from meeting the equations of the LP, and of its dual.
  ArrayXd primal_miss_, dual_miss_;
  ArrayXd per_x_, per_z_, diagonal_, change_, products_;
  double value_ = 0, gap_ = 0, primal_error_ = 0;
};

}  // namespace

InteriorSolution SolveByInteriorPoint(const StandardLp& lp, const Fronts& plan,
                                      double most_work) {
  // How much smaller than the other one of x and z must be, to count as 0.
  constexpr double kClearly = 1e-5;
  const Limits limits;
  InteriorSolution best{std::vector<double>(lp.sizes.size()),
                        std::vector<double>(lp.sizes.size()),
                        std::vector<double>(lp.right.size()), 0, HUGE_VAL};
  PathFollower path(lp, plan);
  if (!path.Start()) return best;
  // The gap when it last fell by a tenth.
  double mark = HUGE_VAL;
  for (int step = 0, stalled = 0; step < kMostInteriorSteps; ++step) {
    const double error = path.Measure();
    const PrimalDual& point = path.point();
    if (!std::isfinite(error) || !point.y.allFinite()) break;
    // A large error says little, since the objective is then far off too.
    if (error < best.error || best.error > 1e-3) {
      absl::c_copy(point.x, best.values.begin());
      absl::c_copy(point.z, best.losses.begin());
      absl::c_copy(point.y, best.duals.begin());
      best.objective = path.value();
      best.error = error;
    }
    const double gap = path.gap() + error;
    stalled = gap < 0.9 * mark ? 0 : stalled + 1;
    mark = stalled == 0 ? gap : mark;
    if (error <= kInteriorAim || stalled == kMostStalledSteps ||
        error > 1e3 * best.error || limits.work() > most_work || TimeIsUp() ||
        !path.Step())
      break;
  }
  for (int j = 0; j < lp.sizes.size(); ++j) {
    const double share = best.values[j] / lp.sizes[j];
    if (share < kClearly * std::min(best.losses[j], 1.0)) best.values[j] = 0;
    if (best.losses[j] < kClearly * std::min(share, 1.0)) best.losses[j] = 0;
  }
  return best;
}

double ForecastInteriorPoint(const StandardLp& lp, const Fronts& plan) {
  return kUsualSteps *
         (plan.factor_work + 4 * (plan.solve_work + DirectionWork(lp)));
}

}  // namespace wcdp
