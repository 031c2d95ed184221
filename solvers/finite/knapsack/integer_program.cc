#include "solvers/finite/knapsack/integer_program.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"

namespace wcdp {
namespace {

bool Fits(const Model& model, Node node, absl::Span<const ChoiceSet> options,
          absl::Span<const int> actions) {
  std::vector<double> totals(model.num_constraints());
  for (int c = 0; c < options.size(); ++c) {
    for (int l = 0; l < totals.size(); ++l)
      totals[l] += options[c].stage->Usage(actions[c])[l];
  }
  return model.Allows(node, totals);
}

}  // namespace

AlikeCopies::AlikeCopies(absl::Span<const ChoiceSet> options) {
  std::map<std::tuple<const Stage*, const double*, int>, int> numbers;
  for (int c = 0; c < options.size(); ++c) {
    const auto [entry, added] = numbers.emplace(
        std::tuple(options[c].stage, options[c].scores, options[c].begin),
        groups_.size());
    if (added) {
      groups_.push_back({options[c], 0});
      members_.emplace_back();
    }
    ++groups_[entry->second].copies;
    members_[entry->second].push_back(c);
  }
}

void AlikeCopies::HandOut(absl::Span<const int> counts,
                          absl::Span<int> actions) const {
  int column = 0;
  for (int g = 0; g < groups_.size(); ++g) {
    auto copy = members_[g].begin();
    for (int a = groups_[g].options.begin; a < groups_[g].options.end; ++a) {
      for (int count = counts[column++]; count > 0 && copy != members_[g].end();
           --count)
        actions[*copy++] = a;
    }
  }
}

std::vector<std::vector<LinearProgram::Term>> AddCounts(
    const Model& model, absl::Span<const Alike> groups,
    LinearProgram* program) {
  std::vector<std::vector<LinearProgram::Term>> budgets(
      model.num_constraints());
  for (const auto& [options, copies] : groups) {
    std::vector<LinearProgram::Term> counts;
    for (int a = options.begin; a < options.end; ++a) {
      const int column = program->AddColumn(0, copies, options.scores[a]);
      counts.push_back({column, 1});
      for (int l = 0; l < budgets.size(); ++l)
        budgets[l].push_back({column, options.stage->Usage(a)[l] /
                                          model.constraints()[l].scale});
    }
    program->AddRow(copies, copies, std::move(counts));
  }
  return budgets;
}

absl::StatusOr<bool> FindByCbc(const Model& model, Node node,
                               absl::Span<const ChoiceSet> options, int nodes,
                               absl::Span<int> actions) {
  const AlikeCopies copies(options);
  LinearProgram program;
  auto budgets = AddCounts(model, copies.groups(), &program);
  for (int l = 0; l < budgets.size(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    program.AddRow(constraint.Floor(node) / constraint.scale,
                   constraint.Ceiling(node) / constraint.scale,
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
  return Fits(model, node, options, actions);
}

}  // namespace wcdp
