#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PACKED_PATHS_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PACKED_PATHS_H_

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "absl/types/span.h"
#include "hwy/aligned_allocator.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_state/path_kernel.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// Copies small enough for the vector kernel, with what all scenarios share.
// Gains are stored net of the penalty's multipliers, which keeps them near 0,
// where single precision is finest; and in units of the reward scale, snapped,
// so that the search takes the same steps in any units.
class PackedCopies {
 public:
  // Copies are padded to the largest beside them, so only those of one shape
  // are packed together. It gives the most chunks, and the most slots.
  using Shape = std::pair<int, int>;
  // Nothing if the project is too large, or would be mostly padding.
  static std::optional<Shape> ShapeOf(const Project& project);

  // How many numbers these copies' tables would hold.
  static double CountNumbers(const Model& model,
                             const SeparablePenalty& penalty,
                             absl::Span<const int> copies, int priced);

  PackedCopies(const Model& model, const SeparablePenalty& penalty,
               std::vector<int> copies, std::vector<int> priced);

  const Model& model() const { return model_; }
  const std::vector<int>& priced() const { return priced_; }
  const std::vector<int>& copies() const { return copies_; }
  int size() const { return static_cast<int>(copies_.size()); }
  // What PackedPaths takes for each period.
  double PeriodBytes() const {
    return 1.0 * size() * (MoveBytes() + 2 * chunks_) + kBlock * width();
  }

 private:
  friend class PackedPaths;

  bool wide() const { return chunks_ > 1 || slots_ > kStateLanes; }
  int width() const { return chunks_ * kStateLanes; }
  int MoveBytes() const { return MoveRows(wide(), slots_) * states_; }

  void Pack(int copy, Node node, float* table) const;

  const Model& model_;
  const SeparablePenalty& penalty_;
  std::vector<int> copies_;
  std::vector<int> priced_;
  int states_ = 1;
  int chunks_ = 1;
  int slots_ = 1;
  int stages_;
  // The numbers in one copy's table for one period.
  size_t copy_size_;
  hwy::AlignedFreeUniquePtr<float[]> tables_;
};

// Their shortest-path problems on one scenario. Prices and usage go by period
// and priced constraint.
class PackedPaths {
 public:
  PackedPaths(const PackedCopies& copies, const Scenario& scenario);

  const PackedCopies& copies() const { return copies_; }
  const Scenario& scenario() const { return scenario_; }

  // Sets the prices of later blocks.
  void SetPrices(absl::Span<const double> prices);

  // The kernel's input for up to kBlock copies, by their position in
  // PackedCopies. Its values and prices are in units of the reward scale.
  PathBlock Block(absl::Span<const int> positions);

  // The sum of the best path values in double precision, from the model's own
  // numbers.
  double Evaluate(absl::Span<const double> prices) const;

 private:
  // For the copy at `position`. kStates is at least its number of states.
  template <int kStates>
  void DrawMoves(int position, Scenario::Walk& walk);
  template <int kStates>
  double BestValue(int position, absl::Span<const double> prices) const;

  size_t ChunksAt(size_t position, int period) const {
    return (position * scenario_.periods() + period) * copies_.chunks_;
  }
  // Where the moves of the copy at `position` begin in `period`.
  size_t MovesAt(size_t position, int period) const {
    return (position * scenario_.periods() + period) * copies_.MoveBytes();
  }

  const PackedCopies& copies_;
  const Scenario& scenario_;
  std::vector<int> initial_states_;
  std::vector<uint8_t> moves_;
  std::vector<uint16_t> reachable_;
  // By copy, over all periods: the chunks that hold a reachable state.
  std::vector<int> live_chunks_;
  std::vector<uint8_t> best_moves_;
  std::vector<float> decays_;
  // By period: its row in the tables.
  std::vector<int> rows_;
  std::vector<float> surcharges_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PACKED_PATHS_H_
