#include "solvers/finite/knapsack/knapsack_search.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <vector>

#include "solvers/common/limits.h"
#include "solvers/finite/separable_value.h"

namespace wcdp {
namespace {

// With more units, no affordable number of nodes improves on the repair.
constexpr int kMostBranchedUnits = 100;
constexpr int kRepairRounds = 8;
// Operations for each constraint, in one node or in weighing one change.
constexpr double kNodeWork = 15;

class Search {
 public:
  Search(const Model& model, int period, absl::Span<const Options> options,
         absl::Span<const double> prices, absl::Span<int> actions)
      : constraints_(model.constraints()),
        size_(model.num_constraints()),
        units_(static_cast<int>(options.size())),
        period_(period),
        options_(options),
        prices_(prices),
        actions_(actions),
        total_(size_) {}

  SearchResult Run(int nodes) {
    for (int u = 0; u < units_; ++u) {
      actions_[u] = options_[u].begin;
      for (int a = options_[u].begin; a < options_[u].end; ++a) {
        if (Priced(u, a) > Priced(u, actions_[u])) actions_[u] = a;
      }
    }
    Recount();
    const std::vector<int> favourites(actions_.begin(), actions_.end());
    for (int round = 0; round < kRepairRounds && violation_ > 0; ++round)
      Change(/*repairing=*/true);
    if (violation_ == 0) Change(/*repairing=*/false);
    if (violation_ == 0) {
      best_ = 0;
      for (int u = 0; u < units_; ++u) best_ += options_[u].scores[actions_[u]];
    }
    if (units_ > kMostBranchedUnits) return {best_ > -HUGE_VAL, false};
    nodes_ = nodes;
    Branch(0, 0, Prepare(favourites));
    CountWork(kNodeWork * (1 + size_) * (nodes - nodes_));
    return {best_ > -HUGE_VAL, nodes_ >= 0};
  }

 private:
  absl::Span<const double> Usage(int u, int a) const {
    return options_[u].stage->Usage(a);
  }
  double Priced(int u, int a) const {
    return options_[u].scores[a] - Dot(prices_, Usage(u, a));
  }

  // The total violation if unit u took action a instead.
  double Violation(int u, int a) const {
    double sum = 0;
    for (int l = 0; l < size_; ++l) {
      const double total =
          total_[l] + (Usage(u, a)[l] - Usage(u, actions_[u])[l]);
      sum += constraints_[l].Violation(period_, total) / constraints_[l].scale;
    }
    return sum;
  }
  void Recount() {
    for (int l = 0; l < size_; ++l) {
      total_[l] = 0;
      for (int u = 0; u < units_; ++u) total_[l] += Usage(u, actions_[u])[l];
    }
    violation_ = Violation(0, actions_[0]);
  }

  // What a change wins: less violation, or else score with no violation.
  double Gain(bool repairing, int u, int a) const {
    if (repairing) return violation_ - Violation(u, a);
    const double gain = options_[u].scores[a] - options_[u].scores[actions_[u]];
    return gain > 0 && Violation(u, a) == 0 ? gain : 0;
  }

  // Makes the changes that still win, by least priced loss for what they win.
  void Change(bool repairing) {
    std::vector<std::tuple<double, int, int>> changes;
    double weighed = 0;
    for (int u = 0; u < units_; ++u) {
      weighed += options_[u].end - options_[u].begin;
      for (int a = options_[u].begin; a < options_[u].end; ++a) {
        const double gain = a == actions_[u] ? 0 : Gain(repairing, u, a);
        if (gain > 0)
          changes.emplace_back((Priced(u, actions_[u]) - Priced(u, a)) / gain,
                               u, a);
      }
    }
    CountWork(kNodeWork * (1 + size_) * weighed + 100.0 * changes.size());
    std::sort(changes.begin(), changes.end());
    for (const auto& [cost, u, a] : changes) {
      if (Gain(repairing, u, a) <= 0) continue;
      for (int l = 0; l < size_; ++l)
        total_[l] += Usage(u, a)[l] - Usage(u, actions_[u])[l];
      actions_[u] = a;
      violation_ = Violation(0, actions_[0]);
    }
    // Taking a huge usage out of a total leaves its rounding behind.
    Recount();
  }

  // Fills the tables that Branch reads, and returns the Lagrangian bound.
  double Prepare(const std::vector<int>& favourites) {
    favourites_ = trial_ = favourites;
    used_.assign((units_ + 1) * size_, 0);
    least_ = most_ = used_;
    double bound = 0;
    for (int l = 0; l < size_; ++l)
      bound += constraints_[l].Income(period_, prices_[l]);
    for (int u = units_ - 1; u >= 0; --u) {
      bound += Priced(u, favourites[u]);
      for (int l = 0; l < size_; ++l) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (int a = options_[u].begin; a < options_[u].end; ++a) {
          low = std::min(low, Usage(u, a)[l]);
          high = std::max(high, Usage(u, a)[l]);
        }
        least_[u * size_ + l] = least_[(u + 1) * size_ + l] + low;
        most_[u * size_ + l] = most_[(u + 1) * size_ + l] + high;
      }
    }
    return bound;
  }

  void Branch(int u, double score, double bound) {
    if (bound <= best_ || --nodes_ < 0) return;
    for (int i = u * size_, l = 0; l < size_; ++i, ++l) {
      if (!constraints_[l].CanBeMet(period_, used_[i] + least_[i],
                                    used_[i] + most_[i]))
        return;
    }
    if (u == units_) {
      if (score <= best_) return;
      best_ = score;
      std::copy(trial_.begin(), trial_.end(), actions_.begin());
      return;
    }
    for (int a = options_[u].begin; a < options_[u].end; ++a) {
      trial_[u] = a;
      for (int l = 0; l < size_; ++l)
        used_[(u + 1) * size_ + l] = used_[u * size_ + l] + Usage(u, a)[l];
      Branch(u + 1, score + options_[u].scores[a],
             bound + Priced(u, a) - Priced(u, favourites_[u]));
    }
  }

  const std::vector<Constraint>& constraints_;
  const int size_;
  const int units_;
  const int period_;
  const absl::Span<const Options> options_;
  const absl::Span<const double> prices_;
  const absl::Span<int> actions_;
  // Of `actions_`.
  std::vector<double> total_;
  double violation_ = 0;
  double best_ = -HUGE_VAL;
  int nodes_ = 0;
  std::vector<int> favourites_, trial_;
  // By unit and constraint: usage before the unit, and its range from there on.
  std::vector<double> used_, least_, most_;
};

}  // namespace

SearchResult SearchKnapsack(const Model& model, int period,
                            absl::Span<const Options> options,
                            absl::Span<const double> prices, int nodes,
                            absl::Span<int> actions) {
  return Search(model, period, options, prices, actions).Run(nodes);
}

}  // namespace wcdp
