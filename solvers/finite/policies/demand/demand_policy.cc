#include "solvers/finite/policies/demand/demand_policy.h"

#include <algorithm>
#include <utility>

#include "models/common/magnitudes.h"
#include "models/common/portable_math.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {

DemandPolicy::DemandPolicy(const Model& model, const Knapsack& knapsack,
                           std::shared_ptr<const DemandValue> value,
                           std::optional<ActionTables> ranks)
    : model_(model),
      knapsack_(knapsack),
      value_(std::move(value)),
      ranks_(std::move(ranks)) {
  for (int c = 0; c < model.num_copies(); ++c)
    first_action_.push_back(first_action_.back() + model.copy(c).num_actions());
  if (model.horizon()) return;
  // The demand is about normal, so the nearest period is then the likeliest.
  const double discount = std::clamp(value_->discount, 0.01, 0.9999);
  for (int t = 0; t < value_->periods.size(); ++t)
    handicaps_.push_back(-2 * t * PortableLog(discount));
  handicaps_.back() += 2 * PortableLog(1 - discount);
}

int DemandPolicy::NearestPeriod(int signal,
                                absl::Span<const int> states) const {
  CountWork(8.0 * handicaps_.size());
  const DemandValue::Period& first = value_->periods[0];
  const Demand sum = first.At(model_, signal, states) + first.centres[signal];
  int nearest = 0;
  double least = HUGE_VAL;
  for (int t = 0; t < handicaps_.size(); ++t) {
    const double distance =
        (sum - value_->periods[t].centres[signal]).squaredNorm() +
        handicaps_[t];
    if (distance < least) {
      least = distance;
      nearest = t;
    }
  }
  return nearest;
}

Node DemandPolicy::PlaceOf(Node node, absl::Span<const int> states) const {
  if (model_.horizon()) return node;
  return model_.signal().At(NearestPeriod(node.signal(), states),
                            node.signal());
}

void DemandPolicy::Score(Node place, absl::Span<const int> states,
                         Choices* choices) const {
  auto& [options, scores] = *choices;
  options.resize(states.size());
  scores.resize(first_action_.back());
  const DemandValue::Period& now = value_->in(place.period());
  const DemandValue::Period* const next = value_->after(model_, place.period());
  const Demand forecast =
      value_->discount *
      now.Forecast(place.signal(), now.At(model_, place.signal(), states));
  int arcs = 0;
  for (int c = 0; c < states.size(); ++c) {
    const int n = model_.project_of(c);
    double* const score = scores.data() + first_action_[c];
    const ChoiceSet& own = options[c] =
        ChoiceSet::InState(model_.copy(c), place, states[c], score);
    const absl::Span<const double> usual = value_->scores.Row(n, place);
    for (int a = own.begin; a < own.end; ++a) {
      const double shift =
          next == nullptr
              ? 0
              : ExpectLoads(*own.stage, a, (*next->slopes)[n]).dot(forecast);
      score[a] = Snap(usual[a] + std::clamp(shift, -kMostShift, kMostShift));
    }
    arcs += own.stage->first_next[own.end] - own.stage->first_next[own.begin];
  }
  CountWork(100 + 25.0 * states.size() + 5.0 * arcs);
}

absl::Status DemandPolicy::Choose(Node node, absl::Span<const int> states,
                                  absl::Span<int> actions) const {
  thread_local Choices choices;
  const Node place = PlaceOf(node, states);
  Score(place, states, &choices);
  WCDP_ASSIGN_OR_RETURN(
      const bool feasible,
      knapsack_.Solve(node, choices.options, value_->prices[place], actions));
  return feasible ? absl::OkStatus() : NoFeasibleAction(node);
}

}  // namespace wcdp
