#include "solvers/finite/knapsack/knapsack_search.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <vector>

#include "solvers/common/limits.h"
#include "solvers/finite/core/running_usage.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {
namespace {

// With more copies, no affordable number of nodes improves on the repair.
constexpr int kMostBranchedCopies = 100;
constexpr int kRepairRounds = 8;
// Operations for each constraint, in one node or in weighing one change.
constexpr double kNodeWork = 15;
constexpr double kSortWork = 100;

class Search {
 public:
  Search(const Model& model, Node node, absl::Span<const ChoiceSet> options,
         absl::Span<const double> prices, absl::Span<int> actions)
      : constraints_(model.constraints()),
        size_(model.num_constraints()),
        copies_(static_cast<int>(options.size())),
        node_(node),
        options_(options),
        prices_(prices),
        actions_(actions),
        total_(size_),
        usage_(model, copies_ > kMostBranchedCopies ? 0 : copies_) {}

  SearchResult Run(int nodes) {
    for (int c = 0; c < copies_; ++c) {
      actions_[c] = options_[c].begin;
      for (int a = options_[c].begin; a < options_[c].end; ++a) {
        if (Priced(c, a) > Priced(c, actions_[c])) actions_[c] = a;
      }
    }
    Recount();
    const std::vector<int> favourites(actions_.begin(), actions_.end());
    for (int round = 0; round < kRepairRounds && violation_ > 0; ++round)
      Change(/*repairing=*/true);
    if (violation_ == 0) Change(/*repairing=*/false);
    if (violation_ == 0) {
      best_ = 0;
      for (int c = 0; c < copies_; ++c)
        best_ += options_[c].scores[actions_[c]];
    }
    if (copies_ > kMostBranchedCopies) return {best_ > -HUGE_VAL, false};
    nodes_ = nodes;
    Branch(0, 0, Prepare(favourites));
    CountWork(kNodeWork * (1 + size_) * (nodes - nodes_));
    return {best_ > -HUGE_VAL, nodes_ >= 0};
  }

 private:
  absl::Span<const double> Usage(int c, int a) const {
    return options_[c].stage->Usage(a);
  }
  double Priced(int c, int a) const {
    return options_[c].scores[a] - Dot(prices_, Usage(c, a));
  }

  // The total violation if copy c took action a instead.
  double Violation(int c, int a) const {
    double sum = 0;
    for (int l = 0; l < size_; ++l) {
      const double total =
          total_[l] + (Usage(c, a)[l] - Usage(c, actions_[c])[l]);
      sum += constraints_[l].Violation(node_, total) / constraints_[l].scale;
    }
    return sum;
  }
  void Recount() {
    for (int l = 0; l < size_; ++l) {
      total_[l] = 0;
      for (int c = 0; c < copies_; ++c) total_[l] += Usage(c, actions_[c])[l];
    }
    violation_ = Violation(0, actions_[0]);
  }

  // What a change wins: less violation, or else score with no violation.
  double Gain(bool repairing, int c, int a) const {
    if (repairing) return violation_ - Violation(c, a);
    const double gain = options_[c].scores[a] - options_[c].scores[actions_[c]];
    return gain > 0 && Violation(c, a) == 0 ? gain : 0;
  }

  // Makes the changes that still win, by least priced loss for what they win.
  void Change(bool repairing) {
    std::vector<std::tuple<double, int, int>> changes;
    double weighed = 0;
    for (int c = 0; c < copies_; ++c) {
      weighed += options_[c].end - options_[c].begin;
      for (int a = options_[c].begin; a < options_[c].end; ++a) {
        const double gain = a == actions_[c] ? 0 : Gain(repairing, c, a);
        if (gain > 0)
          changes.emplace_back((Priced(c, actions_[c]) - Priced(c, a)) / gain,
                               c, a);
      }
    }
    CountWork(kNodeWork * (1 + size_) * weighed + kSortWork * changes.size());
    std::sort(changes.begin(), changes.end());
    for (const auto& [cost, c, a] : changes) {
      if (Gain(repairing, c, a) <= 0) continue;
      for (int l = 0; l < size_; ++l)
        total_[l] += Usage(c, a)[l] - Usage(c, actions_[c])[l];
      actions_[c] = a;
      violation_ = Violation(0, actions_[0]);
    }
    // Taking a huge usage out of a total leaves its rounding behind.
    Recount();
  }

  // Fills the tables that Branch reads, and returns the Lagrangian bound.
  double Prepare(const std::vector<int>& favourites) {
    favourites_ = trial_ = favourites;

    double bound = 0;
    for (int l = 0; l < size_; ++l)
      bound += constraints_[l].Income(node_, prices_[l]);
    for (int c = copies_ - 1; c >= 0; --c) {
      bound += Priced(c, favourites[c]);
      usage_.Allow(c, *options_[c].stage, options_[c].begin, options_[c].end);
    }
    return bound;
  }

  void Branch(int c, double score, double bound) {
    if (bound <= best_ || --nodes_ < 0 || !usage_.CanFinish(node_, c)) return;
    if (c == copies_) {
      if (score <= best_) return;
      best_ = score;
      std::copy(trial_.begin(), trial_.end(), actions_.begin());
      return;
    }
    for (int a = options_[c].begin; a < options_[c].end; ++a) {
      trial_[c] = a;
      usage_.Use(c, Usage(c, a));
      Branch(c + 1, score + options_[c].scores[a],
             bound + Priced(c, a) - Priced(c, favourites_[c]));
    }
  }

  const std::vector<Constraint>& constraints_;
  const int size_;
  const int copies_;
  const Node node_;
  const absl::Span<const ChoiceSet> options_;
  const absl::Span<const double> prices_;
  const absl::Span<int> actions_;
  // Of `actions_`.
  std::vector<double> total_;
  double violation_ = 0;
  double best_ = -HUGE_VAL;
  int nodes_ = 0;
  std::vector<int> favourites_, trial_;
  RunningUsage usage_;
};

}  // namespace

SearchResult SearchKnapsack(const Model& model, Node node,
                            absl::Span<const ChoiceSet> options,
                            absl::Span<const double> prices, int nodes,
                            absl::Span<int> actions) {
  return Search(model, node, options, prices, actions).Run(nodes);
}

double MostSearchWork(const Model& model, double options, int nodes) {
  const double node_work = kNodeWork * (1 + model.num_constraints());
  return node_work * nodes +
         (kRepairRounds + 1) * (node_work + kSortWork) * options;
}

}  // namespace wcdp
