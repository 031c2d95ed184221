#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_USAGE_PROFILE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_USAGE_PROFILE_H_

#include <memory>
#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/policies/demand/demand_value.h"

namespace wcdp {

// Each state's expected usage of every resource in this period and in each
// later one, cut down to its principal components. It is built from the last
// period back.
class UsageProfile {
 public:
  // By project, and then by action or state.
  using Table = std::vector<std::vector<double>>;

  explicit UsageProfile(const Model& model);

  // Puts one more period in front. In it, each state's actions are taken in
  // proportion to their `choices`, and a unit of each resource counts by its
  // `weight`. Components are ranked by their variance when each project's
  // copies are spread as in `presence`, which adds up to 1.
  void Prepend(Node node, const Table& choices,
               absl::Span<const double> weights, const Table& presence);

  // The components, scaled so that their sum over the copies has variance 1.
  std::shared_ptr<const LoadTables> ToLoads() const;

 private:
  const Model& model_;
  LoadTables components_;
  // Of each one's sum; 0 where there is no such component.
  Demand deviations_ = Demand::Zero();
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_USAGE_PROFILE_H_
