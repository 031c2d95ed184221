#ifndef WCDP_SOLVERS_FINITE_MDP_AVERAGE_LONG_RUN_CHAIN_H_
#define WCDP_SOLVERS_FINITE_MDP_AVERAGE_LONG_RUN_CHAIN_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/project.h"
#include "solvers/finite/mdp/eliminated_chain.h"

namespace wcdp {

// A Markov chain's long run, for any periods, transient states and recurrent
// classes. It eliminates all states but one of each class. All tables are by
// state.
class LongRunChain {
 public:
  // Each state takes one of the stage's actions. FailedPrecondition if some
  // event is too rare for double precision; ResourceExhausted as for
  // EliminatedChain.
  static absl::StatusOr<LongRunChain> Create(const Stage& stage,
                                             absl::Span<const int> actions);

  // The long-run reward for each period.
  std::vector<double> Gain(absl::Span<const double> reward) const;
  // The h with h = reward - gain + E[h], and a long-run mean of 0.
  std::vector<double> Bias(absl::Span<const double> reward,
                           absl::Span<const double> gain) const;
  // The long-run share of the periods in each state.
  std::vector<double> Limit(absl::Span<const double> start) const;

  // The numbers that it holds.
  size_t size() const { return chain_.size(); }

 private:
  LongRunChain(std::vector<int> class_of, std::vector<int> kept,
               EliminatedChain chain);
  static absl::StatusOr<LongRunChain> Keeping(const Stage& stage,
                                              absl::Span<const int> actions,
                                              std::vector<int> class_of,
                                              std::vector<int> kept);

  std::vector<int> class_of_;
  // By class.
  std::vector<int> kept_;
  EliminatedChain chain_;
  // For a kept state, the mean time to return.
  std::vector<double> times_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_AVERAGE_LONG_RUN_CHAIN_H_
