#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_H_

#include <cstdint>
#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/policies/fitted/fitted_value.h"
#include "solvers/finite/simulation/transitions.h"

namespace wcdp {

// Where each action leads, given where the reference path's action led. For any
// two actions of a project it holds a joint distribution of their next states,
// with each one's own row as a marginal. The more alike it makes them, the less
// foresight has to choose between.
class Coupling {
 public:
  enum class Kind {
    // The same quantile of each row, with the states in some order.
    kQuantile,
    // The same state as often as can be, and otherwise the same quantile.
    kSameState,
  };

  struct Pair {
    double probability;
    // Given `reference`, the greatest draw that leads to this pair.
    uint32_t last_draw;
    uint8_t own;
    uint8_t reference;
  };

  Coupling(const Model& model, Kind kind, const Transitions::StateOrder& order);

  // At most how many pairs it would hold.
  static double CountPairs(const Model& model);

  // The pairs for one action of the reference path, by the other action.
  class Rows {
   public:
    Rows(const int* first, const Pair* pairs) : first_(first), pairs_(pairs) {}
    // In order of the reference's state.
    absl::Span<const Pair> operator[](int action) const {
      return absl::MakeConstSpan(pairs_ + first_[action],
                                 pairs_ + first_[action + 1]);
    }

   private:
    const int* first_;
    const Pair* pairs_;
  };
  Rows Against(int project, Node node, int reference_action) const {
    const Project& source = model_.projects()[project];
    return {first_.Row(project, Node(source.StageIndex(node))).data() +
                reference_action * source.num_actions(),
            pairs_.data()};
  }

  // An action's next state, given the reference's and a uniform draw.
  static int Next(absl::Span<const Pair> pairs, int reference, uint32_t draw) {
    const uint64_t place = static_cast<uint64_t>(reference) << 32 | draw;
    int before = 0;
    for (const Pair& pair : pairs.first(pairs.size() - 1))
      before += (static_cast<uint64_t>(pair.reference) << 32 | pair.last_draw) <
                place;
    return pairs[before].own;
  }

 private:
  const Model& model_;
  // With a row for each stage.
  FlatTables<int> first_;
  std::vector<Pair> pairs_;
};

// Each kind of Coupling, with the states in order of their Lagrangian index,
// their Lagrangian value, or their load on the first factor. None is best on
// every problem.
inline constexpr int kCouplingChoices = 6;

// Those that most often win come first.
Coupling MakeCoupling(const Model& model, const SeparablePenalty& lagrangian,
                      const FittedValue& fitted, int choice);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_H_
