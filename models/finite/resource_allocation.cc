#include "models/finite/resource_allocation.h"

#include <cmath>

#include "models/common/status_macros.h"
#include "models/finite/random_rows.h"

namespace wcdp {
namespace {

void DrawAction(const ResourceAllocation& definition, const RandomStream& draws,
                bool idle, Problem::Action* action) {
  double mean_usage = 0;
  for (int l = 0; l < definition.constraints(); ++l) {
    action->add_usage(idle ? 0 : std::floor(3 * draws.Uniform(1 + l)));
    mean_usage += action->usage(l) / definition.constraints();
  }
  action->set_reward(idle ? 0 : draws.Uniform(0) * (1 + mean_usage));
  DrawRow(draws.Child("row"), definition.states(), action);
}

}  // namespace

absl::StatusOr<Problem> MakeResourceAllocation(
    const ResourceAllocation& definition, const RandomStream& stream) {
  WCDP_RETURN_IF_ERROR(CheckDenseSize(
      definition.projects(), definition.states(), definition.actions()));
  Problem problem;
  problem.set_discount(definition.discount());
  if (definition.has_horizon()) problem.set_horizon(definition.horizon());
  for (int l = 0; l < definition.constraints(); ++l) {
    Problem::Constraint& constraint = *problem.add_constraints();
    constraint.set_name(absl::StrCat("resource", l));
    constraint.set_budget(definition.budget());
  }
  for (int n = 0; n < definition.projects(); ++n) {
    Problem::Project& project = *problem.add_projects();
    for (int x = 0; x < definition.states(); ++x) {
      Problem::State& state = *project.add_states();
      for (int a = 0; a < definition.actions(); ++a) {
        DrawAction(definition, stream.Child(n).Child(x).Child(a), a == 0,
                   state.add_actions());
      }
    }
  }
  return problem;
}

}  // namespace wcdp
