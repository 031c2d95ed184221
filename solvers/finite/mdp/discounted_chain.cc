#include "solvers/finite/mdp/discounted_chain.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "Eigen/IterativeLinearSolvers"
#include "Eigen/LU"
#include "Eigen/SparseCore"
#include "absl/algorithm/container.h"
#include "models/common/huge_pages.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr int kMostDenseStates = 128;
constexpr double kTolerance = 1e-14;
constexpr double kAccurate = 1e-12;

// BiCGSTAB takes about so many steps on a chain that mixes well.
constexpr int kUsualIterations = 30;

// Calls add(row, column, entry) for each term of I - discount P.
template <typename Add>
void ForEachEntry(const Stage& stage, absl::Span<const int> actions,
                  double discount, bool transpose, Add add) {
  for (int x = 0; x < actions.size(); ++x) {
    add(x, x, 1);
    for (const Stage::Arc arc : stage.Arcs(actions[x])) {
      const int y = arc.state;
      add(transpose ? y : x, transpose ? x : y, -discount * arc.probability);
    }
  }
}

// BiCGSTAB can break down, as on a cycle. Fixed-point steps cannot: each
// shrinks the error by the discount.
void FinishBySteps(const Eigen::SparseMatrix<double>& matrix,
                   const Eigen::VectorXd& right, double discount,
                   Eigen::Ref<Eigen::VectorXd> solution) {
  if (!((right - matrix * solution).norm() < right.norm())) solution.setZero();
  for (double error = 1; error > kTolerance && !TimeIsUp(); error *= discount) {
    const Eigen::VectorXd residual = right - matrix * solution;
    if (residual.norm() <= kTolerance * solution.norm()) break;
    CountWork(2.0 * matrix.nonZeros());
    solution += residual;
  }
}

}  // namespace

bool DiscountedChain::Factor(absl::Span<const int> actions, double most_work) {
  if (factors_ && absl::c_equal(actions, factored_)) return true;
  absl::StatusOr<EliminatedChain> made =
      EliminatedChain::Create(stage_, actions, discount_, {}, most_work);
  fills_in_ = !made.ok();
  factors_.reset();
  if (made.ok()) factors_ = *std::move(made);
  factored_.assign(actions.begin(), actions.end());
  return !fills_in_;
}

// Elimination fills in on a chain that mixes well, and iteration crawls on one
// that does not. So each gets about the work that the other would need.
std::vector<double> DiscountedChain::Solve(absl::Span<const int> actions,
                                           absl::Span<const double> right_side,
                                           bool transpose) {
  const int size = static_cast<int>(actions.size());
  const double arcs = size * RowLength(stage_);
  const auto right = Eigen::VectorXd::Map(right_side.data(), size);
  std::vector<double> result(size);
  auto solution = Eigen::VectorXd::Map(result.data(), size);
  const auto eliminate = [&](double most_work) {
    if (!Factor(actions, most_work)) return false;
    CountWork(10.0 * size + 2.0 * factors_->size());
    solution = right;
    const absl::Span<double> table = absl::MakeSpan(result);
    if (transpose) {
      factors_->CarryOnward(table);
      factors_->CountVisits(table);
    } else {
      factors_->SumOnward(table);
      factors_->AddEnds(table);
    }
    if (factors_->size() > 8 * stage_.next_state.size()) factors_.reset();
    return true;
  };
  const double step_work = 3 * arcs + 10.0 * size;
  const double dense_work = 500 + size * size * (10 + 0.2 * size);
  const bool dense = size <= kMostDenseStates;
  if (size > EliminatedChain::kFewStates && !fills_in_ &&
      5 * arcs < 1.0 * size * size &&
      eliminate(dense ? dense_work / 4 : kUsualIterations * step_work))
    return result;
  if (dense) {
    CountWork(dense_work);
    // Kept, since small projects would spend much of their time allocating.
    thread_local Eigen::MatrixXd kept_matrix;
    thread_local Eigen::PartialPivLU<Eigen::MatrixXd> factors;
    Eigen::MatrixXd& matrix = kept_matrix.setZero(size, size);
    ForEachEntry(stage_, actions, discount_, transpose,
                 [&](int i, int j, double entry) { matrix(i, j) += entry; });
    solution = factors.compute(matrix).solve(right);
    return result;
  }
  std::vector<Eigen::Triplet<double>> entries;
  ForEachEntry(
      stage_, actions, discount_, transpose,
      [&](int i, int j, double entry) { entries.emplace_back(i, j, entry); });
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  Eigen::BiCGSTAB<Eigen::SparseMatrix<double>> solver(matrix);
  solver.setTolerance(kTolerance).setMaxIterations(1000);
  solution = solver.solve(right);
  const double spent = step_work * (5.0 + solver.iterations());
  CountWork(spent);
  const bool solved =
      (right - matrix * solution).norm() <= 1e3 * kTolerance * solution.norm();
  if ((!solved || solver.iterations() > 4 * kUsualIterations) &&
      eliminate(solved ? spent / 2 : spent + step_work * 10 / (1 - discount_)))
    return result;
  FinishBySteps(matrix, right, discount_, solution);
  return result;
}

std::vector<double> DiscountedChain::SolveAndRefine(
    absl::Span<const int> actions, absl::Span<const double> reward) {
  constexpr int kMostRefinements = 4;
  std::vector<double> values = Solve(actions, reward, /*transpose=*/false);
  // A solve spreads the rounding of its largest values over all of them.
  // Solving again for what is left over takes that out of the small ones.
  std::vector<double> residuals(values.size());
  for (int round = 0; round < kMostRefinements; ++round) {
    bool accurate = true;
    for (int x = 0; x < values.size(); ++x) {
      residuals[x] = reward[x] +
                     discount_ * stage_.Expect(actions[x], values.data()) -
                     values[x];
      const double size = scale_ + std::abs(reward[x]) + std::abs(values[x]);
      accurate = accurate && std::abs(residuals[x]) <= kAccurate * size;
    }
    if (accurate) break;
    const std::vector<double> changes =
        Solve(actions, residuals, /*transpose=*/false);
    for (int x = 0; x < values.size(); ++x) values[x] += changes[x];
  }
  return values;
}

double DiscountedChain::PackRows() {
  const auto length = [&](int a) { return a < 0 ? 0 : stage_.Arcs(a).size(); };
  const int size = project_.num_states();
  // While the rows keep their lengths, only those that changed are packed
  // again.
  bool in_place = !packed_.actions.empty();
  for (int x = 0; in_place && x < size; ++x)
    in_place = policy_[x] == packed_.actions[x] ||
               length(policy_[x]) == packed_.first[x + 1] - packed_.first[x];
  if (!in_place) {
    packed_.actions.assign(size, -1);
    packed_.first.resize(size + 1);
    for (int x = 0; x < size; ++x)
      packed_.first[x + 1] = packed_.first[x] + length(policy_[x]);
    ReserveLarge(packed_.first.back(), &packed_.states);
    ReserveLarge(packed_.first.back(), &packed_.chances);
    packed_.states.assign(packed_.first.back(), -1);
    packed_.chances.resize(packed_.first.back());
    packed_.onward = 0;
  }
  double onward = packed_.onward;
  for (int x = 0; x < size; ++x) {
    if (std::exchange(packed_.actions[x], policy_[x]) == policy_[x] ||
        policy_[x] < 0)
      continue;
    double rise = 0;
    for (int k = packed_.first[x];
         const Stage::Arc arc : stage_.Arcs(policy_[x])) {
      rise += (arc.state >= x) * arc.probability -
              (packed_.states[k] >= x) * packed_.chances[k];
      packed_.states[k] = arc.state;
      packed_.chances[k++] = arc.probability;
    }
    onward += rise;
  }
  packed_.onward = onward;
  return onward / size;
}

// What all states lack alike fades only with the discount, and IterateValues
// adds it in one go. So each step takes an offset off the rewards, to keep the
// mean value still. Short rows are updated in place, as Gauss and Seidel do,
// which halves the steps.
double DiscountedChain::Iterate(const std::vector<double>& reward,
                                absl::Span<const double> earlier, double share,
                                std::vector<double>* values) {
  constexpr int kTrialSteps = 6;
  // Elimination takes about this many steps' time where it adds no arcs.
  constexpr double kAffordableSteps = 30;
  const int size = project_.num_states();
  const double discount = discount_;
  const bool in_place = RowLength(stage_) < 32;
  // A value that is updated in place passes a rise on within the same step.
  const double damping = in_place ? PackRows() : 1;
  const double step_work = 2 * size * RowLength(stage_);

  std::vector<double> before;
  double offset = 0, aim = 0, earlier_span = 0;
  for (int x = 0; x < size; ++x) {
    if (policy_[x] >= 0)
      offset += discount * ((*values)[x] - earlier[x]) / size;
  }
  for (int step = 0; !Interrupted(); ++step) {
    if (!in_place) before = *values;
    double* const own = values->data();
    double low = HUGE_VAL, high = -HUGE_VAL, largest = 0, rise = 0;
    for (int x = 0; x < size; ++x) {
      if (policy_[x] < 0) continue;
      const double mean = in_place ? packed_.Expect(x, own)
                                   : ExpectQuickly(stage_, policy_[x], before);
      const double value = reward[x] - offset + discount * mean;
      const double change = value - std::exchange(own[x], value);
      low = std::min(low, change);
      high = std::max(high, change);
      largest = std::max(largest, std::abs(value));
      rise += change;
    }
    offset += damping * rise / size;
    CountWork(step_work);
    const double span = std::max(high, 0.0) - std::min(low, 0.0);
    if (step == 0) aim = share * span;
    const double enough =
        std::max({aim, 4e-15 * largest, 1e-12 * std::abs(offset)});
    if (span <= enough) break;
    if (step % kTrialSteps != 0) continue;
    if (const double shrunk = step > 0 ? span / earlier_span : 0;
        shrunk > 0.3) {
      const double steps =
          shrunk < 1 ? kTrialSteps * std::log(enough / span) / std::log(shrunk)
                     : HUGE_VAL;
      if (steps > kAffordableSteps)
        return step_work * std::min(steps, 30 / (1 - discount));
    }
    earlier_span = span;
  }
  return 0;
}

void DiscountedChain::Approach(const std::vector<double>& reward,
                               absl::Span<const double> before, double share,
                               std::vector<double>* values) {
  if (steps_work_ == 0 || fills_in_)
    steps_work_ = Iterate(reward, before, share, values);
  if (steps_work_ == 0) return;
  std::vector<double> solved = reward;
  if (!fills_in_ &&
      Factor(policy_, std::max(steps_work_ / 4, 1e3 * reward.size()))) {
    factors_->SumOnward(absl::MakeSpan(solved));
    factors_->AddEnds(absl::MakeSpan(solved));
  } else {
    // No other state leads to one without an action, so any will do there.
    std::vector<int> actions = policy_;
    for (int x = 0; x < actions.size(); ++x)
      actions[x] = std::max(actions[x], project_.first_action[x]);
    solved = SolveAndRefine(actions, reward);
  }
  for (int x = 0; x < reward.size(); ++x) {
    if (policy_[x] >= 0) (*values)[x] = solved[x];
  }
}

}  // namespace wcdp
