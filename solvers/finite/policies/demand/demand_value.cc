#include "solvers/finite/policies/demand/demand_value.h"

#include <utility>

#include "solvers/common/limits.h"

namespace wcdp {

DemandValue::Period DemandValue::Period::Plain(const Model& model) {
  Period period;
  LoadTables zeros;
  for (const Project& project : model.projects()) {
    zeros.emplace_back(project.num_states(), Loads::Zero());
    period.offsets.emplace_back(project.num_states());
  }
  period.loads = period.slopes =
      std::make_shared<const LoadTables>(std::move(zeros));
  period.spreads.resize(model.num_projects());
  period.centres.assign(model.num_signals(), Demand::Zero());
  period.drifts = period.centres;
  period.carry.setZero();
  return period;
}

Demand DemandValue::Period::At(const Model& model, int signal,
                               absl::Span<const int> states) const {
  CountWork(6.0 * states.size());
  Demand demand = -centres[signal];
  for (int c = 0; c < states.size(); ++c)
    demand += (*loads)[model.project_of(c)][states[c]].cast<double>();
  return demand;
}

Demand DemandValue::Period::After(const Model& model, Node before,
                                  absl::Span<const int> actions) const {
  CountWork(25.0 * actions.size());
  Demand demand = Demand::Zero();
  for (const auto [next, chance] : model.Successors(before))
    demand -= chance * centres[next.signal()];
  for (int c = 0; c < actions.size(); ++c)
    demand += ExpectLoads(model.copy(c).stage(before), actions[c],
                          (*loads)[model.project_of(c)]);
  return demand;
}

}  // namespace wcdp
