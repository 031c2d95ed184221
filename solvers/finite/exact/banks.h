#ifndef WCDP_SOLVERS_FINITE_EXACT_BANKS_H_
#define WCDP_SOLVERS_FINITE_EXACT_BANKS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/action_table.h"

namespace wcdp {

// A problem whose budgets carry over, as one whose budgets do not. Each such
// constraint gets a *bank*: one more project, whose state is the balance and
// whose action pays out exactly what the others use. The banks come last.
struct BankedModel {
  // Makes a table of this model one of the original.
  ActionTable WithoutBanks(ActionTable table) const;

  Model model;
  // See ActionTable.
  std::vector<ByNode<std::vector<double>>> balances;
};

// Lists every balance that can occur, so nothing is rounded to a grid.
// ResourceExhausted if they are too many.
absl::StatusOr<BankedModel> AddBanks(const Model& model, double work_limit);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_BANKS_H_
