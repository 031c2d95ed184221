#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_RANKING_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_RANKING_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/flat_tables.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/choice_set.h"

namespace wcdp {

// Whether there is one constraint, of which each action uses nothing or one
// fixed amount. The knapsack is then solved by ranking the copies.
bool IsRankable(const Model& model);

// See Knapsack::Solve and Knapsack::Complete.
bool SolveByRanking(const Constraint& constraint, Node node,
                    absl::Span<const ChoiceSet> options,
                    absl::Span<int> actions);
void CompleteByRanking(const Constraint& constraint, Node node,
                       absl::Span<const ChoiceSet> options,
                       std::vector<std::vector<double>>* rest);

// What a copy gains by being busy rather than idle, and its best action of each
// kind, or -1 if it has none.
struct Bid {
  double gain;
  int idle;
  int busy;
};

// How many of the copies that have a choice are best made busy, when `counts`
// copies make each bid; -1 if no number fits.
int CountWinners(const Constraint& constraint, Node node,
                 absl::Span<const Bid> bids, absl::Span<const int> counts);

// Every state's bid under fixed scores, worked out once for a policy.
class Bids {
 public:
  Bids(const Model& model, const ActionTables& scores);

  // By state.
  absl::Span<const Bid> Of(int project, Node node) const {
    return bids_.Row(project, node);
  }

  // As SolveByRanking, with the options of these states.
  bool Solve(Node node, absl::Span<const int> states,
             absl::Span<int> actions) const;

 private:
  const Model& model_;
  // By project, node and state.
  FlatTables<Bid> bids_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_RANKING_H_
