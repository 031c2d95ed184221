#include "solvers/common/interior/interior_point.h"

#include <numeric>
#include <set>
#include <vector>

#include "Eigen/Core"
#include "models/common/random.h"
#include "models/common/testing.h"
#include "models/common/vector_targets.h"
#include "solvers/common/interior/normal_equations.h"
#include "solvers/common/linear_program.h"

namespace wcdp {
namespace {

// Each column has up to `entries` near its own place, and every seventh row has
// the entries of the one before. Some point with zeros is feasible, and no
// objective is positive, so there is an optimum.
StandardLp BandedLp(int seed, int rows, int entries, int band) {
  StandardLp lp{.matrix = {.num_rows = rows},
                .right = std::vector<double>(rows)};
  for (int j = 0; j < 3 * rows; ++j) {
    const RandomStream draws = RandomStream(seed).Child(j);
    std::set<int> picked;
    for (int k = 0; k < entries; ++k)
      picked.insert((j / 3 + static_cast<int>(band * draws.Uniform(k))) % rows);
    const double x = std::max(0.0, draws.Normal(0, 1));
    for (const int first : picked) {
      for (int row = first;
           first % 7 != 1 && row < std::min(rows, first + 1 + (first % 7 == 0));
           ++row) {
        lp.matrix.Add(row, draws.Normal(first, 2));
        lp.right[row] += lp.matrix.entries.back() * x;
      }
    }
    lp.matrix.EndColumn();
    lp.objective.push_back(-draws.Uniform(0, 3));
    lp.sizes.push_back(0.5 + draws.Uniform(0, 4));
  }
  return lp;
}

Eigen::MatrixXd AsDense(const SparseColumns& matrix) {
  Eigen::MatrixXd dense =
      Eigen::MatrixXd::Zero(matrix.num_rows, matrix.num_columns());
  for (int j = 0; j < dense.cols(); ++j) {
    for (int k = matrix.first[j]; k < matrix.first[j + 1]; ++k)
      dense(matrix.rows[k], j) = matrix.entries[k];
  }
  return dense;
}

Fronts PlanOf(const StandardLp& lp) {
  return PlanFronts(lp.matrix, HUGE_VAL, HUGE_VAL).value();
}

// Small fronts, a large one of short columns, and one of long columns.
TEST(NormalEquations, SolvesWithDependentRowsToTheSameDigitsOnEveryTarget) {
  for (const StandardLp& lp :
       {BandedLp(1, 1, 1, 1), BandedLp(2, 300, 3, 6), BandedLp(3, 450, 6, 450),
        BandedLp(4, 130, 200, 130)}) {
    const Eigen::MatrixXd dense = AsDense(lp.matrix);
    const Eigen::VectorXd right =
        Eigen::VectorXd::Map(lp.right.data(), dense.rows());
    const Fronts plan = PlanOf(lp);
    std::set<std::vector<double>> results;
    ForEachVectorTarget([&](auto...) {
      NormalEquations equations(lp.matrix, plan);
      ASSERT_TRUE(equations.Factor(lp.sizes));
      std::vector<double> y = lp.right;
      equations.Solve(absl::MakeSpan(y));
      results.insert(y);
    });
    ASSERT_EQ(results.size(), 1);
    const Eigen::VectorXd across =
        dense.transpose() *
        Eigen::VectorXd::Map(results.begin()->data(), dense.rows());
    EXPECT_LE((dense * across.cwiseProduct(Eigen::VectorXd::Map(lp.sizes.data(),
                                                                dense.cols())) -
               right)
                  .norm(),
              1e-10 * right.norm());
  }
}

TEST(Fronts, WorkGrowsInProportionToALongBand) {
  EXPECT_LT(PlanOf(BandedLp(1, 10000, 3, 6)).factor_work,
            11 * PlanOf(BandedLp(1, 1000, 3, 6)).factor_work);
}

TEST(Fronts, DeclinesBeyondItsLimits) {
  const StandardLp lp = BandedLp(1, 400, 6, 400);
  EXPECT_FALSE(PlanFronts(lp.matrix, 2e4, HUGE_VAL).has_value());
  EXPECT_FALSE(PlanFronts(lp.matrix, HUGE_VAL, 1e3).has_value());
}

TEST(InteriorPoint, AgreesWithTheSimplexMethod) {
  for (int seed = 0; seed < 30; ++seed) {
    const StandardLp lp =
        BandedLp(seed, 5 + 4 * seed, 2 + seed % 5, seed % 2 == 0 ? 8 : 200);
    const Eigen::MatrixXd dense = AsDense(lp.matrix);
    LinearProgram simplex;
    for (const double objective : lp.objective)
      simplex.AddColumn(0, kInfinity, objective);
    for (int i = 0; i < dense.rows(); ++i) {
      std::vector<LinearProgram::Term> terms(dense.cols());
      for (int j = 0; j < dense.cols(); ++j) terms[j] = {j, dense(i, j)};
      simplex.AddRow(lp.right[i], lp.right[i], terms);
    }
    ASSERT_TRUE(simplex.Solve().ok());
    const InteriorSolution found =
        SolveByInteriorPoint(lp, PlanOf(lp), HUGE_VAL);
    EXPECT_LT(found.error, 1e-8) << seed;
    EXPECT_NEAR(found.objective, simplex.objective(), 1e-6) << seed;
    EXPECT_NEAR(std::inner_product(lp.right.begin(), lp.right.end(),
                                   found.duals.begin(), 0.0),
                simplex.objective(), 1e-6)
        << seed;
  }
}

// No x >= 0 sums to -1.
TEST(InteriorPoint, DoesNotClaimWhatItHasNotSolved) {
  const StandardLp infeasible{.matrix = {.num_rows = 1,
                                         .first = {0, 1, 2},
                                         .rows = {0, 0},
                                         .entries = {1, 1}},
                              .objective = {1, 2},
                              .right = {-1},
                              .sizes = {1, 1}};
  EXPECT_GT(
      SolveByInteriorPoint(infeasible, PlanOf(infeasible), HUGE_VAL).error,
      1e-3);
  const StandardLp lp = BandedLp(1, 50, 3, 8);
  EXPECT_GT(SolveByInteriorPoint(lp, PlanOf(lp), 1).error, 1e-3);
}

}  // namespace
}  // namespace wcdp
