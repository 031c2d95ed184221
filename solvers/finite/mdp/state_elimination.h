#ifndef WCDP_SOLVERS_FINITE_MDP_STATE_ELIMINATION_H_
#define WCDP_SOLVERS_FINITE_MDP_STATE_ELIMINATION_H_

#include <optional>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"
#include "models/finite/project.h"

namespace wcdp {

// Takes the states of a discounted chain out one by one. Whatever led to such a
// state then leads to where that state led, and earns what was earned there.
// This is Gaussian elimination on a sparse matrix, with no subtraction, so a
// discount near 1 and tiny probabilities cost no precision.
class StateElimination {
 public:
  // State x takes `actions[x]`, or stops if that is negative.
  StateElimination(const Stage& stage, absl::Span<const int> actions,
                   double discount);

  // An upper limit on the arcs that Eliminate would add.
  double FillOf(int state) const {
    return 1.0 * states_[state].sources.size() * states_[state].arcs.size();
  }

  // The states that are left and lead to this one, in no order.
  absl::Span<const int> sources(int state) const {
    return states_[state].sources;
  }

  // Each of `sums` is by state, and holds what is earned from that state until
  // the chain is next in one that is left.
  void Eliminate(int state, absl::Span<std::vector<double>* const> sums);

  // Once all are gone: turns one of those sums into the states' values.
  void SubstituteBack(std::vector<double>* sums) const;

  // Operations so far, and arcs now held.
  double work() const { return work_; }
  double arcs() const { return arcs_; }

 private:
  struct Arc {
    int state;
    double weight;
  };
  using Arcs = absl::InlinedVector<Arc, 2>;
  struct State {
    // To other states, in their order.
    Arcs arcs;
    absl::InlinedVector<int, 4> sources;
    // The weight with which the chain ends first. With the arcs and the weight
    // of coming back, which is not kept, it adds up to 1.
    double ends = 1;
  };

  // Replaces the source's arc to `state`, and returns its weight.
  double Bypass(int source, int state);

  std::vector<State> states_;
  std::vector<int> order_;
  std::vector<Arc> merged_;
  double work_ = 0;
  double arcs_ = 0;
};

// Solves v = reward + discount P v in an order that keeps P sparse. Nothing if
// that would take more than `most_work`, or too much memory.
std::optional<std::vector<double>> EliminateAll(const Stage& stage,
                                                absl::Span<const int> actions,
                                                double discount,
                                                std::vector<double> reward,
                                                double most_work);

inline constexpr double kMostEliminationArcs = 3e7;

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_STATE_ELIMINATION_H_
