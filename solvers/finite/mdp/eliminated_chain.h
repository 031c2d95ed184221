#ifndef WCDP_SOLVERS_FINITE_MDP_ELIMINATED_CHAIN_H_
#define WCDP_SOLVERS_FINITE_MDP_ELIMINATED_CHAIN_H_

#include <cmath>
#include <vector>

#include "Eigen/Core"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/project.h"
#include "solvers/finite/mdp/state_elimination.h"

namespace wcdp {

// The factors of I - discount P, from eliminating all states but the *kept*
// ones, as Grassmann, Taksar and Heyman do. That subtracts nothing, so tiny
// probabilities keep their digits. States that add few arcs go first, by
// StateElimination; the rest are a dense *core*. All tables are by state.
class EliminatedChain {
 public:
  static constexpr int kMostCoreStates = 3000;
  // Up to so many states, a dense matrix is quicker than lists of arcs.
  static constexpr int kFewStates = 32;

  // State x takes `actions[x]`, or stops if that is negative. With no discount,
  // each state must be sure to reach a kept one. ResourceExhausted if it would
  // take more than `most_work`, or too much memory.
  static absl::StatusOr<EliminatedChain> Create(const Stage& stage,
                                                absl::Span<const int> actions,
                                                double discount,
                                                absl::Span<const int> kept = {},
                                                double most_work = HUGE_VAL);

  // Turns rewards into their expected sum until a state is reached that was
  // eliminated later, or a kept one.
  void SumOnward(absl::Span<double> table) const;
  // Adds to each of those sums the value where it ends. After both, a table of
  // rewards has become one of values.
  void AddEnds(absl::Span<double> sums) const;

  // Moves mass on until it has ended or is in a kept state. What passed through
  // another state is left there too.
  void CarryOnward(absl::Span<double> mass) const;
  // Turns that into visits; a kept state's must be given.
  void CountVisits(absl::Span<double> mass) const;

  // The numbers that it holds.
  size_t size() const {
    return onward_.size() + entries_.size() + steps_.size();
  }

 private:
  using Arc = StateElimination::Arc;
  // One state outside the core. Its arcs start where the last one's end.
  struct Gone {
    int state;
    double leaves;
    size_t end_onward, end_entries;
  };

  EliminatedChain() = default;
  // Takes states out of `left` for as long as that is quicker than in the core.
  absl::Status Thin(double most_work, StateElimination* chain,
                    std::vector<int>* left);
  // `ends` is by place.
  absl::Status EliminateCore(std::vector<double> ends);

  // After a first that marks where the arcs start.
  std::vector<Gone> gone_ = {{}};
  std::vector<Arc> onward_, entries_;
  // The core's states by place. The kept ones come last.
  std::vector<int> core_;
  int eliminated_ = 0;
  // By place. Right of the diagonal: where a state goes once it leaves for a
  // later one. Left of it: the weight of a step to that earlier state, at the
  // time when that was eliminated.
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> steps_;
  // The weight of so leaving.
  std::vector<double> leaves_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_ELIMINATED_CHAIN_H_
