#include "solvers/finite/knapsack/clearing_prices.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <tuple>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {
namespace {

// Shares and rates have no unit, and smaller ones are rounding.
constexpr double kLeastShare = 1e-9;
// A few for each constraint are usual. Saved policies depend on it.
constexpr int kMostPriceSteps = 100;

class DualSimplex {
 public:
  DualSimplex(const Model& model, Node node,
              absl::Span<const ChoiceSet> options,
              absl::Span<const double> start)
      : constraints_(model.constraints()),
        size_(model.num_constraints()),
        prices_(start.begin(), start.end()),
        ties_(options.size()),
        inverse_(size_ * size_),
        direction_(size_),
        column_(size_) {
    for (int l = 0; l < size_; ++l) {
      prices_[l] = constraints_[l].ClampMultiplier(prices_[l]);
      slack_.push_back(constraints_[l].budget(node));
      basis_.push_back({kNoCopy, l});
      Row(l)[l] = 1 / constraints_[l].scale;
    }
    options_.reserve(3 * options.size());
    copies_.reserve(options.size());
    for (const ChoiceSet& choices : options) {
      const int first = static_cast<int>(options_.size());
      Copy& copy = copies_.emplace_back(
          Copy{first, first + choices.end - choices.begin, first});
      for (int a = choices.begin; a < choices.end; ++a) {
        const absl::Span<const double> usage = choices.stage->Usage(a);
        options_.push_back(
            {usage.data(), choices.scores[a] - Dot(prices_, usage), 0, a});
        if (options_.back().priced > options_[copy.favourite].priced)
          copy.favourite = first + a - choices.begin;
      }
      for (int l = 0; l < size_; ++l)
        slack_[l] -= options_[copy.favourite].usage[l];
    }
  }

  Clearing Run() && {
    int steps = 0;
    while (steps < kMostPriceSteps && Step()) ++steps;
    CountWork((steps + 1) *
              (options_.size() * (8.0 + size_) + 3.0 * size_ * size_ + 100));
    Clearing clearing{std::move(prices_)};
    clearing.favourites.reserve(copies_.size());
    for (const Copy& copy : copies_)
      clearing.favourites.push_back(options_[copy.favourite].action);
    return clearing;
  }

 private:
  struct Option {
    const double* usage;
    // Its score less the price of its usage, and how fast that falls as the
    // prices move.
    double priced, rate;
    int action;
  };
  // Its places in `options_`.
  struct Copy {
    int begin, end, favourite;
  };
  // An option that ties with its copy's favourite, or with kNoCopy a constraint
  // whose price stays where it is. Its *share* is how much of it the LP takes.
  struct Basic {
    int copy, index;
  };
  static constexpr int kNoCopy = -1;
  // After a step of this length, an option overtakes its copy's favourite.
  struct Crossing {
    bool operator>(const Crossing& other) const {
      return std::tie(length, basic.index) >
             std::tie(other.length, other.basic.index);
    }
    double length;
    Basic basic;
  };

  absl::Span<double> Row(int i) { return {&inverse_[i * size_], 1ul * size_}; }

  // Returns false if no step can improve the prices.
  bool Step() {
    const std::optional<int> leaving = ChooseLeaving();
    if (!leaving) return false;
    const double share = Dot(Row(*leaving), slack_);
    for (int l = 0; l < size_; ++l)
      direction_[l] = share < 0 ? Row(*leaving)[l] : -Row(*leaving)[l];
    if (basis_[*leaving].copy != kNoCopy) --ties_[basis_[*leaving].copy];
    const Crossing entering = Walk(std::abs(share));
    if (!std::isfinite(entering.length)) return false;
    for (Option& option : options_)
      option.priced -= entering.length * option.rate;
    for (int l = 0; l < size_; ++l) {
      prices_[l] = constraints_[l].ClampMultiplier(
          prices_[l] + entering.length * direction_[l]);
    }
    Pivot(*leaving, entering.basic);
    return true;
  }

  // The row whose share is furthest out of its range.
  std::optional<int> ChooseLeaving() {
    for (int i = 0; i < size_; ++i) column_[i] = Dot(Row(i), slack_);
    std::optional<int> leaving;
    double worst = kLeastShare;
    bool overfull = false;
    for (int i = 0; i < size_; ++i) {
      const auto [copy, index] = basis_[i];
      const double share = column_[i];
      double excess = -share, taken = 0;
      if (copy == kNoCopy) {
        const Constraint& constraint = constraints_[index];
        const bool binds =
            prices_[index] != 0 ||
            (share < 0 ? constraint.has_ceiling() : constraint.has_floor());
        excess = binds ? std::abs(share) : 0;
      } else {
        for (int j = 0; j < size_; ++j)
          taken += basis_[j].copy == copy ? column_[j] : 0;
      }
      if (!(std::max(excess, taken - 1) > worst)) continue;
      worst = std::max(excess, taken - 1);
      overfull = taken - 1 > excess;
      leaving = i;
    }
    if (overfull) SwapWithFavourite(*leaving);
    return leaving;
  }

  // The favourite's share is what its ties leave. This gives it the row.
  void SwapWithFavourite(int i) {
    const int copy = basis_[i].copy;
    for (int l = 0; l < size_; ++l) {
      double sum = 0;
      for (int j = 0; j < size_; ++j)
        sum += basis_[j].copy == copy ? Row(j)[l] : 0;
      Row(i)[l] = -sum;
    }
    const int former = copies_[copy].favourite;
    Favour(basis_[i]);
    basis_[i].index = former;
  }

  void Favour(Basic option) {
    int& favourite = copies_[option.copy].favourite;
    for (int l = 0; l < size_; ++l) {
      slack_[l] +=
          options_[favourite].usage[l] - options_[option.index].usage[l];
    }
    favourite = option.index;
  }

  Crossing NextCrossing(int c) const {
    const Option& favourite = options_[copies_[c].favourite];
    Crossing next{HUGE_VAL};
    for (int i = copies_[c].begin; i < copies_[c].end; ++i) {
      const double closing = favourite.rate - options_[i].rate;
      if (!(closing > kLeastShare)) continue;
      const double length =
          std::max(0.0, favourite.priced - options_[i].priced) / closing;
      if (length < next.length) next = {length, {c, i}};
    }
    return next;
  }

  // Goes along the direction, and changes the favourites on the way, until they
  // have made up the `excess`, a tie would break or a price would change sign.
  Crossing Walk(double excess) {
    Crossing end{HUGE_VAL};
    for (int l = 0; l < size_; ++l) {
      const Constraint& constraint = constraints_[l];
      if (std::abs(direction_[l]) * constraint.scale > kLeastShare &&
          constraint.ClampMultiplier(direction_[l]) == 0 &&
          -prices_[l] / direction_[l] < end.length)
        end = {-prices_[l] / direction_[l], {kNoCopy, l}};
    }
    for (Option& option : options_)
      option.rate = Dot(direction_, {option.usage, direction_.size()});
    ahead_.clear();
    for (int c = 0; c < copies_.size(); ++c) {
      if (const Crossing next = NextCrossing(c); next.length < end.length)
        ahead_.push_back(next);
    }
    std::ranges::make_heap(ahead_, std::greater<>());
    while (!ahead_.empty()) {
      std::ranges::pop_heap(ahead_, std::greater<>());
      const Crossing crossing = ahead_.back();
      ahead_.pop_back();
      const auto [c, option] = crossing.basic;
      excess -= options_[copies_[c].favourite].rate - options_[option].rate;
      if (excess <= kLeastShare || ties_[c] > 0) return crossing;
      Favour(crossing.basic);
      if (const Crossing next = NextCrossing(c); next.length < end.length) {
        ahead_.push_back(next);
        std::ranges::push_heap(ahead_, std::greater<>());
      }
    }
    return end;
  }

  void Pivot(int i, Basic entering) {
    const auto [copy, index] = entering;
    // The direction has served, and now holds the entering column.
    for (int l = 0; l < size_; ++l) {
      direction_[l] = copy != kNoCopy
                          ? options_[index].usage[l] -
                                options_[copies_[copy].favourite].usage[l]
                      : l == index ? constraints_[l].scale
                                   : 0;
    }
    if (copy == kNoCopy) {
      prices_[index] = 0;
    } else {
      ++ties_[copy];
    }
    for (int j = 0; j < size_; ++j) column_[j] = Dot(Row(j), direction_);
    for (double& entry : Row(i)) entry /= column_[i];
    for (int j = 0; j < size_; ++j) {
      for (int l = 0; j != i && l < size_; ++l)
        Row(j)[l] -= column_[j] * Row(i)[l];
    }
    basis_[i] = entering;
  }

  const std::vector<Constraint>& constraints_;
  const int size_;
  std::vector<double> prices_;
  std::vector<Option> options_;
  std::vector<Copy> copies_;
  // By copy, its options in the basis.
  std::vector<int> ties_;
  // By constraint, what the favourites leave of the budget.
  std::vector<double> slack_;
  std::vector<Basic> basis_;
  // Of the basis, row by row. It turns the slack into shares.
  std::vector<double> inverse_;
  std::vector<double> direction_, column_;
  // A heap.
  std::vector<Crossing> ahead_;
};

}  // namespace

Clearing FindClearingPrices(const Model& model, Node node,
                            absl::Span<const ChoiceSet> options,
                            absl::Span<const double> start) {
  return DualSimplex(model, node, options, start).Run();
}

}  // namespace wcdp
