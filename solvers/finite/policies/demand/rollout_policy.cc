#include "solvers/finite/policies/demand/rollout_policy.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "models/common/random.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// In reward scales. A smaller gain is rounding.
constexpr double kLeastRolloutGain = 1e-9;

// Beyond the Lagrangian value. Each pair of copies meets twice in the product,
// so it is halved.
double WorthOfStates(const Model& model, const DemandValue& value, Node node,
                     absl::Span<const int> states) {
  const DemandValue::Period& period = value.in(node.period());
  const Demand half = period.At(model, node.signal(), states) / 2;
  CountWork(8.0 * states.size());
  double worth = 0;
  for (int c = 0; c < states.size(); ++c)
    worth += period.Worth(model.project_of(c), states[c], half);
  return worth;
}

// The actions' residuals, plus the discounted mean of that in the next period.
double WorthOfActions(const Model& model, const DemandValue& value, Node node,
                      absl::Span<const int> actions) {
  double worth = 0;
  for (int c = 0; c < actions.size(); ++c)
    worth += value.scores.Row(model.project_of(c), node)[actions[c]];
  const DemandValue::Period* const next = value.after(model, node.period());
  if (next == nullptr) return worth;
  CountWork(25.0 * actions.size());
  Demand slopes = Demand::Zero();
  for (int c = 0; c < actions.size(); ++c)
    slopes += ExpectLoads(model.copy(c).stage(node), actions[c],
                          (*next->slopes)[model.project_of(c)]);
  return worth +
         value.discount * slopes.dot(next->After(model, node, actions)) / 2;
}

}  // namespace

RolloutPolicy::RolloutPolicy(const Knapsack& knapsack,
                             std::shared_ptr<const DemandPolicy> base)
    : model_(knapsack.model()), knapsack_(knapsack), base_(std::move(base)) {
  const RandomStream stream = RandomStream(0).Child("rollout");
  for (int c = 0; c <= model_.num_copies(); ++c) {
    std::array<std::pair<double, uint8_t>, kDraws> order;
    for (int i = 0; i < kDraws; ++i) order[i] = {stream.Uniform(c, i), i};
    std::ranges::sort(order);
    for (const auto& [key, stratum] : order) strata_.push_back(stratum);
  }
}

double RolloutPolicy::MostWork(const Knapsack& knapsack) {
  return (kChanges + (kFinalists + 1) * kDraws) *
         (knapsack.QuickWork() + 150.0 * knapsack.model().num_copies());
}

absl::Status RolloutPolicy::Choose(Node node, absl::Span<const int> states,
                                   absl::Span<int> actions) const {
  WCDP_RETURN_IF_ERROR(base_->Choose(node, states, actions));
  const Node place = base_->PlaceOf(node, states);
  if (value().after(model_, place.period()) == nullptr) return absl::OkStatus();
  const JointAction chosen(actions.begin(), actions.end());
  WCDP_ASSIGN_OR_RETURN(const std::vector<JointAction> alternatives,
                        Alternatives(place, states, chosen));
  if (alternatives.empty()) return absl::OkStatus();
  // Negated, so that the best come first.
  std::vector<std::pair<double, int>> ranks(alternatives.size());
  for (int i = 0; i < ranks.size(); ++i)
    ranks[i] = {-WorthOfActions(model_, value(), place, alternatives[i]), i};
  std::ranges::sort(ranks);
  ranks.resize(std::min<size_t>(ranks.size(), kFinalists));

  WCDP_ASSIGN_OR_RETURN(double correction, Correction(place, chosen));
  double best = WorthOfActions(model_, value(), place, chosen) + correction;
  for (const auto& [loss, i] : ranks) {
    WCDP_ASSIGN_OR_RETURN(correction, Correction(place, alternatives[i]));
    if (!(correction - loss > best + kLeastRolloutGain)) continue;
    best = correction - loss;
    std::ranges::copy(alternatives[i], actions.begin());
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<RolloutPolicy::JointAction>>
RolloutPolicy::Alternatives(Node place, absl::Span<const int> states,
                            const JointAction& chosen) const {
  DemandPolicy::Choices choices;
  base_->Score(place, states, &choices);
  const std::vector<double>& prices = value().prices[place];
  // What each change loses at the prices, its copy and its action.
  std::vector<std::tuple<double, int, int>> changes;
  for (int c = 0; c < states.size(); ++c) {
    const ChoiceSet& own = choices.options[c];
    const auto priced = [&](int a) {
      return own.scores[a] - Dot(prices, own.stage->Usage(a));
    };
    const double top =
        *std::max_element(own.scores + own.begin, own.scores + own.end);
    for (int a = own.begin; a < own.end; ++a) {
      // A hopeless action's score is lower than that: see scores().
      if (a != chosen[c] && own.scores[a] > top - DemandPolicy::kMostShift / 2)
        changes.emplace_back(priced(chosen[c]) - priced(a), c, a);
    }
  }
  std::ranges::sort(changes);
  changes.resize(std::min<size_t>(changes.size(), kChanges));

  std::vector<JointAction> alternatives;
  JointAction actions(states.size());
  for (const auto& [loss, c, a] : changes) {
    ChoiceSet& own = choices.options[c];
    const ChoiceSet free =
        std::exchange(own, {own.stage, own.scores, a, a + 1});
    const absl::StatusOr<bool> feasible = knapsack_.Solve(
        place, choices.options, prices, absl::MakeSpan(actions));
    own = free;
    if (absl::IsResourceExhausted(feasible.status())) continue;
    WCDP_RETURN_IF_ERROR(feasible.status());
    if (*feasible &&
        std::ranges::find(alternatives, actions) == alternatives.end())
      alternatives.push_back(actions);
  }
  return alternatives;
}

absl::StatusOr<double> RolloutPolicy::Correction(
    Node place, const JointAction& actions) const {
  const int copies = model_.num_copies();
  DemandPolicy::Choices choices;
  std::vector<int> states(copies);
  JointAction later(copies);
  CountWork(10.0 * kDraws * copies);
  double sum = 0;
  for (int i = 0; i < kDraws; ++i) {
    const Node next = PickOutcome(model_.Successors(place), Draw(copies, i));
    for (int c = 0; c < copies; ++c)
      states[c] =
          PickOutcome(model_.copy(c).stage(place).Arcs(actions[c]), Draw(c, i));
    base_->Score(next, states, &choices);
    WCDP_ASSIGN_OR_RETURN(
        const bool feasible,
        knapsack_.Solve(next, choices.options, value().prices[next],
                        absl::MakeSpan(later)));
    if (!feasible) return -HUGE_VAL;
    sum += WorthOfActions(model_, value(), next, later) -
           WorthOfStates(model_, value(), next, states);
  }
  return value().discount * sum / kDraws;
}

}  // namespace wcdp
