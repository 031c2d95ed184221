#include "solvers/finite/mdp/markov_chain.h"

#include <cmath>

#include "Eigen/IterativeLinearSolvers"
#include "Eigen/LU"
#include "Eigen/SparseCore"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr int kMostDenseStates = 128;
constexpr double kTolerance = 1e-14;
constexpr double kAccurate = 1e-12;

// A direct sparse solve would fill in on a well-mixed chain, so iterate.
Eigen::VectorXd SolveSparse(const Eigen::SparseMatrix<double>& matrix,
                            const Eigen::VectorXd& right, double discount) {
  Eigen::BiCGSTAB<Eigen::SparseMatrix<double>> solver(matrix);
  solver.setTolerance(kTolerance);
  solver.setMaxIterations(1000);
  Eigen::VectorXd solution = solver.solve(right);
  if (!((right - matrix * solution).norm() < right.norm())) solution.setZero();
  // BiCGSTAB can break down, as on a cycle. Fixed-point steps cannot: each
  // shrinks the error by the discount.
  for (double error = 1; error > kTolerance && !TimeIsUp(); error *= discount) {
    const Eigen::VectorXd residual = right - matrix * solution;
    if (residual.norm() <= kTolerance * solution.norm()) break;
    solution += residual;
  }
  return solution;
}

std::vector<double> Solve(const Stage& stage, absl::Span<const int> policy,
                          double discount, absl::Span<const double> right_side,
                          bool transpose) {
  const int size = static_cast<int>(policy.size());
  // Of I - discount P.
  const auto for_each_entry = [&](auto add) {
    for (int x = 0; x < size; ++x) {
      add(x, x, 1);
      for (const Stage::Arc arc : stage.Arcs(policy[x])) {
        const int y = arc.state;
        add(transpose ? y : x, transpose ? x : y, -discount * arc.probability);
      }
    }
  };
  const auto right = Eigen::VectorXd::Map(right_side.data(), size);
  CountWork(size <= kMostDenseStates ? 500 + size * size * (10 + 0.2 * size)
                                     : 200.0 * stage.next_state.size());
  std::vector<double> result(size);
  auto solution = Eigen::VectorXd::Map(result.data(), size);
  if (size <= kMostDenseStates) {
    // Kept, since small projects would spend much of their time allocating.
    thread_local Eigen::MatrixXd kept_matrix;
    thread_local Eigen::PartialPivLU<Eigen::MatrixXd> factors;
    Eigen::MatrixXd& matrix = kept_matrix.setZero(size, size);
    for_each_entry([&](int i, int j, double entry) { matrix(i, j) += entry; });
    solution = factors.compute(matrix).solve(right);
  } else {
    std::vector<Eigen::Triplet<double>> entries;
    for_each_entry(
        [&](int i, int j, double entry) { entries.emplace_back(i, j, entry); });
    Eigen::SparseMatrix<double> matrix(size, size);
    matrix.setFromTriplets(entries.begin(), entries.end());
    solution = SolveSparse(matrix, right, discount);
  }
  return result;
}

}  // namespace

std::vector<double> DiscountedValues(const Stage& stage,
                                     absl::Span<const int> policy,
                                     double discount,
                                     absl::Span<const double> reward,
                                     double scale) {
  constexpr int kMostRefinements = 4;
  std::vector<double> values =
      Solve(stage, policy, discount, reward, /*transpose=*/false);
  // A solve spreads the rounding of its largest values over all of them.
  // Solving again for what is left over takes that out of the small ones.
  std::vector<double> residuals(values.size());
  for (int round = 0; round < kMostRefinements; ++round) {
    bool accurate = true;
    for (int x = 0; x < values.size(); ++x) {
      residuals[x] = reward[x] +
                     discount * stage.Expect(policy[x], values.data()) -
                     values[x];
      const double size = scale + std::abs(reward[x]) + std::abs(values[x]);
      accurate = accurate && std::abs(residuals[x]) <= kAccurate * size;
    }
    if (accurate) break;
    const std::vector<double> changes =
        Solve(stage, policy, discount, residuals, /*transpose=*/false);
    for (int x = 0; x < values.size(); ++x) values[x] += changes[x];
  }
  return values;
}

std::vector<double> DiscountedVisits(const Stage& stage,
                                     absl::Span<const int> policy,
                                     double discount,
                                     absl::Span<const double> start) {
  return Solve(stage, policy, discount, start, /*transpose=*/true);
}

}  // namespace wcdp
