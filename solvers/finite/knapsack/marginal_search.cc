#include "solvers/finite/knapsack/marginal_search.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <tuple>
#include <utility>
#include <vector>

#include "solvers/common/limits.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {
namespace {

// Saved policies depend on all of these. The list of plans is halved each time
// that so many have been weighed, and the search ends after the last stage.
constexpr int kMostPlans = 128;
constexpr int kWeighedInStage = 5000;
constexpr int kStages = 6;
// Of the copies that offer the same change. The prices have settled the bulk of
// them, and the rest would crowd out all other copies.
constexpr int kMostAlike = 8;
// While tied copies are left, any plan could be mended for nothing. To favour
// those that need it least, mending is taken to cost this share of the highest
// price more.
constexpr double kCaution = 0.05;
// Scores are near 1 in size, so a smaller gain is rounding.
constexpr double kLeastPlanGain = 1e-11;

double WeighingWork(const Model& model) {
  return 12.0 + 4 * model.num_constraints();
}

class MarginalSearch {
 public:
  MarginalSearch(const Model& model, Node node,
                 absl::Span<const ChoiceSet> options, const Clearing& clearing)
      : model_(model),
        node_(node),
        options_(options),
        clearing_(clearing),
        size_(model.num_constraints()),
        shift_(size_),
        moved_(size_) {
    for (int l = 0; l < size_; ++l) {
      const Constraint& constraint = model.constraints()[l];
      const double sign = constraint.has_ceiling() ? 1 : -1;
      axes_.push_back({sign, sign * clearing.prices[l], 1 / constraint.scale,
                       constraint.tolerance,
                       constraint.has_ceiling() && constraint.has_floor()});
    }
  }

  SearchResult Run(absl::Span<int> actions) {
    const std::vector<double> totals = Totals(clearing_.favourites);
    for (int l = 0; l < size_; ++l) {
      plans_.rooms.push_back(
          axes_[l].sign * (model_.constraints()[l].budget(node_) - totals[l]));
    }
    plans_.plans.push_back({});
    if (Fits(plans_.rooms.data())) best_ = plans_.plans[0];
    // No choice gains more than the worth of what the favourites leave.
    for (int l = 0; l < size_; ++l)
      ceiling_ += axes_[l].price * plans_.rooms[l];

    std::vector<Margin> margins = Margins();
    std::ranges::make_heap(margins, std::greater<>());
    std::map<std::pair<double, double>, int> alike;
    double sifted_at = -HUGE_VAL;
    while (!margins.empty() && !plans_.plans.empty()) {
      if (best_.gain > sifted_at) {
        sifted_at = best_.gain;
        std::erase_if(margins, [&](const Margin& margin) {
          return !CouldWin(ceiling_ - margin.loss);
        });
        std::ranges::make_heap(margins, std::greater<>());
        continue;
      }
      if (weighed_ >= kStages * kWeighedInStage) {
        proven_ = false;
        break;
      }
      std::ranges::pop_heap(margins, std::greater<>());
      const Margin margin = margins.back();
      margins.pop_back();
      // Not infinite, since a room of 0 is multiplied by it.
      rate_ = margins.empty() ? 1e100 : margins.front().rate;
      if (++alike[{margin.loss, margin.mark}] <= kMostAlike) {
        Extend(margin.copy);
      } else {
        proven_ = false;
      }
    }
    CountWork(weighed_ * WeighingWork(model_));
    if (best_.gain == -HUGE_VAL) return {false, proven_};

    std::ranges::copy(clearing_.favourites, actions.begin());
    for (int i = best_.last; i >= 0; i = changes_[i].before)
      actions[changes_[i].copy] = changes_[i].action;
    // Taking a huge usage out of a total leaves its rounding behind.
    const bool fits = model_.Allows(node_, Totals(actions));
    return {fits, fits && proven_};
  }

 private:
  // A constraint, turned so that its *room* must not be negative.
  struct Axis {
    double sign, price;
    // Of one unit, in ordinary usages.
    double size;
    double tolerance;
    bool exact;
  };
  // What a copy loses at least by any change, at the prices; and that for each
  // ordinary usage that it moves.
  struct Margin {
    bool operator>(const Margin& other) const {
      return std::tie(rate, copy) > std::tie(other.rate, other.copy);
    }
    double rate, loss;
    int copy;
    // Tells its cheapest change from one of another usage.
    double mark = 0;
  };
  struct Change {
    int copy, action;
    // The plan's change before it, or -1.
    int before;
  };
  struct Plan {
    // Its score over the favourites'.
    double gain = 0;
    // In `changes_`.
    int last = -1;
  };
  // In falling order of room, constraint by constraint.
  struct Plans {
    std::vector<Plan> plans;
    std::vector<double> rooms;
  };

  std::vector<double> Totals(absl::Span<const int> actions) const {
    std::vector<double> totals(size_);
    for (int c = 0; c < options_.size(); ++c) {
      for (int l = 0; l < size_; ++l)
        totals[l] += options_[c].stage->Usage(actions[c])[l];
    }
    return totals;
  }
  bool Fits(int l, double room) const {
    return (axes_[l].exact ? std::abs(room) : -room) <= axes_[l].tolerance;
  }
  bool Fits(const double* rooms) const {
    for (int l = 0; l < size_; ++l) {
      if (!Fits(l, rooms[l])) return false;
    }
    return true;
  }
  bool CouldWin(double hope) const {
    return hope > best_.gain + kLeastPlanGain;
  }

  // Sets `shift_` to the room that an action takes beyond its copy's favourite,
  // and returns the score that it gains.
  double Compare(int c, int a) {
    const ChoiceSet& copy = options_[c];
    const int favourite = clearing_.favourites[c];
    for (int l = 0; l < size_; ++l) {
      shift_[l] = axes_[l].sign *
                  (copy.stage->Usage(a)[l] - copy.stage->Usage(favourite)[l]);
    }
    return copy.scores[a] - copy.scores[favourite];
  }
  double PricedLoss(double gain) const {
    double loss = -gain;
    for (int l = 0; l < size_; ++l) loss += axes_[l].price * shift_[l];
    return std::max(loss, 0.0);
  }

  std::vector<Margin> Margins() {
    std::vector<Margin> margins;
    margins.reserve(options_.size());
    int weighed = 0;
    for (int c = 0; c < options_.size(); ++c) {
      Margin margin{HUGE_VAL, HUGE_VAL, c};
      for (int a = options_[c].begin; a < options_[c].end; ++a) {
        if (a == clearing_.favourites[c]) continue;
        const double loss = PricedLoss(Compare(c, a));
        double moved = 0, mark = 0;
        for (int l = 0; l < size_; ++l) {
          moved += axes_[l].size * std::abs(shift_[l]);
          mark = std::numbers::phi * mark + axes_[l].size * shift_[l];
        }
        if (moved == 0) continue;
        if (loss < margin.loss) margin.mark = mark;
        margin.loss = std::min(margin.loss, loss);
        margin.rate = std::min(margin.rate, loss / moved);
      }
      if (margin.loss < HUGE_VAL) margins.push_back(margin);
      weighed += options_[c].end - options_[c].begin;
    }
    CountWork(weighed * WeighingWork(model_));
    return margins;
  }

  // The most that a plan's gain could become. Later copies can use up room, or
  // give it back, only at a loss of `rate`.
  double Hope(double gain, const double* rooms, double rate) const {
    for (int l = 0; l < size_; ++l) {
      const double settled =
          axes_[l].price * rooms[l] - rate * axes_[l].size * std::abs(rooms[l]);
      gain += Fits(l, rooms[l]) ? std::max(settled, 0.0) : settled;
    }
    return gain;
  }

  // Adds a plan at the end, unless it is of no use.
  bool Keep(Plan plan, const double* rooms, Plans* kept) {
    ++weighed_;
    if (!CouldWin(Hope(plan.gain, rooms, rate_))) return false;
    if (!kept->plans.empty() && kept->plans.back().gain >= plan.gain) {
      const double* const before = &kept->rooms.back() + 1 - size_;
      int l = 0;
      while (l < size_ &&
             (axes_[l].exact ? before[l] == rooms[l] : before[l] >= rooms[l]))
        ++l;
      if (l == size_) return false;
    }
    kept->plans.push_back(plan);
    for (int l = 0; l < size_; ++l) kept->rooms.push_back(rooms[l]);
    return true;
  }

  // Lets each plan change this copy too.
  void Extend(int c) {
    bool extended = false;
    for (int a = options_[c].begin; a < options_[c].end; ++a) {
      const double gain = Compare(c, a);
      if (a == clearing_.favourites[c] ||
          !CouldWin(ceiling_ - PricedLoss(gain)))
        continue;
      Merge(extended ? merged_ : plans_, {c, a}, gain, &spare_);
      std::swap(merged_, spare_);
      extended = true;
    }
    if (extended) std::swap(plans_, merged_);
    const int most =
        kMostPlans >> std::min(weighed_ / kWeighedInStage, kStages);
    if (plans_.plans.size() > most) KeepMostPromising(most);
  }

  // Of `others`, and each of `plans_` with the change of `shift_` made.
  void Merge(const Plans& others, Change change, double gain, Plans* merged) {
    merged->plans.clear();
    merged->rooms.clear();
    int j = 0;
    const auto other = [&] { return &others.rooms[j * size_]; };
    for (int i = 0; i < plans_.plans.size(); ++i) {
      for (int l = 0; l < size_; ++l)
        moved_[l] = plans_.rooms[i * size_ + l] - shift_[l];
      const Plan plan{plans_.plans[i].gain + gain,
                      static_cast<int>(changes_.size())};
      for (; j < others.plans.size(); ++j) {
        int l = 0;
        while (l < size_ && other()[l] == moved_[l]) ++l;
        if (l < size_ ? other()[l] < moved_[l]
                      : others.plans[j].gain < plan.gain)
          break;
        Keep(others.plans[j], other(), merged);
      }
      if (!Keep(plan, moved_.data(), merged)) continue;
      change.before = plans_.plans[i].last;
      changes_.push_back(change);
      if (CouldWin(plan.gain) && Fits(moved_.data())) best_ = plan;
    }
    for (; j < others.plans.size(); ++j) Keep(others.plans[j], other(), merged);
  }

  void KeepMostPromising(int most) {
    proven_ = false;
    double highest = 0;
    for (const Axis& axis : axes_)
      highest = std::max(highest, std::abs(axis.price) / axis.size);
    std::vector<std::pair<double, int>> ranks(plans_.plans.size());
    for (int i = 0; i < ranks.size(); ++i) {
      ranks[i] = {-Hope(plans_.plans[i].gain, &plans_.rooms[i * size_],
                        rate_ + kCaution * highest),
                  i};
    }
    std::vector<std::pair<double, int>> order = ranks;
    std::ranges::nth_element(order, order.begin() + most);
    int kept = 0;
    for (int i = 0; i < ranks.size(); ++i) {
      if (ranks[i] >= order[most]) continue;
      plans_.plans[kept] = plans_.plans[i];
      for (int l = 0; l < size_; ++l)
        plans_.rooms[kept * size_ + l] = plans_.rooms[i * size_ + l];
      ++kept;
    }
    plans_.plans.resize(kept);
    plans_.rooms.resize(kept * size_);
  }

  const Model& model_;
  const Node node_;
  const absl::Span<const ChoiceSet> options_;
  const Clearing& clearing_;
  const int size_;
  std::vector<Axis> axes_;
  double ceiling_ = 0;
  // The least of the copies that are still to come.
  double rate_ = 0;
  Plans plans_, merged_, spare_;
  std::vector<Change> changes_;
  // Of the feasible plans.
  Plan best_{.gain = -HUGE_VAL};
  std::vector<double> shift_, moved_;
  int weighed_ = 0;
  bool proven_ = true;
};

}  // namespace

SearchResult SearchMargin(const Model& model, Node node,
                          absl::Span<const ChoiceSet> options,
                          const Clearing& clearing, absl::Span<int> actions) {
  return MarginalSearch(model, node, options, clearing).Run(actions);
}

double MostMarginWork(const Model& model, double options) {
  return (options + kStages * kWeighedInStage) * WeighingWork(model);
}

}  // namespace wcdp
