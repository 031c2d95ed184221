#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/knapsack/choice_set.h"

namespace wcdp {

// A knapsack as an integer program. Copies with the same options are told apart
// only by how many take each. Branching on them one by one would try all their
// permutations.
struct Alike {
  ChoiceSet options;
  int copies;
};

// A knapsack's copies in such groups.
class AlikeCopies {
 public:
  explicit AlikeCopies(absl::Span<const ChoiceSet> options);

  const std::vector<Alike>& groups() const { return groups_; }
  // `counts` says how many take each option, group by group.
  void HandOut(absl::Span<const int> counts, absl::Span<int> actions) const;

 private:
  std::vector<Alike> groups_;
  std::vector<std::vector<int>> members_;
};

// Gives an empty program a column for each such count and a row for each group.
// Returns the terms of each constraint's row, in units of its scale.
std::vector<std::vector<LinearProgram::Term>> AddCounts(
    const Model& model, absl::Span<const Alike> groups, LinearProgram* program);

// Whether CBC finds a feasible choice for Knapsack::Solve, in at most `nodes`
// nodes. Its failure proves nothing, and the choice need not be the best.
absl::StatusOr<bool> FindByCbc(const Model& model, Node node,
                               absl::Span<const ChoiceSet> options, int nodes,
                               absl::Span<int> actions);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_
