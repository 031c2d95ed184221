#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_KNAPSACK_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_KNAPSACK_H_

#include <mutex>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/budget_grid.h"
#include "solvers/finite/knapsack/choice_set.h"

namespace wcdp {

// Picks one option for each copy so that the constraints hold and the total
// score is greatest: a multiple-choice knapsack. It ranks the copies when there
// is one budget and one price in usage, runs a DP over budgets on a small grid,
// and otherwise searches, with branch and bound on LPs as the last resort.
class Knapsack {
 public:
  // How Solve searches, where it cannot try every choice.
  enum class Search {
    // See marginal_search.h.
    kMarginal,
    // By knapsack_search.h alone, for the saved policies that were valued so.
    kRepair,
  };

  explicit Knapsack(const Model& model, Search search = Search::kMarginal);

  const Model& model() const { return model_; }
  bool rankable() const { return rankable_; }

  // Whether Solve is sure to be exact when options are one state's actions.
  bool quick_is_exact() const;
  // A note for the result of a policy that uses Solve, or nothing.
  const char* QuickCaveat() const {
    return quick_is_exact()
               ? ""
               : "each period's knapsack may stop at a good feasible choice";
  }

  // Roughly the operations of one call of Solve, if the search has it easy.
  double QuickWork() const;
  // The most, unless the search finds no feasible choice.
  double MostQuickWork() const;

  // For policies, which call it often: it may stop at a good feasible choice.
  // Scores should be near 1 in size. `prices` are multipliers of the right
  // sign; good ones speed up the search. Returns false if no choice is
  // feasible, and ResourceExhausted if it cannot tell. Thread-safe.
  absl::StatusOr<bool> Solve(Node node, absl::Span<const ChoiceSet> options,
                             absl::Span<const double> prices,
                             absl::Span<int> actions) const;

  // The same for bounds. Returns a total that no feasible choice exceeds, or
  // minus infinity if there is none. That is the total of `actions`, unless the
  // search ran out of nodes.
  absl::StatusOr<double> Ceiling(Node node, absl::Span<const ChoiceSet> options,
                                 absl::Span<const double> prices,
                                 absl::Span<int> actions) const;

  // Whether Complete is available: for a ranking, or a small grid of budgets.
  bool can_complete() const;

  // What each copy's rivals could score with the budget that it leaves them.
  // rest[c][a] is the best total score of all copies but c, if c takes action
  // a; -infinity if they cannot then meet the constraints. Here a is any action
  // of c's project, not only one of its present state.
  //
  // All of rest[c] may be off by one constant, so use only its differences.
  // Those do not depend on options[c], which keeps the adapted penalty
  // unbiased.
  void Complete(Node node, absl::Span<const ChoiceSet> options,
                std::vector<std::vector<double>>* rest) const;

  // Whether CompleteRoughly is exact.
  bool can_complete_to_learn() const;
  // Complete for any knapsack, to learn from. Where there is no grid that is
  // small enough, the rivals are taken to trade any amount at the clearing
  // prices.
  void CompleteRoughly(Node node, absl::Span<const ChoiceSet> options,
                       absl::Span<const double> prices,
                       std::vector<std::vector<double>>* rest) const;

  // A sufficient test that every reachable joint state has a feasible action
  // (Assumption 1 of Ye, Zhu and Zhou): each project has a usage that all its
  // reachable states can match.
  absl::StatusOr<bool> IsSurelyAlwaysFeasible() const;

 private:
  double GridWork() const;
  // False proves nothing.
  bool SolveAtMargin(Node node, absl::Span<const ChoiceSet> options,
                     absl::Span<const double> prices,
                     absl::Span<int> actions) const;
  absl::StatusOr<bool> HasSafeChoices() const;

  const Model& model_;
  const Search search_;

  bool rankable_;
  std::optional<BudgetGrid> grid_;
  // At most this many actions a period, for all copies, and joint actions.
  double actions_ = 0;
  double joint_actions_ = 1;
  mutable std::mutex mutex_;
  mutable std::optional<bool> safe_;
};

// FailedPrecondition unless Knapsack::IsSurelyAlwaysFeasible.
absl::Status CheckAlwaysFeasible(const Knapsack& knapsack);

// The error for a problem in which no policy meets the constraints.
absl::Status CannotBeMet(const Model& model, absl::string_view when);

// Whether some joint action is feasible in the initial state.
// ResourceExhausted if the search cannot tell.
absl::StatusOr<bool> HasFeasibleStart(const Knapsack& knapsack);

// Fails if none is.
absl::Status CheckFeasibleStart(const Model& model, const Knapsack& knapsack);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_KNAPSACK_H_
