#include "solvers/finite/information/packed_paths.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <utility>

namespace wcdp {
namespace {

int MostActions(const Project& project) {
  int most = 0;
  for (int x = 0; x < project.num_states(); ++x) {
    most =
        std::max(most, project.first_action[x + 1] - project.first_action[x]);
  }
  return most;
}

}  // namespace

bool PackedUnits::Fits(const Project& project) {
  // A move must fit in one byte.
  return project.num_states() <= kLanes && MostActions(project) <= 256 / kLanes;
}

PackedUnits::PackedUnits(const Model& model, const Penalty& penalty,
                         std::vector<int> units, std::vector<int> priced)
    : model_(model),
      penalty_(penalty),
      units_(std::move(units)),
      priced_(std::move(priced)),
      stages_(std::max(penalty.constant.size(), penalty.multipliers.size())) {
  for (const int u : units_) {
    states_ = std::max(states_, model.unit(u).num_states());
    slots_ = std::max(slots_, MostActions(model.unit(u)));
    initial_states_.push_back(model.unit(u).initial_state);
  }
  const size_t total = UnitSize() * size() * stages_;
  tables_ = hwy::AllocateAligned<float>(total + 1);
  float* table = tables_.get();
  std::fill_n(table, total, 0.0F);
  for (int first = 0; first < size(); first += kBlock) {
    for (int t = 0; t < stages_; ++t) {
      for (int i = 0; i < BlockSize(first); ++i, table += UnitSize())
        Pack(units_[first + i], t, table);
    }
  }
}

void PackedUnits::Pack(int unit, int period, float* table) const {
  const Project& project = model_.unit(unit);
  const std::vector<double>& residuals = penalty_.Of(model_, unit, period);
  for (int slot = 0; slot < slots_;
       ++slot, table += (1 + priced_.size()) * kLanes) {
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
        table[(1 + k) * kLanes + x] = static_cast<float>(usage);
      }
      table[x] = static_cast<float>(gain);
    }
  }
}

PackedPaths::PackedPaths(const PackedUnits& units, const Scenario& scenario)
    : units_(units),
      scenario_(scenario),
      moves_(static_cast<size_t>(units.size()) * scenario.periods() *
                 units.slots_ * units.states_ +
             kLanes),
      reachable_(static_cast<size_t>(units.size()) * scenario.periods()),
      best_moves_(static_cast<size_t>(scenario.periods()) * kBlock * kLanes),
      surcharges_(scenario.periods() * units.priced_.size()) {
  const int periods = scenario.periods();
  const int states = units.states_;
  for (int t = 0; t < periods; ++t)
    decays_.push_back(static_cast<float>(scenario.decay(t)));
  std::array<int, 256> all_moves;
  for (int i = 0; i < units.size(); ++i) {
    const int unit = units.units_[i];
    const Project& project = units.model_.unit(unit);
    const int* const first_action = project.first_action.data();
    unsigned reachable = 1U << project.initial_state;
    for (int t = 0; t < periods; ++t) {
      reachable_[static_cast<size_t>(i) * periods + t] =
          static_cast<uint16_t>(reachable);
      uint8_t* const moves = &moves_[MovesAt(i, t)];
      const auto fill = [&](auto next_of) {
        unsigned reached = 0;
        for (unsigned left = reachable; left != 0; left &= left - 1) {
          const int x = std::countr_zero(left);
          for (int a = first_action[x], end = first_action[x + 1], slot = 0;
               a < end; ++a, ++slot) {
            const int next = next_of(a);
            moves[slot * states + x] =
                static_cast<uint8_t>(slot * kLanes + next);
            reached |= 1U << next;
          }
        }
        return reached;
      };
      if (scenario.independent()) {
        scenario.AllMoves(
            unit, t,
            {all_moves.data(), static_cast<size_t>(project.num_actions())});
        reachable = fill([&](int a) { return all_moves[a]; });
      } else {
        reachable = fill([draws = scenario.MovesOf(unit, t)](int a) mutable {
          return draws.Next(a);
        });
      }
    }
  }
}

size_t PackedPaths::MovesAt(int position, int period) const {
  const size_t first = position / kBlock * kBlock;
  return (first * scenario_.periods() + period * units_.BlockSize(first) +
          position % kBlock) *
         units_.slots_ * units_.states_;
}

double PackedPaths::Search(absl::Span<const double> prices,
                           absl::Span<double> usage) {
  const int constraints = static_cast<int>(units_.priced_.size());
  for (int t = 0, i = 0; t < scenario_.periods(); ++t) {
    const std::vector<double>& multipliers = units_.penalty_.multipliers[t];
    for (const int l : units_.priced_) {
      surcharges_[i] = static_cast<float>(prices[i] - multipliers[l]);
      ++i;
    }
  }
  double total = 0;
  for (int first = 0; first < units_.size(); first += kBlock) {
    total += BestPaths({.units = units_.BlockSize(first),
                        .periods = scenario_.periods(),
                        .states = units_.states_,
                        .slots = units_.slots_,
                        .constraints = constraints,
                        .stages = units_.stages_,
                        .tables = units_.tables_.get() +
                                  units_.UnitSize() * first * units_.stages_,
                        .moves = &moves_[MovesAt(first, 0)],
                        .decays = decays_.data(),
                        .prices = surcharges_.data(),
                        .best_moves = best_moves_.data(),
                        .initial_states = &units_.initial_states_[first]},
                       usage.data());
  }
  return total;
}

double PackedPaths::Evaluate(absl::Span<const double> prices) const {
  const std::vector<int>& priced = units_.priced_;
  const int periods = scenario_.periods();
  double total = 0;
  for (int i = 0; i < units_.size(); ++i) {
    const int unit = units_.units_[i];
    const Project& project = units_.model_.unit(unit);
    std::array<std::array<double, kLanes>, 2> values = {};
    for (int t = periods - 1; t >= 0; --t) {
      const Stage& stage = project.stage(t);
      const double* const residuals =
          units_.penalty_.Of(units_.model_, unit, t).data();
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
              decay * values[~t & 1][moves[slot * units_.states_ + x] % kLanes];
          for (int k = 0; k < priced.size(); ++k)
            value -=
                price[k] * stage.usage[a * stage.num_constraints + priced[k]];
          best = std::max(best, value);
        }
        values[t & 1][x] = best;
      }
    }
    total += values[0][project.initial_state];
  }
  return total;
}

}  // namespace wcdp
