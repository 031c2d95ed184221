#include "solvers/finite/knapsack/integer_program.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/knapsack/alike_copies.h"

namespace wcdp {
namespace {

bool Fits(const Model& model, int period, absl::Span<const ChoiceSet> options,
          absl::Span<const int> actions) {
  std::vector<double> totals(model.num_constraints());
  for (int c = 0; c < options.size(); ++c) {
    for (int l = 0; l < totals.size(); ++l)
      totals[l] += options[c].stage->Usage(actions[c])[l];
  }
  return model.Allows(period, totals);
}

}  // namespace

absl::StatusOr<bool> FindByCbc(const Model& model, int period,
                               absl::Span<const ChoiceSet> options, int nodes,
                               absl::Span<int> actions) {
  const AlikeCopies copies(options);
  LinearProgram program;
  auto budgets = AddCounts(model, copies.groups(), &program);
  for (int l = 0; l < budgets.size(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    program.AddRow(constraint.Floor(period) / constraint.scale,
                   constraint.Ceiling(period) / constraint.scale,
                   std::move(budgets[l]));
  }
  const absl::Status status = program.SolveInteger(nodes);
  if (IsOverdue(status)) return status;
  if (!program.has_values()) return false;
  std::vector<int> counts;
  for (const Alike& group : copies.groups()) {
    for (int a = group.options.begin; a < group.options.end; ++a)
      counts.push_back(
          static_cast<int>(program.value(static_cast<int>(counts.size()))));
  }
  copies.HandOut(counts, actions);
  // CBC's tolerance is its own.
  return Fits(model, period, options, actions);
}

}  // namespace wcdp
