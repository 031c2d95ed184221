#include "solvers/finite/policies/planned/route_policy.h"

#include "absl/algorithm/container.h"

namespace wcdp {

absl::Status RoutePolicy::Choose(Node node, absl::Span<const int> states,
                                 absl::Span<int> actions) const {
  const auto stop = route_.find(
      {horizon_ ? node.period() : 0, {states.begin(), states.end()}});
  if (stop == route_.end()) return elsewhere_->Choose(node, states, actions);
  absl::c_copy(stop->second, actions.begin());
  return absl::OkStatus();
}

}  // namespace wcdp
