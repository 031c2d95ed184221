#include "solvers/finite/policies/demand/market.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/finite/knapsack/clearing_prices.h"

namespace wcdp {
namespace {

// In reward scales. It keeps single precision finite.
constexpr double kLargestScore = 1e9;

// Where copies are ranked, any price between the last one in and the first one
// out clears the budget. This is the middle one.
double MiddlePrice(const Constraint& constraint, Node node,
                   absl::Span<const ChoiceSet> options,
                   absl::Span<const int> actions) {
  double low = -HUGE_VAL, high = HUGE_VAL, total = 0;
  for (int c = 0; c < options.size(); ++c) {
    const ChoiceSet& own = options[c];
    const double used = own.stage->usage[actions[c]];
    total += used;
    for (int a = own.begin; a < own.end; ++a) {
      const double more = own.stage->usage[a] - used;
      if (more == 0) continue;
      const double even = (own.scores[a] - own.scores[actions[c]]) / more;
      more > 0 ? low = std::max(low, even) : high = std::min(high, even);
    }
  }
  if (std::abs(total - constraint.budget(node)) >= 0.999 * constraint.largest)
    return 0;
  low = std::isfinite(low) ? low : high;
  high = std::isfinite(high) ? high : low;
  if (!std::isfinite(low)) return 0;
  return (constraint.ClampMultiplier(low) + constraint.ClampMultiplier(high)) /
         2;
}

}  // namespace

Market::Market(const Knapsack& knapsack, const DistinctRows& rows, bool lumps)
    : model_(knapsack.model()),
      knapsack_(knapsack),
      rows_(rows),
      lumps_(lumps),
      work_(Work(model_)),
      options_(model_.num_copies()) {
  for (const Project& project : model_.projects()) {
    scores_.emplace_back(project.num_actions());
    values_.emplace_back(project.num_states());
    lane_scores_.emplace_back(project.num_actions());
  }
  actions_.fill(std::vector<int>(model_.num_copies()));
}

double Market::Work(const Model& model) {
  double work = 20.0 * kLanes * model.num_copies();
  for (const Project& project : model.projects())
    work += 40 + 22.0 * project.num_states() +
            (8.0 + 2 * model.num_constraints()) * project.num_actions() +
            1.5 * project.stages[0].next_state.size();
  return work;
}

void Market::Clear(Node node, const DemandValue& value,
                   const DemandValue::Period* next,
                   absl::Span<const Situation> situations) {
  CountWork(work_);
  lanes_ = static_cast<int>(situations.size());
  DemandLanes forecast;
  forecast.fill(Lanes::Zero());
  for (int lane = 0; lane < lanes_; ++lane) {
    for (int k = 0; k < kLoads; ++k)
      forecast[k][lane] =
          static_cast<float>(model_.discount() * situations[lane].forecast[k]);
  }
  for (int n = 0; n < model_.num_projects(); ++n)
    ScoreActions(node, n, value.scores.Row(n, node),
                 next == nullptr ? nullptr : next->slopes.get(), forecast);
  std::vector<Lanes> prices(model_.num_constraints(), Lanes::Zero());
  for (int lane = 0; lane < lanes_; ++lane) {
    ClearLane(node, lane, situations[lane].states, value.prices[node]);
    if (lumps_) ChargeLumps(node, lane);
    for (int l = 0; l < prices.size(); ++l)
      prices[l][lane] = static_cast<float>(
          std::clamp(prices_[lane][l] * model_.constraints()[l].scale,
                     -kLargestScore, kLargestScore));
  }
  for (int n = 0; n < model_.num_projects(); ++n) ValueStates(node, n, prices);
}

void Market::ScoreActions(Node node, int project,
                          absl::Span<const double> usual,
                          const LoadTables* slopes,
                          const DemandLanes& forecast) {
  const Stage& stage = model_.projects()[project].stage(node);
  const DistinctRows::OfStage& rows = rows_.of(project, node);
  by_row_.assign(rows.size(), Lanes::Zero());
  if (slopes != nullptr) {
    const std::vector<Loads>& own = (*slopes)[project];
    by_state_.resize(own.size());
    for (int y = 0; y < own.size(); ++y) by_state_[y] = Weigh(own[y], forecast);
    for (int row = 0; row < rows.size(); ++row) {
      Lanes mean = Lanes::Zero();
      for (const Stage::Arc arc : stage.Arcs(rows.actions[row]))
        mean += static_cast<float>(arc.probability) * by_state_[arc.state];
      by_row_[row] = mean;
    }
  }
  Lanes* const scores = scores_[project].data();
  for (int a = 0; a < usual.size(); ++a)
    scores[a] =
        by_row_[rows.row_of[a]] +
        static_cast<float>(std::clamp(usual[a], -kLargestScore, kLargestScore));
}

void Market::ClearLane(Node node, int lane, absl::Span<const int> states,
                       absl::Span<const double> start) {
  for (int c = 0; c < states.size(); ++c) {
    const int n = model_.project_of(c);
    const ChoiceSet& own = options_[c] = ChoiceSet::InState(
        model_.copy(c), node, states[c], lane_scores_[n].data());
    for (int a = own.begin; a < own.end; ++a)
      lane_scores_[n][a] = scores_[n][a][lane];
  }
  if (knapsack_.rankable() &&
      knapsack_.Solve(node, options_, start, absl::MakeSpan(actions_[lane]))
          .value_or(false)) {
    prices_[lane].assign(1, MiddlePrice(model_.constraints()[0], node, options_,
                                        actions_[lane]));
    return;
  }
  Clearing clearing = FindClearingPrices(model_, node, options_, start);
  prices_[lane] = std::move(clearing.prices);
  actions_[lane] = std::move(clearing.favourites);
}

void Market::ChargeLumps(Node node, int lane) {
  // In reward scales, for a usage that leaves the rivals no feasible choice.
  constexpr double kDearest = 1e3;
  knapsack_.CompleteRoughly(node, options_, prices_[lane], &rest_);
  for (int n = 0, c = 0; n < model_.num_projects();
       c += model_.projects()[n++].copies) {
    const auto worth = [&](int a) {
      return rest_[c][a] + Dot(prices_[lane], options_[c].stage->Usage(a));
    };
    const int actions = static_cast<int>(rest_[c].size());
    CountWork(8.0 * actions);
    double best = -HUGE_VAL;
    for (int a = 0; a < actions; ++a) best = std::max(best, worth(a));
    for (int a = 0; a < actions && std::isfinite(best); ++a)
      scores_[n][a][lane] -=
          static_cast<float>(std::min((best - worth(a)) / 2, kDearest));
  }
}

void Market::ValueStates(Node node, int project,
                         absl::Span<const Lanes> prices) {
  const Project& source = model_.projects()[project];
  const Stage& stage = source.stage(node);
  Lanes* const scores = scores_[project].data();
  for (int l = 0; l < prices.size(); ++l) {
    const double unit = 1 / model_.constraints()[l].scale;
    const double* usage = stage.usage.data() + l;
    for (int a = 0; a < source.num_actions(); ++a, usage += prices.size())
      scores[a] -= static_cast<float>(std::clamp(*usage * unit, -kLargestScore,
                                                 kLargestScore)) *
                   prices[l];
  }
  for (int x = 0; x < source.num_states(); ++x) {
    Lanes best = scores[source.first_action[x]];
    for (const int a : source.Actions(x)) best = best.max(scores[a]);
    values_[project][x] = best;
  }
}

void Market::CountChoices(int project, absl::Span<double> counts) const {
  const Project& source = model_.projects()[project];
  CountWork(10.0 * source.num_actions());
  for (int x = 0; x < source.num_states(); ++x) {
    for (const int a : source.Actions(x))
      counts[a] += static_cast<double>(
          (scores_[project][a] == values_[project][x]).head(lanes_).count());
  }
}

}  // namespace wcdp
