#include "solvers/finite/simulation/transitions.h"

#include <cmath>
#include <limits>
#include <numeric>
#include <optional>

#include "absl/algorithm/container.h"

namespace wcdp {
namespace {

int PaddedLength(const Stage& stage, int action) {
  constexpr int kPadding = RowSampler::kPadding;
  const int length = stage.Arcs(action).size();
  return (length + kPadding - 1) / kPadding * kPadding;
}

size_t CountEntries(const Model& model) {
  size_t entries = 0;
  for (const Project& project : model.projects()) {
    for (const Stage& stage : project.stages) {
      for (int a = 0; a < project.num_actions(); ++a)
        entries += PaddedLength(stage, a);
    }
  }
  return entries;
}

}  // namespace

Transitions::Transitions(const Model& model, Draws draws,
                         const StateOrder& order)
    : model_(model),
      independent_(draws == Draws::kIndependent),
      in_bytes_(absl::c_all_of(model.projects(), [](const Project& project) {
        return project.num_states() <= 1 + UINT8_MAX;
      })) {
  cells_.reserve(CountEntries(model) / RowSampler::kPadding *
                 RowSampler::PaddingCells(in_bytes_));

  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    first_.Add(project.num_rows(), project.num_actions() + 1);
    // By stage, the first node that has it.
    std::vector<std::optional<Node>> laid_out(project.stages.size());
    for (int row = 0; row < project.num_rows(); ++row) {
      const Node node(row);
      std::optional<Node>& first = laid_out[project.StageIndex(node)];
      if (first) {
        first_.SetRow(n, node, first_.Row(n, *first));
        continue;
      }
      first = node;
      AppendRows(project.stage(node),
                 order ? order(n, row) : std::vector<int>(),
                 first_.Row(n, node));
    }
  }
}

void Transitions::AppendRows(const Stage& stage, absl::Span<const int> ranks,
                             absl::Span<int> first) {
  constexpr int32_t kLast = std::numeric_limits<int32_t>::max();
  const size_t step = RowSampler::PaddingCells(in_bytes_);
  first[0] = static_cast<int>(cells_.size() / step);
  std::vector<int> order;
  for (int a = 0; a < stage.reward.size(); ++a) {
    order.resize(stage.Arcs(a).size());
    std::iota(order.begin(), order.end(), stage.first_next[a]);
    if (!ranks.empty()) {
      std::sort(order.begin(), order.end(), [&](int i, int j) {
        return ranks[stage.next_state[i]] < ranks[stage.next_state[j]];
      });
    }
    const int length = PaddedLength(stage, a);
    first[a + 1] = first[a] + length / RowSampler::kPadding;
    cells_.resize(first[a + 1] * step, kLast);
    int32_t* const row = cells_.data() + first[a] * step;
    double cumulative = 0;
    for (int i = 0; i < order.size(); ++i) {
      cumulative += stage.probability[order[i]];
      // The last state takes every draw that is left.
      if (i + 1 < order.size())
        row[i] = static_cast<int32_t>(
            std::min<double>(std::round(cumulative * 0x1p31) - 1, kLast));
      const int state = stage.next_state[order[i]];
      if (in_bytes_) {
        reinterpret_cast<uint8_t*>(row + length)[i] = state;
      } else {
        row[length + i] = state;
      }
    }
  }
}

}  // namespace wcdp
