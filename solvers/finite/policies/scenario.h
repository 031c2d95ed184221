#ifndef WCDP_SOLVERS_FINITE_POLICIES_SCENARIO_H_
#define WCDP_SOLVERS_FINITE_POLICIES_SCENARIO_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/base/attributes.h"
#include "absl/types/span.h"
#include "models/common/random.h"
#include "models/finite/model.h"
#include "solvers/common/settings.pb.h"
#include "solvers/finite/separable_value.h"

namespace wcdp {

// Inverts the distribution of the next state, for each action of one stage.
class RowSampler {
 public:
  // Next states are laid out in the order of `ranks`, or their own if empty.
  RowSampler(const Stage& stage, absl::Span<const int> ranks);

  ABSL_ATTRIBUTE_ALWAYS_INLINE int Next(int action, uint32_t word) const {
    const auto draw = static_cast<int32_t>(word >> 1);
    const int32_t* const row = thresholds_.data() + first_[action];
    const int length = first_[action + 1] - first_[action];
    if (length > kLongestScan) {
      return states_[std::lower_bound(row, row + length, draw) -
                     thresholds_.data()];
    }
    // Counts the thresholds below the draw, four at a time and without
    // branches.
    using Quad = int32_t __attribute__((vector_size(4 * kPadding), aligned(4)));
    Quad below = {};
    for (int k = 0; k < length; k += kPadding)
      below -= *reinterpret_cast<const Quad*>(row + k) < draw;
    return states_[first_[action] + below[0] + below[1] + below[2] + below[3]];
  }

 private:
  static constexpr int kPadding = 4;
  static constexpr int kLongestScan = 64;

  std::vector<int> first_ = {0};
  // The greatest 31-bit draw that leads to each state.
  std::vector<int32_t> thresholds_;
  std::vector<int> states_;
};

// How one scenario moves a unit under all its states and actions at once. Any
// coupling leaves each row's own distribution alone, so all give valid bounds.
class Coupling {
 public:
  Coupling(const Model& model, Settings::Coupling kind,
           const Penalty& lagrangian);

  const Model& model() const { return model_; }
  bool independent() const { return independent_; }
  const RowSampler& rows(int unit, int period) const {
    return rows_[model_.project_of(unit)][period];
  }

 private:
  const Model& model_;
  bool independent_;
  std::vector<ByPeriod<RowSampler>> rows_;
};

// The periods that a scenario covers, and their weights. A finite horizon is
// discounted throughout. An infinite one is discounted for `discounted`
// periods; each further period then comes with probability `discount`, at the
// last weight. Either way a period's mean weight is discount^t, so a sum over
// the scenario is unbiased. With `discounted` = 0 this is the paper's [11].
struct HorizonRule {
  static HorizonRule ForPolicy(const Model& model, const Settings& settings);
  static HorizonRule ForBound(const Model& model, const Settings& settings);

  // The number of periods that is exceeded with this probability.
  double Periods(const Model& model, double probability) const;
  double TypicalPeriods(const Model& model) const {
    return Periods(model, 0.37);
  }
  double LongPeriods(const Model& model) const { return Periods(model, 1e-3); }

  double discounted = 0;
  // The last period, if later ones are dropped.
  std::optional<int> truncation;
};

// All the randomness that one inner problem sees. Draws are made on demand.
class Scenario {
 public:
  Scenario(const Coupling& coupling, const HorizonRule& rule,
           const RandomStream& stream);

  int periods() const { return static_cast<int>(weights_.size()); }
  double weight(int period) const { return weights_[period]; }
  // weight(period + 1) / weight(period).
  double decay(int period) const {
    return period < discounted_ ? coupling_.model().discount() : 1;
  }

  // Where each of a unit's actions leads in one period.
  void AllMoves(int unit, int period, absl::Span<int> next) const;

  // The same on demand, for when few actions are reachable. It is cheapest for
  // actions in increasing order.
  class Moves {
   public:
    int Next(int action) {
      if (!independent_) return rows_.Next(action, words_[unit_ % 4]);
      if (action / 4 != block_) {
        block_ = action / 4;
        words_ = stream_.Words(unit_, period_, block_);
      }
      return rows_.Next(action, words_[action % 4]);
    }

   private:
    friend class Scenario;
    Moves(const Scenario& scenario, int unit, int period)
        : stream_(scenario.stream_),
          rows_(scenario.coupling_.rows(unit, period)),
          independent_(scenario.coupling_.independent()),
          unit_(unit),
          period_(period) {
      if (!independent_) words_ = stream_.Words(unit / 4, period);
    }

    const RandomStream stream_;
    const RowSampler& rows_;
    const bool independent_;
    const int unit_;
    const int period_;
    int block_ = -1;
    std::array<uint32_t, 4> words_ = {};
  };
  Moves MovesOf(int unit, int period) const { return {*this, unit, period}; }

  // Whether nearly all states are soon reachable.
  bool independent() const { return coupling_.independent(); }

  // Moves every unit by its action.
  void Advance(int period, absl::Span<const int> actions,
               absl::Span<int> states) const;

 private:
  const Coupling& coupling_;
  RandomStream stream_;
  double discounted_;
  std::vector<double> weights_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_SCENARIO_H_
