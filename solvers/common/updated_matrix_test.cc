#include "solvers/common/updated_matrix.h"

#include <set>
#include <vector>

#include "Eigen/Core"
#include "models/common/random.h"
#include "models/common/testing.h"
#include "models/common/vector_targets.h"

namespace wcdp {
namespace {

// Returns the matrix's row sums after many changes.
std::vector<double> CheckChanges(int rows, int columns) {
  UpdatedMatrix matrix(rows, columns);
  Eigen::MatrixXd plain(rows, columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j)
      matrix.at(i, j) = plain(i, j) =
          (RandomStream(1).Uniform(i, j) - 0.5) / columns;
  }
  for (int step = 0; step < 19; ++step) {
    const int i = step * 7 % rows, j = step * 5 % columns;
    const Eigen::VectorXd column = plain.col(j) / (1 - plain(i, j));
    const Eigen::RowVectorXd row = plain.row(i);
    plain += column * row;
    EXPECT_TRUE(
        Eigen::VectorXd::Map(matrix.Pivot(i, j), rows).isApprox(column, 1e-12));
    if (step % 2 == 0) {
      matrix.DropColumn(j);
      plain.col(j) = plain.col(--columns);
    } else {
      matrix.DropLastRow();
      --rows;
    }
    plain.conservativeResize(rows, columns);
  }
  std::vector<double> sums(rows);
  matrix.AddTimes(std::vector<double>(columns, 1).data(), sums.data());
  EXPECT_TRUE(Eigen::VectorXd::Map(sums.data(), rows)
                  .isApprox(plain.rowwise().sum(), 1e-12));
  return sums;
}

TEST(UpdatedMatrix, AgreesWithPlainUpdatesToTheSameDigitsOnEveryTarget) {
  for (const auto& [rows, columns] : {std::pair(13, 12), {171, 67}}) {
    std::set<std::vector<double>> results;
    ForEachVectorTarget([&, rows = rows, columns = columns](auto...) {
      results.insert(CheckChanges(rows, columns));
    });
    EXPECT_EQ(results.size(), 1);
  }
}

}  // namespace
}  // namespace wcdp
