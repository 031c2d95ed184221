#ifndef WCDP_SOLVERS_FINITE_SIMULATION_TRANSITIONS_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_TRANSITIONS_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "absl/base/attributes.h"
#include "absl/types/span.h"
#include "models/finite/flat_tables.h"
#include "models/finite/model.h"
#include "solvers/common/settings.pb.h"
#include "solvers/finite/separable_value.h"

namespace wcdp {

// Roughly, whether a simulation finds the projects' tables still in a core's
// cache from the period before. It decides only speed.
inline bool FitsInCache(const Model& model) {
  return model.num_projects() <= 256;
}

// Inverts the distribution of the next state, for each action of one stage.
class RowSampler {
 public:
  // Rows are padded to a multiple of this length.
  static constexpr int kPadding = 4;

  // Action a has the cells from first[a] up to first[a + 1]. The first half of
  // them hold the greatest 31-bit draw that leads to each state, and the second
  // half those states.
  RowSampler(const int* first, const int32_t* cells)
      : first_(first), cells_(cells) {}

  ABSL_ATTRIBUTE_ALWAYS_INLINE int Next(int action, uint32_t word) const {
    const auto draw = static_cast<int32_t>(word >> 1);
    const int32_t* const row = cells_ + first_[action];
    const int length = (first_[action + 1] - first_[action]) >> 1;
    if (length > kLongestScan)
      return std::lower_bound(row, row + length, draw)[length];
    // Counts the thresholds below the draw, four at a time and without
    // branches.
    using Quad = int32_t __attribute__((vector_size(4 * kPadding), aligned(4)));
    Quad below = {};
    for (int k = 0; k < length; k += kPadding)
      below -= *reinterpret_cast<const Quad*>(row + k) < draw;
    return row[length + below[0] + below[1] + below[2] + below[3]];
  }

  // GCC drops a call to this as having no effect, unless it is inlined first.
  ABSL_ATTRIBUTE_ALWAYS_INLINE void Prefetch(int action) const {
    __builtin_prefetch(cells_ + first_[action]);
    __builtin_prefetch(cells_ + first_[action + 1] - kPadding);
  }

 private:
  static constexpr int kLongestScan = 64;

  const int* first_;
  const int32_t* cells_;
};

// How one scenario moves a copy under all its states and actions at once. Any
// coupling leaves each row's own distribution alone, so all give valid bounds.
class Transitions {
 public:
  Transitions(const Model& model, Settings::Coupling kind,
              const Penalty& lagrangian);

  const Model& model() const { return model_; }
  bool independent() const { return independent_; }
  RowSampler rows(int copy, int period) const {
    return {first_.Row(model_.project_of(copy), period).data(), cells_.data()};
  }

 private:
  // Next states are laid out in the order of `ranks`, or their own if empty.
  void AppendRows(const Stage& stage, absl::Span<const int> ranks,
                  absl::Span<int> first);

  const Model& model_;
  bool independent_;
  FlatTables<int> first_;
  std::vector<int32_t> cells_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_TRANSITIONS_H_
