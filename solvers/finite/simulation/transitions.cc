#include "solvers/finite/simulation/transitions.h"

#include <cmath>
#include <limits>
#include <numeric>

namespace wcdp {
namespace {

int PaddedLength(const Stage& stage, int action) {
  constexpr int kPadding = RowSampler::kPadding;
  const int length = stage.first_next[action + 1] - stage.first_next[action];
  return (length + kPadding - 1) / kPadding * kPadding;
}

size_t CountCells(const Model& model) {
  size_t cells = 0;
  for (const Project& project : model.projects()) {
    for (const Stage& stage : project.stages) {
      for (int a = 0; a < project.num_actions(); ++a)
        cells += 2 * PaddedLength(stage, a);
    }
  }
  return cells;
}

}  // namespace

Transitions::Transitions(const Model& model, Draws draws,
                         const StateOrder& order)
    : model_(model), independent_(draws == Draws::kIndependent) {
  cells_.reserve(CountCells(model));

  for (int n = 0; n < model.num_projects(); ++n) {
    const std::vector<Stage>& stages = model.projects()[n].stages;
    first_.Add(stages.size(), model.projects()[n].num_actions() + 1);
    for (int t = 0; t < stages.size(); ++t) {
      AppendRows(stages[t], order ? order(n, t) : std::vector<int>(),
                 first_.Row(n, t));
    }
  }
}

void Transitions::AppendRows(const Stage& stage, absl::Span<const int> ranks,
                             absl::Span<int> first) {
  constexpr int32_t kLast = std::numeric_limits<int32_t>::max();
  first[0] = static_cast<int>(cells_.size());
  std::vector<int> order;
  for (int a = 0; a < stage.reward.size(); ++a) {
    order.resize(stage.first_next[a + 1] - stage.first_next[a]);
    std::iota(order.begin(), order.end(), stage.first_next[a]);
    if (!ranks.empty()) {
      std::sort(order.begin(), order.end(), [&](int i, int j) {
        return ranks[stage.next_state[i]] < ranks[stage.next_state[j]];
      });
    }
    const int length = PaddedLength(stage, a);
    first[a + 1] = first[a] + 2 * length;
    cells_.resize(first[a + 1], kLast);
    int32_t* const row = &cells_[first[a]];
    double cumulative = 0;
    for (int i = 0; i < order.size(); ++i) {
      cumulative += stage.probability[order[i]];
      // The last state takes every draw that is left.
      if (i + 1 < order.size())
        row[i] = static_cast<int32_t>(
            std::min<double>(std::round(cumulative * 0x1p31) - 1, kLast));
      row[length + i] = stage.next_state[order[i]];
    }
  }
}

}  // namespace wcdp
