#include "solvers/finite/information/inner/by_state/packed_paths.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <new>
#include <utility>

#include "models/common/magnitudes.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {
// Sums of these stay within single precision's range.
constexpr double kLargestGain = 1e30;
constexpr size_t kMostCachedNumbers = 1 << 16;
// Beyond this many lanes for each action, a graph of the actions is faster.
constexpr int kMostLanesAnAction = 8;

// The sizes for which the scalar loops are compiled: narrow, as many states as
// one register has bits, and any.
constexpr int kNarrow = kStateLanes;
constexpr int kOneWord = 64;
constexpr int kAny = kMostWideStates;

int CountChunks(int states) { return (states + kStateLanes - 1) / kStateLanes; }

// What some copies are padded to.
struct Padding {
  Padding(const Model& model, absl::Span<const int> copies) {
    for (const int c : copies) {
      states = std::max(states, model.copy(c).num_states());
      slots = std::max(slots, model.copy(c).MostActions());
    }
  }

  // In one copy's table for one period.
  size_t Numbers(size_t priced) const {
    return slots * (1 + priced) * CountChunks(states) * kStateLanes;
  }

  int states = 1;
  int slots = 1;
};

// A set of states below kStates. Unlike std::bitset, it lists them quickly.
template <int kStates>
class StateSet {
 public:
  StateSet() = default;
  StateSet(const uint16_t* chunks, int count) {
    for (int k = 0; k < (kStates == kNarrow ? 1 : count); ++k)
      Word(k * kStateLanes) |= uint64_t{chunks[k]} << k * kStateLanes % 64;
  }

  void Add(int state) { Word(state) |= uint64_t{1} << state % 64U; }

  uint16_t Chunk(int k) {
    return static_cast<uint16_t>(Word(k * kStateLanes) >> k * kStateLanes % 64);
  }

  template <typename Visit>
  ABSL_ATTRIBUTE_ALWAYS_INLINE void ForEach(Visit visit) const {
    for (int word = 0; word < words_.size(); ++word) {
      for (uint64_t left = words_[word]; left != 0; left &= left - 1)
        visit(64 * word + std::countr_zero(left));
    }
  }

 private:
  uint64_t& Word(int state) {
    return words_[kStates <= kOneWord ? 0 : state / 64U];
  }

  std::array<uint64_t, (kStates + 63) / 64> words_ = {};
};

}  // namespace

std::optional<PackedCopies::Shape> PackedCopies::ShapeOf(
    const Project& project) {
  const int chunks = CountChunks(project.num_states());
  const int slots = project.MostActions();
  if (chunks == 1 && slots <= kStateLanes) return Shape{1, kStateLanes};
  if (project.num_states() > kMostWideStates || slots > kMostWideSlots ||
      chunks * kStateLanes * slots > kMostLanesAnAction * project.num_actions())
    return std::nullopt;
  return Shape{static_cast<int>(std::bit_ceil<unsigned>(chunks)),
               static_cast<int>(std::bit_ceil<unsigned>(slots))};
}

double PackedCopies::CountNumbers(const Model& model,
                                  const SeparablePenalty& penalty,
                                  absl::Span<const int> copies, int priced) {
  return 1.0 * copies.size() * penalty.constant.size() *
         Padding(model, copies).Numbers(priced);
}

PackedCopies::PackedCopies(const Model& model, const SeparablePenalty& penalty,
                           std::vector<int> copies, std::vector<int> priced)
    : model_(model),
      penalty_(penalty),
      copies_(std::move(copies)),
      priced_(std::move(priced)),
      stages_(std::max(penalty.constant.size(),
                       penalty.multipliers.size() /
                           (penalty.path.empty() ? 1 : model.num_signals()))) {
  const Padding padding(model, copies_);
  states_ = padding.states;
  slots_ = padding.slots;
  copy_size_ = padding.Numbers(priced_.size());
  chunks_ = CountChunks(states_);
  const size_t total = copy_size_ * size() * stages_;
  tables_ = hwy::AllocateAligned<float>(total + 1);
  if (tables_ == nullptr) throw std::bad_alloc();
  CountWork(1.0 * total);
  float* table = tables_.get();
  std::fill_n(table, total, 0.0F);
  for (const int c : copies_) {
    for (int row = 0; row < stages_; ++row, table += copy_size_)
      Pack(c,
           row < penalty.path.size() ? penalty.path[row]
                                     : model.signal().AtRow(row),
           table);
  }
}

void PackedCopies::Pack(int copy, Node node, float* table) const {
  const Project& project = model_.copy(copy);
  const absl::Span<const double> residuals = penalty_.Of(model_, copy, node);
  const Stage& stage = project.stage(node);
  const std::vector<double>& multipliers = penalty_.multipliers[node];
  for (int slot = 0; slot < slots_;
       ++slot, table += (1 + priced_.size()) * width()) {
    for (int x = 0; x < project.num_states(); ++x) {
      const int a = project.first_action[x] + slot;
      if (a >= project.first_action[x + 1]) {
        table[x] = -std::numeric_limits<float>::infinity();
        continue;
      }
      double gain = residuals[a];
      for (int k = 0; k < priced_.size(); ++k) {
        const double usage = stage.Usage(a)[priced_[k]];
        gain -= multipliers[priced_[k]] * usage;
        table[(1 + k) * width() + x] = static_cast<float>(usage);
      }
      table[x] = static_cast<float>(std::clamp(
          Snap(gain / model_.reward_scale()), -kLargestGain, kLargestGain));
    }
  }
}

PackedPaths::PackedPaths(const PackedCopies& copies, const Scenario& scenario)
    : copies_(copies),
      scenario_(scenario),
      moves_(MovesAt(copies.size(), 0) + kStateLanes),
      reachable_(ChunksAt(copies.size(), 0)),
      best_moves_(static_cast<size_t>(scenario.periods()) * kBlock *
                  copies.width()),
      surcharges_(scenario.periods() * copies.priced_.size()) {
  for (int t = 0; t < scenario.periods(); ++t) {
    decays_.push_back(static_cast<float>(scenario.decay(t)));
    rows_.push_back(
        copies.penalty_.PlaceOf(scenario.node(t)).RowOf(copies.stages_));
  }
  Scenario::Walk walk(scenario);
  for (int i = 0; i < copies.size() && CheckOverdue().ok(); ++i) {
    initial_states_.push_back(scenario.initial_state(copies.copies_[i]));
    if (!copies.wide()) {
      DrawMoves<kNarrow>(i, walk);
    } else if (copies.states_ <= kOneWord) {
      DrawMoves<kOneWord>(i, walk);
    } else {
      DrawMoves<kAny>(i, walk);
    }
    // Evaluate's pass is counted here too.
    const double actions = copies.model_.copy(copies.copies_[i]).num_actions();
    CountWork(20.0 * scenario.periods() +
              8 * actions * live_chunks_[i] / copies.chunks_);
  }
}

template <int kStates>
void PackedPaths::DrawMoves(int position, Scenario::Walk& walk) {
  const int copy = copies_.copies_[position];
  const int* const first_action = copies_.model_.copy(copy).first_action.data();
  const int states = copies_.states_;
  const int chunks = kStates == kNarrow ? 1 : copies_.chunks_;
  int live = 0;
  StateSet<kStates> reachable;
  reachable.Add(initial_states_[position]);
  walk.Follow(copy, [&](int t, auto next_of) {
    for (int k = 0; k < chunks; ++k) {
      reachable_[ChunksAt(position, t) + k] = reachable.Chunk(k);
      live += reachable.Chunk(k) != 0;
    }
    uint8_t* __restrict const moves = &moves_[MovesAt(position, t)];
    StateSet<kStates> reached;
    reachable.ForEach([&](int x) {
      for (int a = first_action[x], end = first_action[x + 1], slot = 0;
           a < end; ++a, ++slot) {
        const int next = next_of(a);
        if (kStates == kNarrow) {
          moves[slot / 2U * states + x] |= next << slot % 2U * 4;
        } else {
          moves[slot * states + x] = static_cast<uint8_t>(next);
        }
        reached.Add(next);
      }
    });
    reachable = reached;
  });
  live_chunks_.push_back(live);
}

void PackedPaths::SetPrices(absl::Span<const double> prices) {
  for (int t = 0, i = 0; t < scenario_.periods(); ++t) {
    const std::vector<double>& multipliers =
        copies_.penalty_.multipliers[scenario_.node(t)];
    for (const int l : copies_.priced_) {
      const double usage = copies_.model_.constraints()[l].scale;
      surcharges_[i] =
          static_cast<float>(Snap((prices[i] - multipliers[l]) * usage /
                                  copies_.model_.reward_scale()) /
                             usage);
      ++i;
    }
  }
}

PathBlock PackedPaths::Block(absl::Span<const int> positions) {
  // Over many periods with tables of their own, each pass reads them from
  // memory.
  const bool cached =
      copies_.copy_size_ * copies_.stages_ <= kMostCachedNumbers;
  double chunks = 0;
  for (const int position : positions) chunks += live_chunks_[position];
  CountWork((cached ? 2.5 : 10) * chunks * copies_.slots_ *
                (1 + copies_.priced_.size()) +
            10.0 * scenario_.periods());
  return {.size = static_cast<int>(positions.size()),
          .copies = positions.data(),
          .periods = scenario_.periods(),
          .wide = copies_.wide(),
          .states = copies_.states_,
          .chunks = copies_.chunks_,
          .slots = copies_.slots_,
          .constraints = static_cast<int>(copies_.priced_.size()),
          .stages = copies_.stages_,
          .rows = rows_.data(),
          .tables = copies_.tables_.get(),
          .moves = moves_.data(),
          .reachable = reachable_.data(),
          .initial_states = initial_states_.data(),
          .decays = decays_.data(),
          .prices = surcharges_.data(),
          .best_moves = best_moves_.data()};
}

double PackedPaths::Evaluate(absl::Span<const double> prices) const {
  double total = 0;
  for (int i = 0; i < copies_.size(); ++i) {
    total += !copies_.wide()               ? BestValue<kNarrow>(i, prices)
             : copies_.states_ <= kOneWord ? BestValue<kOneWord>(i, prices)
                                           : BestValue<kAny>(i, prices);
  }
  return total;
}

template <int kStates>
double PackedPaths::BestValue(int position,
                              absl::Span<const double> prices) const {
  const std::vector<int>& priced = copies_.priced_;
  const int copy = copies_.copies_[position];
  const Project& project = copies_.model_.copy(copy);
  std::array<std::array<double, kStates>, 2> values = {};
  for (int t = scenario_.periods() - 1; t >= 0; --t) {
    const Stage& stage = project.stage(scenario_.node(t));
    const double* const residuals =
        copies_.penalty_.Of(copies_.model_, copy, scenario_.node(t)).data();
    const double* const price = prices.data() + t * priced.size();
    const uint8_t* const moves = &moves_[MovesAt(position, t)];
    const double decay = scenario_.decay(t);
    const StateSet<kStates> reachable(&reachable_[ChunksAt(position, t)],
                                      copies_.chunks_);
    reachable.ForEach([&](int x) {
      double best = -std::numeric_limits<double>::infinity();
      for (int a = project.first_action[x], slot = 0;
           a < project.first_action[x + 1]; ++a, ++slot) {
        const int next =
            kStates == kNarrow
                ? (moves[slot / 2U * copies_.states_ + x] >> slot % 2U * 4) %
                      kStateLanes
                : moves[slot * copies_.states_ + x];
        double value = residuals[a] + decay * values[~t & 1][next];
        for (int k = 0; k < priced.size(); ++k)
          value -=
              price[k] * stage.usage[a * stage.num_constraints + priced[k]];
        best = std::max(best, value);
      }
      values[t & 1][x] = best;
    });
  }
  return values[0][initial_states_[position]];
}

}  // namespace wcdp
