#include "solvers/finite/knapsack/integer_program.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/linear_program.h"

namespace wcdp {
namespace {

// Copies with the same options are told apart only by how many take each
// action. Branching on them one by one would try all their permutations.
std::vector<std::vector<int>> GroupAlike(absl::Span<const Options> options) {
  std::map<std::tuple<const Stage*, const double*, int>, int> numbers;
  std::vector<std::vector<int>> groups;
  for (int c = 0; c < options.size(); ++c) {
    const auto [entry, added] = numbers.emplace(
        std::tuple(options[c].stage, options[c].scores, options[c].begin),
        groups.size());
    if (added) groups.emplace_back();
    groups[entry->second].push_back(c);
  }
  return groups;
}

bool Fits(const Model& model, int period, absl::Span<const Options> options,
          absl::Span<const int> actions) {
  std::vector<double> totals(model.num_constraints());
  for (int c = 0; c < options.size(); ++c) {
    for (int l = 0; l < totals.size(); ++l)
      totals[l] += options[c].stage->Usage(actions[c])[l];
  }
  return model.Allows(period, totals);
}

}  // namespace

absl::StatusOr<bool> SolveByCbc(const Model& model, int period,
                                absl::Span<const Options> options, int nodes,
                                bool any_will_do, absl::Span<int> actions) {
  const std::vector<std::vector<int>> groups = GroupAlike(options);
  LinearProgram program;
  std::vector<std::vector<LinearProgram::Term>> budgets(
      model.num_constraints());
  for (const std::vector<int>& group : groups) {
    const Options& copy = options[group[0]];
    const auto size = static_cast<double>(group.size());
    std::vector<LinearProgram::Term> counts;
    for (int a = copy.begin; a < copy.end; ++a) {
      const int column = program.AddColumn(0, size, copy.scores[a]);
      counts.push_back({column, 1});
      for (int l = 0; l < budgets.size(); ++l)
        budgets[l].push_back(
            {column, copy.stage->Usage(a)[l] / model.constraints()[l].scale});
    }
    program.AddRow(size, size, std::move(counts));
  }
  for (int l = 0; l < budgets.size(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    program.AddRow(constraint.Floor(period) / constraint.scale,
                   constraint.Ceiling(period) / constraint.scale,
                   std::move(budgets[l]));
  }
  const absl::Status status = program.SolveInteger(nodes);
  if (absl::IsFailedPrecondition(status)) return false;
  if (!(any_will_do && absl::IsResourceExhausted(status) &&
        program.has_values()))
    WCDP_RETURN_IF_ERROR(
        At(absl::StrCat("the knapsack of period ", period), status));
  int column = 0;
  for (const std::vector<int>& group : groups) {
    auto copy = group.begin();
    for (int a = options[group[0]].begin; a < options[group[0]].end; ++a) {
      for (int count = static_cast<int>(program.value(column++));
           count > 0 && copy != group.end(); --count)
        actions[*copy++] = a;
    }
  }
  // CBC's tolerance is its own. A maximum over too many choices is still an
  // upper bound, but a policy must not take one of them.
  if (any_will_do && !Fits(model, period, options, actions))
    return absl::ResourceExhaustedError(absl::StrCat(
        "the knapsack of period ", period, " is too finely balanced for CBC"));
  return true;
}

}  // namespace wcdp
