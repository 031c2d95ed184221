#ifndef WCDP_SOLVERS_FINITE_METHODS_FINITE_SOLUTION_H_
#define WCDP_SOLVERS_FINITE_METHODS_FINITE_SOLUTION_H_

#include <memory>
#include <variant>

#include "absl/status/statusor.h"
#include "solvers/common/method.h"
#include "solvers/finite/exact/counts/count_table_policy.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/exact/table_policy.h"
#include "solvers/finite/lagrangian/alp.h"
#include "solvers/finite/lagrangian/lagrangian.h"
#include "solvers/finite/policies/demand/demand_policy.h"
#include "solvers/finite/policies/demand/rollout_policy.h"
#include "solvers/finite/policies/fitted/quadratic_policy.h"
#include "solvers/finite/policies/fluid/cut_policy.h"
#include "solvers/finite/policies/fluid/lp_update_policy.h"
#include "solvers/finite/policies/planned/route_policy.h"
#include "solvers/finite/policies/reserving/reserving_policy.h"
#include "solvers/finite/policies/score_policy.h"

namespace wcdp {

// Each kind can be saved.
using FinitePolicy = std::variant<
    std::monostate, std::shared_ptr<const ScorePolicy>,
    std::shared_ptr<const TablePolicy>, std::shared_ptr<const QuadraticPolicy>,
    std::shared_ptr<const CountTablePolicy>,
    std::shared_ptr<const LpUpdatePolicy>, std::shared_ptr<const RoutePolicy>,
    std::shared_ptr<const CutPolicy>, std::shared_ptr<const DemandPolicy>,
    std::shared_ptr<const ReservingPolicy>,
    std::shared_ptr<const RolloutPolicy>>;

// Null if there is none.
inline const MarkovPolicy* AsPolicy(const FinitePolicy& policy) {
  return std::visit(
      [](const auto& typed) -> const MarkovPolicy* {
        if constexpr (requires { *typed; }) return typed.get();
        return nullptr;
      },
      policy);
}

// What a method for finite projects found besides its number. Parts that it
// does not have are null.
struct FiniteSolution {
  // Multipliers, values and occupancies.
  std::shared_ptr<const Lagrangian> lagrangian;
  std::shared_ptr<const Alp> alp;
  std::shared_ptr<const ExactValue> exact;
  FinitePolicy policy;
  // In its place, one that draws or remembers, and so cannot be saved.
  std::shared_ptr<const Policy> random_policy;

  // Whichever of the two there is, or null.
  const Policy* AnyPolicy() const {
    return random_policy != nullptr ? random_policy.get() : AsPolicy(policy);
  }
};

// What a method for finite projects returns.
using FiniteResult = absl::StatusOr<Found<FiniteSolution>>;

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_FINITE_SOLUTION_H_
