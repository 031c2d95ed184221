#include "solvers/finite/information/penalty/coupling_choices.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "solvers/finite/lagrangian/lagrangian_index.h"

namespace wcdp {
namespace {

enum class SortBy { kIndex, kValue, kLoad };

constexpr std::array<std::pair<Coupling::Kind, SortBy>, kCouplingChoices>
    kChoices = {{{Coupling::Kind::kSameState, SortBy::kIndex},
                 {Coupling::Kind::kQuantile, SortBy::kValue},
                 {Coupling::Kind::kSameState, SortBy::kLoad},
                 {Coupling::Kind::kQuantile, SortBy::kIndex},
                 {Coupling::Kind::kSameState, SortBy::kValue},
                 {Coupling::Kind::kQuantile, SortBy::kLoad}}};

std::vector<int> RanksOf(const std::vector<double>& keys) {
  std::vector<int> order(keys.size()), ranks(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int x, int y) { return keys[x] < keys[y]; });
  for (int i = 0; i < order.size(); ++i) ranks[order[i]] = i;
  return ranks;
}

}  // namespace

Coupling MakeCoupling(const Model& model, const SeparablePenalty& lagrangian,
                      const FittedValue& fitted, int choice) {
  const SortBy sort_by = kChoices[choice].second;
  return {model, kChoices[choice].first, [&](int n, int stage) {
            if (sort_by == SortBy::kIndex)
              return RankNextStates(model, lagrangian, n, stage);
            const Project& project = model.projects()[n];
            // A single stage serves all periods.
            const int period = project.stages.size() == 1
                                   ? model.horizon().value_or(0) / 2
                                   : stage + 1;
            if (sort_by == SortBy::kValue)
              return RanksOf(fitted.lagrangian.values[n][period]);
            const Congestion::Phase& phase = fitted.congestion.in(period);
            std::vector<double> loads(project.num_states());
            for (int x = 0; phase.factors() > 0 && x < loads.size(); ++x)
              loads[x] = phase.Loads(n, x)[0];
            return RanksOf(loads);
          }};
}

}  // namespace wcdp
