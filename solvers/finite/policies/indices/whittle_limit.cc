#include "solvers/finite/policies/indices/whittle_limit.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"

namespace wcdp {
namespace {

#ifdef __SIZEOF_FLOAT128__
using Quad = __float128;
#else
using Quad = long double;
static_assert(std::numeric_limits<Quad>::digits >= 113);
#endif

constexpr double kMostQuadStates = 1500;
// Of a product and a sum.
constexpr double kQuadWork = 30;
// Two indices that differ by this share give a limit that is right to its
// square.
constexpr double kSettled = 1e-4;

// As Advantage in whittle.cc, at a discount of 1 - `rate`.
class QuadAdvantage {
 public:
  QuadAdvantage(const Stage& stage, absl::Span<const BanditActions> pairs,
                double rate)
      : reward(pairs.size()),
        usage(pairs.size()),
        influence_(2 * pairs.size(), std::vector<Quad>(pairs.size())),
        active_(pairs.size()) {
    const Quad discount = 1 - static_cast<Quad>(rate);
    for (int x = 0; x < pairs.size(); ++x) {
      const auto [passive, active] = pairs[x];
      AddRow(stage, passive, discount, &influence_[pairs.size() + x]);
      if (active < 0) continue;
      AddRow(stage, active, discount, &influence_[x]);
      AddRow(stage, passive, -discount, &influence_[x]);
      reward[x] =
          static_cast<Quad>(stage.reward[active]) - stage.reward[passive];
      usage[x] = stage.usage[active];
    }
  }

  // Puts every state at rest.
  absl::Status Start(const Stage& stage,
                     absl::Span<const BanditActions> pairs) {
    for (int x = static_cast<int>(pairs.size()) - 1; x >= 0; --x) {
      WCDP_RETURN_IF_ERROR(CheckOverdue());
      Change(influence_.back(), x);
      influence_.pop_back();
    }
    for (int x = 0; x < pairs.size(); ++x) {
      for (int y = 0; y < pairs.size(); ++y)
        reward[x] += influence_[x][y] * stage.reward[pairs[y].passive];
    }
    return absl::OkStatus();
  }

  void Activate(int x) {
    Change(influence_[x], x);
    const Quad own_reward = reward[x], own_usage = usage[x];
    for (int y = 0; y < reward.size(); ++y) {
      reward[y] += influence_[y][x] * own_reward;
      usage[y] += influence_[y][x] * own_usage;
    }
    active_[x] = true;
  }

  std::vector<Quad> reward, usage;

 private:
  // In double precision a row's sum misses 1 by a fair part of the rate.
  static void AddRow(const Stage& stage, int action, Quad factor,
                     std::vector<Quad>* row) {
    Quad sum = 0;
    for (const Stage::Arc arc : stage.Arcs(action)) sum += arc.probability;
    for (const Stage::Arc arc : stage.Arcs(action))
      (*row)[arc.state] += factor * arc.probability / sum;
  }

  // Changes state x's transitions by those whose influence is `change`.
  void Change(const std::vector<Quad>& change, int x) {
    const Quad factor = 1 / (1 - change[x]);
    std::vector<std::pair<int, Quad>> terms;
    for (int y = 0; y < change.size(); ++y) {
      if (!active_[y] && change[y] != 0)
        terms.emplace_back(y, factor * change[y]);
    }
    for (std::vector<Quad>& row : influence_) {
      const Quad weight = row[x];
      if (weight == 0) continue;
      CountWork(kQuadWork * terms.size());
      for (const auto& [y, term] : terms) row[y] += weight * term;
    }
  }

  std::vector<std::vector<Quad>> influence_;
  // Their columns are needed no more.
  std::vector<bool> active_;
};

absl::StatusOr<WhittleIndices> IndicesAt(const Stage& stage,
                                         absl::Span<const BanditActions> pairs,
                                         SweepTolerances tiny, double rate) {
  QuadAdvantage advantage(stage, pairs, rate);
  WCDP_RETURN_IF_ERROR(advantage.Start(stage, pairs));
  // An action that only brings a later one forward uses about the rate.
  tiny.usage *= 1e3 * rate;
  return SweepPrice(advantage.reward, advantage.usage, tiny, [&](int x) {
    advantage.Activate(x);
    return absl::OkStatus();
  });
}

}  // namespace

absl::StatusOr<WhittleIndices> LimitOfWhittleIndices(
    const Stage& stage, absl::Span<const BanditActions> pairs,
    const SweepTolerances& tiny, double scale) {
  WCDP_RETURN_IF_ERROR(
      CheckSize(pairs.size(), kMostQuadStates,
                "states in a project with several recurrent classes",
                "greedy_policy, or a discount near 1"));
  std::vector<double> limit(pairs.size(), NAN);
  // A lower rate outlasts slower changes, but magnifies the data's own
  // rounding.
  constexpr double kRates[] = {0x1p-27, 0x1p-34, 0x1p-41};
  for (const double rate : kRates) {
    WCDP_ASSIGN_OR_RETURN(const WhittleIndices near,
                          IndicesAt(stage, pairs, tiny, rate));
    WCDP_ASSIGN_OR_RETURN(const WhittleIndices far,
                          IndicesAt(stage, pairs, tiny, 2 * rate));
    if (!near.indexable || !far.indexable)
      return WhittleIndices{.indexable = false};
    for (int x = 0; x < limit.size(); ++x) {
      const double one = near.index[x], other = far.index[x];
      if (!std::isnan(limit[x])) continue;
      if (std::isinf(one)) {
        limit[x] = one;
      } else if (std::abs(one - other) <=
                 kSettled * std::max(std::abs(one), scale)) {
        limit[x] = 2 * one - other;
      } else if (rate == std::end(kRates)[-1] &&
                 std::abs(one) > 1.9 * std::abs(other)) {
        limit[x] = std::copysign(HUGE_VAL, one);
      }
    }
    if (std::none_of(limit.begin(), limit.end(),
                     [](double index) { return std::isnan(index); }))
      return WhittleIndices{.index = std::move(limit)};
  }
  return absl::FailedPreconditionError(
      "the Whittle indices still move at a discount of 1 - 1e-12; use "
      "greedy_policy, or a discount");
}

}  // namespace wcdp
