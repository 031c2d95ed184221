#ifndef WCDP_SOLVERS_FINITE_MDP_STATE_ELIMINATION_H_
#define WCDP_SOLVERS_FINITE_MDP_STATE_ELIMINATION_H_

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
  struct Arc {
    int state;
    double weight;
  };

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

  // The arcs to other states that are left, and the weight with which the chain
  // ends first. For a state that is gone, they are given that it does not come
  // back.
  absl::Span<const Arc> arcs(int state) const { return states_[state].arcs; }
  double ends(int state) const { return states_[state].ends; }

  // Each of `sums` is by state, and holds what is earned from that state until
  // the chain is next in one that is left. `entries`, if not null, gets the
  // arcs by which each source led here. Returns the weight of not coming back.
  double Eliminate(int state, absl::Span<std::vector<double>* const> sums,
                   std::vector<Arc>* entries = nullptr);

  // Operations so far, and arcs now held.
  double work() const { return work_; }
  double arcs() const { return arcs_; }

 private:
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
  std::vector<Arc> merged_;
  double work_ = 0;
  double arcs_ = 0;
};

inline constexpr double kMostEliminationArcs = 3e7;

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_STATE_ELIMINATION_H_
