#ifndef WCDP_SOLVERS_FINITE_SIMULATION_TRANSITIONS_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_TRANSITIONS_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "absl/base/attributes.h"
#include "absl/types/span.h"
#include "models/finite/flat_tables.h"
#include "models/finite/model.h"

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

  // The cells that so many entries of a row take: one each for the greatest
  // 31-bit draw that leads to the state, and after those the states, each in a
  // cell or, if `in_bytes`, in a byte.
  static constexpr int PaddingCells(bool in_bytes) {
    return kPadding + (in_bytes ? 1 : kPadding);
  }

  // The rows before action a's hold kPadding * first[a] entries.
  RowSampler(const int* first, const int32_t* cells, bool in_bytes)
      : first_(first), cells_(cells), in_bytes_(in_bytes) {}

  ABSL_ATTRIBUTE_ALWAYS_INLINE int Next(int action, uint32_t word) const {
    const auto draw = static_cast<int32_t>(word >> 1);
    const int32_t* const row = Row(action);
    const int length = (first_[action + 1] - first_[action]) * kPadding;
    const int place = CountBelow(draw, row, length);
    return in_bytes_ ? reinterpret_cast<const uint8_t*>(row + length)[place]
                     : row[length + place];
  }

  // GCC drops a call to this as having no effect, unless it is inlined first.
  ABSL_ATTRIBUTE_ALWAYS_INLINE void Prefetch(int action) const {
    __builtin_prefetch(Row(action));
    __builtin_prefetch(Row(action + 1) - 1);
  }

 private:
  static constexpr int kLongestScan = 64;

  const int32_t* Row(int action) const {
    return cells_ + ptrdiff_t{first_[action]} * PaddingCells(in_bytes_);
  }

  ABSL_ATTRIBUTE_ALWAYS_INLINE static int CountBelow(int32_t draw,
                                                     const int32_t* row,
                                                     int length) {
    if (length > kLongestScan)
      return static_cast<int>(std::lower_bound(row, row + length, draw) - row);
    // Four at a time, and without branches.
    using Quad = int32_t __attribute__((vector_size(4 * kPadding), aligned(4)));
    Quad below = {};
    for (int k = 0; k < length; k += kPadding)
      below -= *reinterpret_cast<const Quad*>(row + k) < draw;
    return below[0] + below[1] + below[2] + below[3];
  }

  const int* first_;
  const int32_t* cells_;
  bool in_bytes_;
};

// Turns random draws into next states. A scenario must say where every action
// leads from every state, but a policy meets only one of those rows in each
// period. So the rows may share their draws in any way, and every bound stays
// valid.
class Transitions {
 public:
  enum class Draws {
    // One for each copy, period, state and action.
    kIndependent,
    // One for each copy and period.
    kShared,
  };
  // A rank for each state of a project, for the stage in one of its rows.
  using StateOrder = std::function<std::vector<int>(int project, int row)>;

  // A larger draw leads to a state later in `order`, or else in the row.
  Transitions(const Model& model, Draws draws, const StateOrder& order = {});

  const Model& model() const { return model_; }
  bool independent() const { return independent_; }
  RowSampler rows(int copy, Node node) const {
    return {first_.Row(model_.project_of(copy), node).data(), cells_.data(),
            in_bytes_};
  }

 private:
  // Next states are laid out in the order of `ranks`, or their own if empty.
  void AppendRows(const Stage& stage, absl::Span<const int> ranks,
                  absl::Span<int> first);

  const Model& model_;
  bool independent_;
  bool in_bytes_;
  FlatTables<int> first_;
  std::vector<int32_t> cells_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_TRANSITIONS_H_
