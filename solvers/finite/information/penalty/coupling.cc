#include "solvers/finite/information/penalty/coupling.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "solvers/common/limits.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"

namespace wcdp {
namespace {

struct Mass {
  int state;
  double probability;
};
using RankedRow = std::vector<Mass>;

RankedRow RankRow(const Stage& stage, int action,
                  const std::vector<int>& ranks) {
  RankedRow row;
  for (const Stage::Arc arc : stage.Arcs(action))
    row.push_back({arc.state, arc.probability});
  std::stable_sort(row.begin(), row.end(), [&](const Mass& a, const Mass& b) {
    return ranks[a.state] < ranks[b.state];
  });
  return row;
}

// Moves as much as both have left into a pair.
void Match(Mass* own, Mass* reference, std::vector<Coupling::Pair>* pairs) {
  const double both = std::min(own->probability, reference->probability);
  if (both <= 0) return;
  own->probability -= both;
  reference->probability -= both;
  pairs->push_back({.probability = both,
                    .own = static_cast<uint8_t>(own->state),
                    .reference = static_cast<uint8_t>(reference->state)});
}

void SetDraws(absl::Span<Coupling::Pair> pairs) {
  constexpr double kLast = std::numeric_limits<uint32_t>::max();
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const Coupling::Pair& a, const Coupling::Pair& b) {
                     return a.reference < b.reference;
                   });
  for (int begin = 0, end = 0; begin < pairs.size(); begin = end) {
    double total = 0, so_far = 0;
    for (; end < pairs.size() && pairs[end].reference == pairs[begin].reference;
         ++end)
      total += pairs[end].probability;
    for (int i = begin; i < end; ++i) {
      so_far += pairs[i].probability;
      pairs[i].last_draw =
          static_cast<uint32_t>(std::round(so_far / total * kLast));
    }
  }
}

// Uses up both rows.
void AppendPairs(Coupling::Kind kind, const std::vector<int>& ranks,
                 absl::Span<Mass> own, absl::Span<Mass> reference,
                 std::vector<Coupling::Pair>* pairs) {
  const size_t begin = pairs->size();
  for (int i = 0, j = 0; kind == Coupling::Kind::kSameState && i < own.size() &&
                         j < reference.size();) {
    if (own[i].state == reference[j].state)
      Match(&own[i], &reference[j], pairs);
    ++(ranks[own[i].state] < ranks[reference[j].state] ? i : j);
  }
  for (int i = 0, j = 0; i < own.size() && j < reference.size();) {
    Match(&own[i], &reference[j], pairs);
    ++(own[i].probability <= 0 ? i : j);
  }
  SetDraws(absl::MakeSpan(*pairs).subspan(begin));
}

enum class SortBy { kIndex, kValue, kLoad };

constexpr std::array<std::pair<Coupling::Kind, SortBy>, kCouplingChoices>
    kChoices = {{{Coupling::Kind::kSameState, SortBy::kIndex},
                 {Coupling::Kind::kQuantile, SortBy::kValue},
                 {Coupling::Kind::kSameState, SortBy::kLoad},
                 {Coupling::Kind::kQuantile, SortBy::kIndex},
                 {Coupling::Kind::kSameState, SortBy::kValue},
                 {Coupling::Kind::kQuantile, SortBy::kLoad}}};

std::vector<int> RanksOf(const std::vector<double>& keys) {
  std::vector<int> order(keys.size()), ranks(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int x, int y) { return keys[x] < keys[y]; });
  for (int i = 0; i < order.size(); ++i) ranks[order[i]] = i;
  return ranks;
}

}  // namespace

Coupling::Coupling(const Model& model, Kind kind,
                   const Transitions::StateOrder& order)
    : model_(model) {
  CountWork(20 * CountPairs(model));
  RankedRow own, reference;
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    const int actions = project.num_actions();
    first_.Add(project.stages.size(), actions * actions + 1);
    std::vector<bool> done(project.stages.size());
    for (int row = 0; row < project.num_rows(); ++row) {
      const int stage = project.StageIndex(Node(row));
      if (done[stage]) continue;
      done[stage] = true;
      const std::vector<int> ranks = order(n, row);
      std::vector<RankedRow> rows(actions);
      for (int a = 0; a < actions; ++a)
        rows[a] = RankRow(project.stages[stage], a, ranks);
      int* first = first_.Row(n, Node(stage)).data();
      for (const RankedRow& reference_row : rows) {
        for (const RankedRow& own_row : rows) {
          *first++ = static_cast<int>(pairs_.size());
          own = own_row;
          reference = reference_row;
          AppendPairs(kind, ranks, absl::MakeSpan(own),
                      absl::MakeSpan(reference), &pairs_);
        }
      }
      *first = static_cast<int>(pairs_.size());
    }
  }
}

double Coupling::CountPairs(const Model& model) {
  double pairs = 0;
  for (const Project& project : model.projects()) {
    for (const Stage& stage : project.stages)
      pairs += 2.0 * project.num_actions() * stage.next_state.size();
  }
  return pairs;
}

Coupling MakeCoupling(const Model& model, const SeparablePenalty& lagrangian,
                      const FittedValue& fitted, int choice) {
  const SortBy sort_by = kChoices[choice].second;
  return {model, kChoices[choice].first, [&](int n, int row) {
            if (sort_by == SortBy::kIndex)
              return RankNextStates(model, lagrangian, n, row);
            const Project& project = model.projects()[n];
            // A single stage serves all periods.
            const Node own = model.signal().AtRow(row);
            const Node next =
                model.signal().At(model.LastPeriod(project.num_rows()) == 0
                                      ? model.horizon().value_or(0) / 2
                                      : own.period() + 1,
                                  own.signal());
            if (sort_by == SortBy::kValue)
              return RanksOf(fitted.lagrangian.values[n][next]);
            const Congestion::Phase& phase = fitted.congestion.in(next);
            std::vector<double> loads(project.num_states());
            for (int x = 0; phase.factors() > 0 && x < loads.size(); ++x)
              loads[x] = phase.Loads(n, x)[0];
            return RanksOf(loads);
          }};
}

}  // namespace wcdp
