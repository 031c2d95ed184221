#include "solvers/finite/policies/demand/demand_control.h"

#include <array>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/finite/policies/fitted/trial.h"

namespace wcdp {
namespace {

class WholeValue {
 public:
  WholeValue(const Model& model, const SeparablePenalty& penalty,
             std::shared_ptr<const DemandValue> value)
      : model_(model), penalty_(penalty), value_(std::move(value)) {}

  double AtStart() const {
    double mean = 0;
    for (const auto [node, chance] : model_.signal().Starts()) {
      Moments sum(value_->in(0));
      sum.demand -= sum.period.centres[node.signal()];
      for (int c = 0; c < model_.num_copies(); ++c)
        sum.Add(model_.project_of(c), model_.copy(c).Starts());
      mean += chance * sum.Mean();
    }
    return penalty_.start_value + model_.reward_scale() * mean;
  }

  double operator()(Node node, absl::Span<const int> states,
                    absl::Span<const int> actions) const {
    CountWork(80.0 * states.size());
    Moments now(value_->in(node.period()));
    now.demand -= now.period.centres[node.signal()];
    for (int c = 0; c < states.size(); ++c)
      now.Add(model_.project_of(c), std::array{Stage::Arc{states[c], 1}});
    double change = -now.Mean();
    if (const auto* const period = value_->after(model_, node.period())) {
      Moments next(*period);
      for (const auto [after, chance] : model_.Successors(node))
        next.demand -= chance * period->centres[after.signal()];
      for (int c = 0; c < actions.size(); ++c)
        next.Add(model_.project_of(c),
                 model_.copy(c).stage(node).Arcs(actions[c]));
      change += model_.discount() * next.Mean();
    }
    return PlainResidual(model_, penalty_, node, actions) +
           model_.reward_scale() * change;
  }

 private:
  // Of copies whose states are independent.
  struct Moments {
    explicit Moments(const DemandValue::Period& period) : period(period) {}

    template <typename Row>
    void Add(int project, const Row& row) {
      Demand own_loads = Demand::Zero(), own_slopes = Demand::Zero();
      for (const auto [state, chance] : row) {
        const Demand loads =
            (*period.loads)[project][state].template cast<double>();
        const Demand weighed =
            chance * (*period.slopes)[project][state].template cast<double>();
        own += chance * period.offsets[project][state] + weighed.dot(loads) / 2;
        own_loads += chance * loads;
        own_slopes += weighed;
      }
      own -= own_slopes.dot(own_loads) / 2;
      demand += own_loads;
      slopes += own_slopes;
    }
    double Mean() const { return own + slopes.dot(demand) / 2; }

    const DemandValue::Period& period;
    // The offsets, and half of each copy's covariance.
    double own = 0;
    Demand demand = Demand::Zero(), slopes = Demand::Zero();
  };

  const Model& model_;
  const SeparablePenalty& penalty_;
  std::shared_ptr<const DemandValue> value_;
};

}  // namespace

ControlVariate DemandControl(const Model& model,
                             const SeparablePenalty& penalty,
                             std::shared_ptr<const DemandValue> value) {
  const WholeValue whole(model, penalty, std::move(value));
  return {whole.AtStart(), whole};
}

}  // namespace wcdp
