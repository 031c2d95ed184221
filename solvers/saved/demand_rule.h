#ifndef WCDP_SOLVERS_SAVED_DEMAND_RULE_H_
#define WCDP_SOLVERS_SAVED_DEMAND_RULE_H_

#include "absl/status/statusor.h"
#include "solvers/finite/policies/demand/demand_value.h"
#include "solvers/saved/saved_policy.pb.h"

namespace wcdp {

// All of the rule but its scores.
void SaveDemandRule(const DemandValue& value, bool rollout,
                    SavedPolicy::DemandRule* rule);

// The same back, checked against the model.
absl::StatusOr<DemandValue> ReadDemandRule(const Model& model,
                                           const SavedPolicy::DemandRule& rule);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_SAVED_DEMAND_RULE_H_
