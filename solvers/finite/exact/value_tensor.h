#ifndef WCDP_SOLVERS_FINITE_EXACT_VALUE_TENSOR_H_
#define WCDP_SOLVERS_FINITE_EXACT_VALUE_TENSOR_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/joint_space.h"
#include "solvers/finite/mdp/bellman.h"

namespace wcdp {

// Values of the joint states form a tensor, with one axis for each copy. Copies
// move independently, so an expectation can be taken one axis at a time, and no
// joint transition matrix is formed.

// Actions of one usage, at most one for each state.
struct Slot {
  std::vector<int> states;
  std::vector<int> actions;
};

std::vector<Slot> MakeSlots(const Project& project, Node node);

// Each value times the discount, where a dead one stays dead.
void Discount(const std::vector<double>& values, double discount,
              std::vector<double>* discounted);

// Takes `in`, of shape (outer, copy c's states, the later copies' states), to
// `out`, of shape (outer, the slot's actions, the same): each action's reward
// plus its mean of `in`.
void Contract(const JointSpace& space, Node node, int c, int outer,
              const Slot& slot, double inflation, const std::vector<double>& in,
              std::vector<double>* out);

// The mean of `values`, which go by the states of the copies from c on, after
// those copies' actions.
double ExpectFrom(const JointSpace& space, Node node,
                  absl::Span<const int> actions, int c, const double* values);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_VALUE_TENSOR_H_
