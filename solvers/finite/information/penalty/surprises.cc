#include "solvers/finite/information/penalty/surprises.h"

#include <algorithm>

#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// In reward scales. It keeps a dead end or a disaster from dominating.
constexpr float kLargestSurprise = 5;

}  // namespace

Surprises::Surprises(const ClassLayout& layout, const Knapsack& knapsack,
                     const DistinctRows& rows, const DemandValue& value,
                     const Coupling& coupling, const RoundedGrid* grid)
    : model_(layout.model()),
      layout_(layout),
      rows_(rows),
      value_(value),
      coupling_(coupling),
      market_(knapsack, rows),
      places_(model_.num_copies()) {
  if (grid != nullptr) {
    knapsack_.emplace(layout, *grid);
    lump_costs_.resize(layout.classes());
  }
  states_.fill(std::vector<int>(model_.num_copies()));
  demands_.fill(Market::Lanes::Zero());
  int most = 0;
  for (const Project& project : model_.projects())
    most = std::max(most, project.num_states());
  surprises_.resize(most);
  known_.resize(most);
}

void Surprises::Start(Node node, absl::Span<const int> states) {
  std::ranges::copy(states, states_[0].begin());
  Clear(node, 1);
}

void Surprises::Find(Node before, absl::Span<const int> actions, Node node,
                     absl::Span<const int> states, const RandomStream& stream) {
  CountWork(150.0 * states.size());
  std::ranges::copy(states, states_[0].begin());
  for (int c = 0; c < states.size(); ++c) {
    const int n = model_.project_of(c);
    const Coupling::Row row =
        coupling_.of(n, before)[rows_.of(n, before).row_of[actions[c]]];
    // A lattice with a random shift: each draw is uniform, and together they
    // are evenly spread.
    constexpr std::array<uint32_t, 8> kCoprime = {1, 2, 4, 7, 8, 11, 13, 14};
    static_assert(kDraws == 15);
    const std::array<uint32_t, 4> words = stream.Words(c, before.period());
    const uint32_t stride = kCoprime[words[1] % 8] * (0xFFFFFFFFU / kDraws);
    for (uint32_t lane = 1; lane <= kDraws; ++lane) {
      const uint32_t word = words[0] + lane * stride;
      places_[c][lane] = Coupling::Quantile(row, 0x1p-32 * (word + 0.5));
      states_[lane][c] = row[places_[c][lane]].state;
    }
  }
  Clear(node, Market::kLanes);
  for (int lane = 0; knapsack_ && lane < Market::kLanes; ++lane)
    FindLumpCosts(lane);
}

void Surprises::Clear(Node node, int lanes) {
  node_ = node;
  const DemandValue::Period& period = value_.in(node.period());
  std::array<Market::Situation, Market::kLanes> situations;
  for (int lane = 0; lane < lanes; ++lane) {
    const Demand demand = period.At(model_, node.signal(), states_[lane]);
    for (int k = 0; k < kLoads; ++k)
      demands_[k][lane] = static_cast<float>(demand[k]);
    situations[lane] = {states_[lane], period.Forecast(node.signal(), demand)};
  }
  market_.Clear(node, value_, value_.after(model_, node.period()),
                absl::MakeConstSpan(situations).first(lanes));
}

void Surprises::FindLumpCosts(int lane) {
  const auto price = [&](const UsageClasses& classes, int k) {
    return Dot(market_.prices(lane), classes.usages.Usage(k));
  };
  scores_.assign(layout_.classes(), kBarredCell);
  for (int c = 0; c < layout_.copies(); ++c) {
    const UsageClasses& classes = layout_.classes(c, node_);
    const int n = model_.project_of(c), state = states_[lane][c];
    for (const int a : model_.copy(c).Actions(state)) {
      if (!model_.copy(c).usable[a]) continue;
      double& score = scores_[layout_.first_class(c) + classes.class_of[a]];
      score = std::max(score, market_.scores(n)[a][lane] -
                                  market_.values(n)[state][lane] +
                                  price(classes, classes.class_of[a]));
    }
  }
  knapsack_->Visit(
      node_, scores_.data(), /*width=*/0, [&](int c, const float* rest) {
        const UsageClasses& classes = layout_.classes(c, node_);
        for (int k = 0; k < classes.size; ++k)
          lump_costs_[layout_.first_class(c) + k][lane] =
              rest[k] < kBarredCell / 2
                  ? -kBarredCell
                  : static_cast<float>(-rest[k] - price(classes, k));
      });
}

Surprises::Parts Surprises::Unshifted(int state) const {
  const int n = model_.project_of(copy_);
  const DemandValue::Period& period = value_.in(node_.period());
  const Market::Lanes& priced = market_.values(n)[state];
  Parts parts;
  parts.col(0) = priced - static_cast<float>(period.offsets[n][state]) -
                 Market::Weigh((*period.slopes)[n][state], demands_);
  parts.col(1).setZero();
  if (!knapsack_) return parts;
  const std::vector<int>& class_of = layout_.classes(copy_, node_).class_of;
  const Market::Lanes* const costs = &lump_costs_[layout_.first_class(copy_)];
  Market::Lanes best = Market::Lanes::Constant(kBarredCell);
  for (const int a : model_.copy(copy_).Actions(state)) {
    if (model_.copy(copy_).usable[a])
      best = best.max(market_.scores(n)[a] - costs[class_of[a]]);
  }
  parts.col(1) = best - priced;
  return parts;
}

void Surprises::TurnTo(int copy, Coupling::Row reference) {
  drawn_.assign(reference.size(), 0);
  weights_.assign(reference.size(), Market::Lanes::Zero());
  for (int lane = 1; lane <= kDraws; ++lane) {
    const int place = places_[copy][lane];
    drawn_[place] = 1;
    weights_[place][lane] = static_cast<float>(
        1 / (kDraws * std::max(reference[place].probability, 1e-20)));
  }
  copy_ = copy;
  ++turn_;
  for (int lane = 0; lane < Market::kLanes; ++lane) {
    const int state = states_[lane][copy];
    if (known_[state] != turn_) surprises_[state] = Unshifted(state);
    known_[state] = turn_;
    level_.row(lane) = surprises_[state].row(lane);
  }
  ++turn_;
}

void Surprises::Learn(int state) {
  known_[state] = turn_;
  surprises_[state] =
      (Unshifted(state) - level_).max(-kLargestSurprise).min(kLargestSurprise);
}

}  // namespace wcdp
