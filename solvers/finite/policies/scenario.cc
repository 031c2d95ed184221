#include "solvers/finite/policies/scenario.h"

#include <cmath>
#include <limits>
#include <numeric>

#include "solvers/finite/lagrangian/lagrangian_index.h"

namespace wcdp {

namespace {

void Park(const std::array<uint32_t, 4>& words, int room, int* out) {
  for (int i = 0; i < 4; ++i) {
    if (i < room) out[i] = static_cast<int>(words[i]);
  }
}

}  // namespace

RowSampler::RowSampler(const Stage& stage, absl::Span<const int> ranks) {
  constexpr int32_t kLast = std::numeric_limits<int32_t>::max();
  std::vector<int> order;
  for (int a = 0; a < stage.reward.size(); ++a) {
    order.resize(stage.first_next[a + 1] - stage.first_next[a]);
    std::iota(order.begin(), order.end(), stage.first_next[a]);
    if (!ranks.empty()) {
      std::sort(order.begin(), order.end(), [&](int i, int j) {
        return ranks[stage.next_state[i]] < ranks[stage.next_state[j]];
      });
    }
    double cumulative = 0;
    for (const int k : order) {
      cumulative += stage.probability[k];
      thresholds_.push_back(static_cast<int32_t>(
          std::min<double>(std::round(cumulative * 0x1p31) - 1, kLast)));
      states_.push_back(stage.next_state[k]);
    }
    thresholds_.back() = kLast;
    first_.push_back((static_cast<int>(states_.size()) + kPadding - 1) /
                     kPadding * kPadding);
    thresholds_.resize(first_.back(), kLast);
    states_.resize(first_.back());
  }
}

Coupling::Coupling(const Model& model, Settings::Coupling kind,
                   const Penalty& lagrangian)
    : model_(model),
      independent_(kind == Settings::INDEPENDENT),
      rows_(model.num_projects()) {
  // One order must serve all periods that share their rows.
  const int typical =
      model.horizon() ? *model.horizon() / 2 : lagrangian.multipliers.size();
  for (int n = 0; n < model.num_projects(); ++n) {
    const std::vector<Stage>& stages = model.projects()[n].stages;
    for (int t = 0; t < stages.size(); ++t) {
      std::vector<int> ranks;
      if (kind == Settings::SORTED)
        ranks = RankStates(model, lagrangian, n,
                           stages.size() > 1 ? t + 1 : typical);
      rows_[n].stages.emplace_back(stages[t], ranks);
    }
  }
}

HorizonRule HorizonRule::ForPolicy(const Model& model,
                                   const Settings& settings) {
  if (model.horizon())
    return {.discounted = static_cast<double>(*model.horizon())};
  return {.discounted = std::ceil(std::log(settings.tail_weight()) /
                                  std::log(model.discount()))};
}

HorizonRule HorizonRule::ForBound(const Model& model,
                                  const Settings& settings) {
  HorizonRule rule;
  if (model.horizon() || settings.inner_horizon() == Settings::DISCOUNTED)
    rule = ForPolicy(model, settings);
  if (settings.has_truncation()) rule.truncation = settings.truncation();
  return rule;
}

double HorizonRule::Periods(const Model& model, double probability) const {
  const double periods =
      model.horizon()
          ? *model.horizon()
          : discounted + 1 +
                std::floor(std::log(probability) / std::log(model.discount()));
  return truncation ? std::min(periods, *truncation + 1.0) : periods;
}

Scenario::Scenario(const Coupling& coupling, const HorizonRule& rule,
                   const RandomStream& stream)
    : coupling_(coupling),
      stream_(stream),
      discounted_(rule.discounted),
      weights_(static_cast<size_t>(rule.Periods(
                   coupling.model(), stream.Child("horizon").Uniform(0))),
               1) {
  for (int t = 1; t < periods(); ++t)
    weights_[t] = weights_[t - 1] * decay(t - 1);
}

// Both of these park their random words in the output first. The draws then do
// not wait for each other, and the processor overlaps them.

void Scenario::AllMoves(int unit, int period, absl::Span<int> next) const {
  const int size = static_cast<int>(next.size());
  int* const out = next.data();
  if (independent()) {
    for (int a = 0; a < size; a += 4)
      Park(stream_.Words(unit, period, a / 4), size - a, out + a);
  } else {
    std::fill_n(out, size,
                static_cast<int>(stream_.Words(unit / 4, period)[unit % 4]));
  }
  const RowSampler& rows = coupling_.rows(unit, period);
  for (int a = 0; a < size; ++a) out[a] = rows.Next(a, out[a]);
}

void Scenario::Advance(int period, absl::Span<const int> actions,
                       absl::Span<int> states) const {
  const int size = static_cast<int>(states.size());
  int* const out = states.data();
  if (independent()) {
    for (int u = 0; u < size; ++u)
      out[u] = static_cast<int>(
          stream_.Words(u, period, actions[u] / 4)[actions[u] % 4]);
  } else {
    for (int u = 0; u < size; u += 4)
      Park(stream_.Words(u / 4, period), size - u, out + u);
  }
  for (int u = 0; u < size; ++u)
    out[u] = coupling_.rows(u, period).Next(actions[u], out[u]);
}

}  // namespace wcdp
