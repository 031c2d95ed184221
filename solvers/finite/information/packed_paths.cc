#include "solvers/finite/information/packed_paths.h"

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
}  // namespace

bool PackedCopies::Fits(const Project& project) {
  // A move must fit in one byte.
  static_assert(Scenario::Walk::kMostActions >= 256);
  return project.num_states() <= kStateLanes &&
         project.MostActions() <= 256 / kStateLanes;
}

PackedCopies::PackedCopies(const Model& model, const Penalty& penalty,
                           std::vector<int> copies, std::vector<int> priced)
    : model_(model),
      penalty_(penalty),
      copies_(std::move(copies)),
      priced_(std::move(priced)),
      stages_(std::max(penalty.constant.size(), penalty.multipliers.size())) {
  for (const int c : copies_) {
    states_ = std::max(states_, model.copy(c).num_states());
    slots_ = std::max(slots_, model.copy(c).MostActions());
  }
  const size_t total = CopySize() * size() * stages_;
  tables_ = hwy::AllocateAligned<float>(total + 1);
  if (tables_ == nullptr) throw std::bad_alloc();
  CountWork(1.0 * total);
  float* table = tables_.get();
  std::fill_n(table, total, 0.0F);
  for (const int c : copies_) {
    for (int t = 0; t < stages_; ++t, table += CopySize()) Pack(c, t, table);
  }
}

void PackedCopies::Pack(int copy, int period, float* table) const {
  const Project& project = model_.copy(copy);
  const absl::Span<const double> residuals = penalty_.Of(model_, copy, period);
  for (int slot = 0; slot < slots_;
       ++slot, table += (1 + priced_.size()) * kStateLanes) {
    for (int x = 0; x < project.num_states(); ++x) {
      const int a = project.first_action[x] + slot;
      if (a >= project.first_action[x + 1]) {
        table[x] = -std::numeric_limits<float>::infinity();
        continue;
      }
      double gain = residuals[a];
      for (int k = 0; k < priced_.size(); ++k) {
        const double usage = project.stage(period).Usage(a)[priced_[k]];
        gain -= penalty_.multipliers[period][priced_[k]] * usage;
        table[(1 + k) * kStateLanes + x] = static_cast<float>(usage);
      }
      table[x] = static_cast<float>(std::clamp(
          Snap(gain / model_.reward_scale()), -kLargestGain, kLargestGain));
    }
  }
}

PackedPaths::PackedPaths(const PackedCopies& copies, const Scenario& scenario)
    : copies_(copies),
      scenario_(scenario),
      moves_(static_cast<size_t>(copies.size()) * scenario.periods() *
                 copies.slots_ * copies.states_ +
             kStateLanes),
      reachable_(static_cast<size_t>(copies.size()) * scenario.periods()),
      best_moves_(static_cast<size_t>(scenario.periods()) * kBlock *
                  kStateLanes),
      surcharges_(scenario.periods() * copies.priced_.size()) {
  const int periods = scenario.periods();
  const int states = copies.states_;
  for (int t = 0; t < periods; ++t)
    decays_.push_back(static_cast<float>(scenario.decay(t)));
  Scenario::Walk walk(scenario);
  for (int i = 0; i < copies.size(); ++i) {
    const Project& project = copies.model_.copy(copies.copies_[i]);
    const int* const first_action = project.first_action.data();
    if (!CheckOverdue().ok()) return;
    // Evaluate's pass is counted here too.
    CountWork(periods * (20 + 8.0 * project.num_actions()));
    initial_states_.push_back(scenario.initial_state(copies.copies_[i]));
    unsigned reachable = 1U << initial_states_[i];
    walk.Follow(copies.copies_[i], [&](int t, auto next_of) {
      reachable_[static_cast<size_t>(i) * periods + t] =
          static_cast<uint16_t>(reachable);
      uint8_t* __restrict const moves = &moves_[MovesAt(i, t)];
      unsigned reached = 0;
      for (unsigned left = reachable; left != 0; left &= left - 1) {
        const int x = std::countr_zero(left);
        for (int a = first_action[x], end = first_action[x + 1], slot = 0;
             a < end; ++a, ++slot) {
          const int next = next_of(a);
          moves[slot * states + x] =
              static_cast<uint8_t>(slot * kStateLanes + next);
          reached |= 1U << next;
        }
      }
      reachable = reached;
    });
  }
}

void PackedPaths::SetPrices(absl::Span<const double> prices) {
  for (int t = 0, i = 0; t < scenario_.periods(); ++t) {
    const std::vector<double>& multipliers = copies_.penalty_.multipliers[t];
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
      copies_.CopySize() * copies_.stages_ <= kMostCachedNumbers;
  CountWork((cached ? 2.5 : 10) * positions.size() * scenario_.periods() *
                copies_.slots_ * (1 + copies_.priced_.size()) +
            10.0 * scenario_.periods());
  return {.size = static_cast<int>(positions.size()),
          .copies = positions.data(),
          .periods = scenario_.periods(),
          .states = copies_.states_,
          .slots = copies_.slots_,
          .constraints = static_cast<int>(copies_.priced_.size()),
          .stages = copies_.stages_,
          .tables = copies_.tables_.get(),
          .moves = moves_.data(),
          .initial_states = initial_states_.data(),
          .decays = decays_.data(),
          .prices = surcharges_.data(),
          .best_moves = best_moves_.data()};
}

double PackedPaths::Evaluate(absl::Span<const double> prices) const {
  const std::vector<int>& priced = copies_.priced_;
  const int periods = scenario_.periods();
  double total = 0;
  for (int i = 0; i < copies_.size(); ++i) {
    const int copy = copies_.copies_[i];
    const Project& project = copies_.model_.copy(copy);
    std::array<std::array<double, kStateLanes>, 2> values = {};
    for (int t = periods - 1; t >= 0; --t) {
      const Stage& stage = project.stage(t);
      const double* const residuals =
          copies_.penalty_.Of(copies_.model_, copy, t).data();
      const double* const price = prices.data() + t * priced.size();
      const uint8_t* const moves = &moves_[MovesAt(i, t)];
      const double decay = scenario_.decay(t);
      for (unsigned left = reachable_[static_cast<size_t>(i) * periods + t];
           left != 0; left &= left - 1) {
        const int x = std::countr_zero(left);
        double best = -std::numeric_limits<double>::infinity();
        for (int a = project.first_action[x], slot = 0;
             a < project.first_action[x + 1]; ++a, ++slot) {
          double value =
              residuals[a] +
              decay * values[~t & 1]
                            [moves[slot * copies_.states_ + x] % kStateLanes];
          for (int k = 0; k < priced.size(); ++k)
            value -=
                price[k] * stage.usage[a * stage.num_constraints + priced[k]];
          best = std::max(best, value);
        }
        values[t & 1][x] = best;
      }
    }
    total += values[0][initial_states_[i]];
  }
  return total;
}

}  // namespace wcdp
