#include "solvers/finite/lagrangian/markov_chain.h"

#include "Eigen/IterativeLinearSolvers"
#include "Eigen/LU"
#include "Eigen/SparseCore"

namespace wcdp {
namespace {

constexpr int kMostDenseStates = 128;
constexpr double kTolerance = 1e-14;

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
  for (double error = 1; error > kTolerance; error *= discount) {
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
      for (int k = stage.first_next[policy[x]];
           k < stage.first_next[policy[x] + 1]; ++k) {
        const int y = stage.next_state[k];
        add(transpose ? y : x, transpose ? x : y,
            -discount * stage.probability[k]);
      }
    }
  };
  const Eigen::VectorXd right = Eigen::VectorXd::Map(right_side.data(), size);
  Eigen::VectorXd solution;
  if (size <= kMostDenseStates) {
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
    for_each_entry([&](int i, int j, double entry) { matrix(i, j) += entry; });
    solution = matrix.partialPivLu().solve(right);
  } else {
    std::vector<Eigen::Triplet<double>> entries;
    for_each_entry(
        [&](int i, int j, double entry) { entries.emplace_back(i, j, entry); });
    Eigen::SparseMatrix<double> matrix(size, size);
    matrix.setFromTriplets(entries.begin(), entries.end());
    solution = SolveSparse(matrix, right, discount);
  }
  return {solution.data(), solution.data() + size};
}

}  // namespace

std::vector<double> DiscountedValues(const Stage& stage,
                                     absl::Span<const int> policy,
                                     double discount,
                                     absl::Span<const double> reward) {
  return Solve(stage, policy, discount, reward, /*transpose=*/false);
}

std::vector<double> DiscountedVisits(const Stage& stage,
                                     absl::Span<const int> policy,
                                     double discount,
                                     absl::Span<const double> start) {
  return Solve(stage, policy, discount, start, /*transpose=*/true);
}

}  // namespace wcdp
