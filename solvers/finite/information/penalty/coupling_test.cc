#include "solvers/finite/information/penalty/coupling.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "models/common/testing.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

std::vector<double> DenseRow(const Project& project, int period, int action) {
  const Stage& stage = project.stage(Node(period));
  std::vector<double> row(project.num_states());
  for (const Stage::Arc arc : stage.Arcs(action))
    row[arc.state] = arc.probability;
  return row;
}

void ExpectJoins(absl::Span<const Coupling::Pair> pairs, Coupling::Kind kind,
                 const std::vector<double>& own,
                 const std::vector<double>& reference) {
  constexpr int kDraws = 256;
  std::vector<double> owns(own.size()), references(own.size()),
      same(own.size());
  std::map<std::pair<int, int>, double> excess;
  for (const Coupling::Pair& pair : pairs) {
    owns[pair.own] += pair.probability;
    references[pair.reference] += pair.probability;
    if (pair.own == pair.reference) same[pair.own] += pair.probability;
    excess[{pair.own, pair.reference}] += pair.probability;
  }
  for (int y = 0; y < own.size(); ++y) {
    EXPECT_NEAR(owns[y], own[y], 1e-14);
    EXPECT_NEAR(references[y], reference[y], 1e-14);
    if (kind == Coupling::Kind::kSameState) {
      EXPECT_NEAR(same[y], std::min(own[y], reference[y]), 1e-14);
    }
    for (uint32_t i = 0; reference[y] > 0 && i < kDraws; ++i)
      excess[{Coupling::Next(pairs, y, (i << 24) + (1 << 23)), y}] -=
          reference[y] / kDraws;
  }
  for (const auto& [states, left] : excess) EXPECT_NEAR(left, 0, 2.0 / kDraws);
}

TEST(Coupling, EachActionKeepsItsRowAndDrawsFollowThePairs) {
  for (int seed = 0; seed < 12; ++seed) {
    const Model model = Must(Model::Create(SmallProblem(seed, seed % 2 == 1)));
    const auto backwards = [&](int project, int /*stage*/) {
      std::vector<int> ranks(model.projects()[project].num_states());
      std::iota(ranks.rbegin(), ranks.rend(), 0);
      return ranks;
    };
    for (const auto kind :
         {Coupling::Kind::kQuantile, Coupling::Kind::kSameState}) {
      const Coupling coupling(model, kind, backwards);
      for (int n = 0; n < model.num_projects(); ++n) {
        const Project& project = model.projects()[n];
        for (int t = 0; t < model.num_stages(); ++t) {
          for (int r = 0; r < project.num_actions(); ++r) {
            for (int a = 0; a < project.num_actions(); ++a)
              ExpectJoins(coupling.Against(n, Node(t), r)[a], kind,
                          DenseRow(project, t, a), DenseRow(project, t, r));
          }
        }
      }
    }
  }
}

}  // namespace

}  // namespace wcdp
