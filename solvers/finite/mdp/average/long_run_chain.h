#ifndef WCDP_SOLVERS_FINITE_MDP_AVERAGE_LONG_RUN_CHAIN_H_
#define WCDP_SOLVERS_FINITE_MDP_AVERAGE_LONG_RUN_CHAIN_H_

#include <vector>

#include "Eigen/Core"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/project.h"

namespace wcdp {

// A Markov chain's long run, for any periods, transient states and recurrent
// classes. It eliminates all states but one of each class, as Grassmann, Taksar
// and Heyman do. That subtracts nothing, so tiny probabilities keep their
// digits. All tables are by state.
class LongRunChain {
 public:
  static constexpr int kMostStates = 3000;

  // Each state takes one of the stage's actions. FailedPrecondition if some
  // event is too rare for double precision.
  static absl::StatusOr<LongRunChain> Create(const Stage& stage,
                                             absl::Span<const int> actions);

  // The long-run reward for each period.
  std::vector<double> Gain(absl::Span<const double> reward) const;
  // The h with h = reward - gain + E[h], and a long-run mean of 0.
  std::vector<double> Bias(absl::Span<const double> reward,
                           absl::Span<const double> gain) const;
  // The long-run share of the periods in each state.
  std::vector<double> Limit(absl::Span<const double> start) const;

 private:
  LongRunChain() = default;
  absl::Status Eliminate(const Stage& stage, absl::Span<const int> actions,
                         absl::Span<const int> kept);
  // By place in `order_`: the expected sum until a later place is reached, or a
  // kept state again.
  std::vector<double> SumOnward(absl::Span<const double> table) const;
  // Adds to each of those the value where it ends. The result is by state.
  std::vector<double> AddEnds(std::vector<double> sums) const;

  std::vector<int> class_of_;
  // The kept states come last.
  std::vector<int> order_;
  int eliminated_ = 0;
  // By place. Right of the diagonal: where a state goes once it leaves for a
  // later one. Left of it: the chance of a step to that earlier state, at the
  // time when that was eliminated.
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> steps_;
  // The chance of so leaving, and for a kept state the mean time to return.
  std::vector<double> leaves_, times_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_AVERAGE_LONG_RUN_CHAIN_H_
