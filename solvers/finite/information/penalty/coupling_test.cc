#include "solvers/finite/information/penalty/coupling.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "models/common/testing.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

std::vector<double> DenseRow(const Project& project, Node node, int action) {
  std::vector<double> row(project.num_states());
  for (const Stage::Arc arc : project.stage(node).Arcs(action))
    row[arc.state] = arc.probability;
  return row;
}

void ExpectJoins(const Coupling& coupling, Coupling::Kind kind,
                 Coupling::Row row, Coupling::Row other,
                 const std::vector<double>& own,
                 const std::vector<double>& reference) {
  std::vector<double> owns(own.size()), references(own.size()),
      same(own.size());
  coupling.ForEachPair(row, other, [&](int y, int place, double probability) {
    owns[y] += probability;
    references[other[place].state] += probability;
    if (y == other[place].state) same[y] += probability;
  });
  for (int y = 0; y < own.size(); ++y) {
    EXPECT_NEAR(owns[y], own[y], 1e-14);
    EXPECT_NEAR(references[y], reference[y], 1e-14);
    if (kind == Coupling::Kind::kSameState) {
      EXPECT_NEAR(same[y], std::min(own[y], reference[y]), 1e-14);
    }
  }
}

TEST(Coupling, EachActionKeepsItsRow) {
  for (int seed = 0; seed < 12; ++seed) {
    const Model model =
        Must(Model::Create(SmallProblem(seed, /*finite=*/seed % 2 == 1)));
    const DistinctRows distinct(model);
    const auto kind =
        seed % 4 < 2 ? Coupling::Kind::kQuantile : Coupling::Kind::kSameState;
    const Coupling coupling(model, distinct, kind, [&](int n, int /*row*/) {
      std::vector<int> ranks(model.projects()[n].num_states());
      std::iota(ranks.rbegin(), ranks.rend(), 0);
      return ranks;
    });
    for (int n = 0; n < model.num_projects(); ++n) {
      const Project& project = model.projects()[n];
      for (const Node node : model.Nodes(project.num_rows())) {
        const Coupling::Rows& rows = coupling.of(n, node);
        const std::vector<int>& row_of = distinct.of(n, node).row_of;
        for (int a = 0; a < project.num_actions(); ++a) {
          for (int b = 0; b < project.num_actions(); ++b)
            ExpectJoins(coupling, kind, rows[row_of[a]], rows[row_of[b]],
                        DenseRow(project, node, a), DenseRow(project, node, b));
        }
      }
    }
  }
}

TEST(Coupling, QuantilesFollowTheRow) {
  const std::vector<Coupling::Arc> row = {
      {2, 0, 0.25}, {0, 1, 0.5}, {1, 2, 0.25}};
  EXPECT_EQ(Coupling::Quantile(row, 0.24), 0);
  EXPECT_EQ(Coupling::Quantile(row, 0.26), 1);
  EXPECT_EQ(Coupling::Quantile(row, 0.74), 1);
  EXPECT_EQ(Coupling::Quantile(row, 1), 2);
}

}  // namespace
}  // namespace wcdp
