#ifndef WCDP_SOLVERS_FINITE_POLICIES_PLANNED_ROUTE_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_PLANNED_ROUTE_POLICY_H_

#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/policies/score_policy.h"

namespace wcdp {

// Each copy's action at some *stops*. A stop is a period and a joint state.
// Over an infinite horizon its period is 0, and stands for all.
using Route = std::map<std::pair<int, std::vector<int>>, std::vector<int>>;

// Follows a route, and another policy wherever it is off it.
class RoutePolicy : public MarkovPolicy {
 public:
  RoutePolicy(const Model& model, Route route,
              std::shared_ptr<const ScorePolicy> elsewhere)
      : horizon_(model.horizon()),
        route_(std::move(route)),
        elsewhere_(std::move(elsewhere)) {}

  const Route& route() const { return route_; }
  const ScorePolicy& elsewhere() const { return *elsewhere_; }

  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override;
  std::optional<int> stationary_from() const override {
    return horizon_ ? *horizon_ - 1 : elsewhere_->stationary_from();
  }

 private:
  const std::optional<int> horizon_;
  const Route route_;
  const std::shared_ptr<const ScorePolicy> elsewhere_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_PLANNED_ROUTE_POLICY_H_
