#include "models/finite/field/field_problems.h"

#include <array>
#include <vector>

#include "absl/strings/ascii.h"
#include "models/finite/field/familiar.h"
#include "models/finite/field/held_out.h"

namespace wcdp {

absl::StatusOr<Problem> MakeFieldProblem(const FieldProblem& definition,
                                         const RandomStream& stream) {
  // In the order of the families' numbers.
  constexpr std::array kRecipes = {Freshness, Chargers,    Bridges,  Outreach,
                                   Theatres,  Assortment,  Turbines, Pharmacy,
                                   Retention, Inspections, Breeding, Downlinks};
  static_assert(kRecipes.size() == FieldProblem::Family_ARRAYSIZE);
  const FieldRecipe recipe = kRecipes[definition.family()]();
  Problem problem;
  problem.set_name(
      absl::AsciiStrToLower(FieldProblem::Family_Name(definition.family())));
  problem.set_discount(recipe.discount);
  if (recipe.horizon) problem.set_horizon(*recipe.horizon);
  double size = 0;
  for (int n = 0; n < definition.projects(); ++n) {
    ProjectMaker maker(stream.Child(n), problem.add_projects());
    size += recipe.make_project(maker, n);
  }
  const std::vector<double> budgets = recipe.budgets(size);
  for (int i = 0; i < budgets.size(); ++i) {
    Problem::Constraint& constraint = *problem.add_constraints();
    constraint.set_budget(budgets[i]);
    if (i + recipe.minimums >= budgets.size())
      constraint.set_sense(Problem::Constraint::AT_LEAST);
  }
  return problem;
}

}  // namespace wcdp
