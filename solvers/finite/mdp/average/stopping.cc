#include "solvers/finite/mdp/average/stopping.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "boost/multiprecision/cpp_bin_float.hpp"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

using Wide =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<300>,
                                  boost::multiprecision::et_off>;

constexpr int kStop = StoppingNode::kStop;
constexpr int kMostSteps = 200;
// As a share of the range of the rewards.
constexpr double kCloseEnough = 1e-10;
// In a Wide product and sum, and in all of them.
constexpr double kWideWork = 400;
constexpr double kMostWideWork = 1e10;
// Smaller probabilities may stand for others that underflowed.
constexpr double kLeastTrusted = 1e-290;

// By node: the greatest `sign` times the reward among the stops that it can
// reach.
std::vector<double> BestInReach(const std::vector<StoppingNode>& nodes,
                                double sign) {
  std::vector<std::vector<int>> into(nodes.size());
  std::vector<std::pair<double, int>> stops;
  for (int i = 0; i < nodes.size(); ++i) {
    if (nodes[i].reward > -HUGE_VAL)
      stops.emplace_back(sign * nodes[i].reward, i);
    for (const auto& exit : nodes[i].exits) {
      for (const auto& arc : exit) into[arc.node].push_back(i);
    }
  }
  std::sort(stops.rbegin(), stops.rend());
  std::vector<double> best(nodes.size(), -HUGE_VAL);
  for (const auto& [reward, stop] : stops) {
    for (std::vector<int> open = {stop}; !open.empty();) {
      const int i = open.back();
      open.pop_back();
      if (best[i] > -HUGE_VAL) continue;
      best[i] = reward;
      open.insert(open.end(), into[i].begin(), into[i].end());
    }
  }
  return best;
}

// What the graph alone decides.
struct ReachableStops {
  explicit ReachableStops(const std::vector<StoppingNode>& nodes)
      : nodes(nodes), highest(BestInReach(nodes, 1)), places(nodes.size(), -1) {
    const std::vector<double> less_lowest = BestInReach(nodes, -1);
    least = -*std::max_element(less_lowest.begin(), less_lowest.end());
    range = *std::max_element(highest.begin(), highest.end()) - least;
    for (int i = 0; i < nodes.size(); ++i) {
      if (highest[i] == nodes[i].reward || highest[i] == -less_lowest[i])
        continue;
      places[i] = static_cast<int>(open.size());
      open.push_back(i);
    }
  }

  const std::vector<StoppingNode>& nodes;
  // By node: the best stop in reach. That is its value, unless it is open.
  const std::vector<double> highest;
  std::vector<int> open, places;
  // Of the rewards.
  double least, range;
};

// Policy iteration on the open nodes, with rewards scaled to lie from 0 to 1.
template <typename Real>
class Solver {
 public:
  Solver(const ReachableStops& stops, double operation_work)
      : stops_(stops),
        size_(static_cast<int>(stops.open.size())),
        operation_work_(operation_work),
        rounding_(std::numeric_limits<Real>::epsilon() *
                  (stops.nodes.size() + 4)) {}

  // A bonus for each move that outweighs rounding makes the best values a
  // ceiling that can be checked. It also draws the policy into the long loops
  // in which a rare gain can hide.
  absl::Status Improve(StoppingRule* rule) const {
    const Limits limits;
    WCDP_ASSIGN_OR_RETURN(const Values plain,
                          Iterate(0, limits, &rule->choices));
    std::vector<int> bold = rule->choices;
    WCDP_ASSIGN_OR_RETURN(Values ceilings, Iterate(4, limits, &bold));
    // Taking each node's choice from the better policy there beats both.
    WCDP_ASSIGN_OR_RETURN(const Values other, Evaluate(bold, 0, limits));
    for (const int i : stops_.open) {
      if (other[i] > plain[i] + rounding_) rule->choices[i] = bold[i];
    }
    WCDP_ASSIGN_OR_RETURN(const Values values,
                          Evaluate(rule->choices, 0, limits));
    const bool proven = IsCeiling(&ceilings);
    for (const int i : stops_.open) {
      rule->values[i] = Unscaled(values[i]);
      if (proven)
        rule->ceilings[i] = std::min(rule->ceilings[i], Unscaled(ceilings[i]));
    }
    return absl::OkStatus();
  }

 private:
  // By node.
  using Values = std::vector<Real>;
  using Exit = std::vector<StoppingNode::Arc>;

  Real Scaled(double reward) const {
    return (Real(reward) - stops_.least) / stops_.range;
  }
  double Unscaled(const Real& value) const {
    return static_cast<double>(value * stops_.range + stops_.least);
  }

  static Real Chance(const Exit& exit) {
    Real chance = 0;
    for (const auto& arc : exit) chance += arc.probability;
    return chance;
  }

  // `bonus` counts in units of an exit's rounding.
  Real Bonus(const Real& chance, int bonus) const {
    return bonus == 0 ? Real(0) : bonus * (rounding_ + kLeastTrusted / chance);
  }

  Real Worth(int node, int choice, int bonus, const Values& values) const {
    if (choice == kStop) return Scaled(stops_.nodes[node].reward);
    const Exit& exit = stops_.nodes[node].exits[choice];
    CountWork(operation_work_ * (3.0 + exit.size()));
    Real sum = 0;
    for (const auto& arc : exit) sum += values[arc.node] * arc.probability;
    const Real chance = Chance(exit);
    return sum / chance + Bonus(chance, bonus);
  }

  int FirstChoice(int node) const {
    return stops_.nodes[node].reward > -HUGE_VAL ? kStop : 0;
  }

  // Eliminates the nodes in turn, and subtracts nothing. A row ends with the
  // chance of leaving the open nodes, and with what is earned.
  absl::StatusOr<Values> Evaluate(const std::vector<int>& choices, int bonus,
                                  const Limits& limits) const {
    Values values;
    for (const double reward : stops_.highest) values.push_back(Scaled(reward));
    std::vector<std::vector<std::pair<int, Real>>> rows(size_);
    for (int i = 0; i < size_; ++i) {
      WCDP_RETURN_IF_ERROR(CheckOverdue());
      if (operation_work_ == kWideWork && limits.work() > kMostWideWork)
        return absl::ResourceExhaustedError("too many wide operations");
      std::vector<Real> row =
          Row(stops_.open[i], choices[stops_.open[i]], bonus, values);
      for (int k = 0; k < i; ++k) {
        if (row[k] == 0) continue;
        CountWork(operation_work_ * rows[k].size());
        for (const auto& [j, entry] : rows[k]) row[j] += row[k] * entry;
      }
      Real leaves = 0;
      for (int j = i + 1; j <= size_; ++j) leaves += row[j];
      for (int j = i + 1; j < row.size(); ++j) {
        if (row[j] != 0 || j > size_) rows[i].emplace_back(j, row[j] / leaves);
      }
      CountWork(operation_work_ * (rows[i].size() + 0.1 * size_));
    }
    for (int i = size_ - 1; i >= 0; --i) {
      Real value = rows[i].back().second;
      for (const auto& [j, entry] : rows[i]) {
        if (j < size_) value += entry * values[stops_.open[j]];
      }
      values[stops_.open[i]] = value;
    }
    return values;
  }

  std::vector<Real> Row(int node, int choice, int bonus,
                        const Values& values) const {
    std::vector<Real> row(size_ + 2, Real(0));
    Real &ends = row[size_], &earned = row[size_ + 1];
    if (choice == kStop) {
      ends = 1;
      earned = Scaled(stops_.nodes[node].reward);
      return row;
    }
    const Exit& exit = stops_.nodes[node].exits[choice];
    const Real chance = Chance(exit);
    earned = Bonus(chance, bonus);
    for (const auto& [next, probability] : exit) {
      const Real share = probability / chance;
      if (stops_.places[next] >= 0) {
        row[stops_.places[next]] += share;
      } else {
        ends += share;
        earned += share * values[next];
      }
    }
    return row;
  }

  absl::StatusOr<Values> Iterate(int bonus, const Limits& limits,
                                 std::vector<int>* choices) const {
    for (int step = 0;; ++step) {
      WCDP_ASSIGN_OR_RETURN(Values values, Evaluate(*choices, bonus, limits));
      if (step == kMostSteps) return values;
      bool changed = false;
      for (const int i : stops_.open) {
        Real best = values[i] + 2 * rounding_ * std::max<Real>(values[i], 1);
        for (int choice = FirstChoice(i);
             choice < std::ssize(stops_.nodes[i].exits); ++choice) {
          if (choice == (*choices)[i]) continue;
          if (const Real worth = Worth(i, choice, bonus, values);
              worth > best) {
            best = worth;
            (*choices)[i] = choice;
            changed = true;
          }
        }
      }
      if (!changed) return values;
    }
  }

  // Cuts the values down to the best stops in reach, and checks that no choice
  // raises their mean.
  bool IsCeiling(Values* values) const {
    std::vector<int> below;
    for (const int i : stops_.open) {
      const Real highest = Scaled(stops_.highest[i]);
      if ((*values)[i] < highest) {
        below.push_back(i);
      } else {
        (*values)[i] = highest;
      }
    }
    for (const int i : below) {
      for (int choice = FirstChoice(i);
           choice < std::ssize(stops_.nodes[i].exits); ++choice) {
        if (Worth(i, choice, 1, *values) > (*values)[i]) return false;
      }
    }
    return true;
  }

  const ReachableStops& stops_;
  const int size_;
  const double operation_work_;
  // Of one mean over the nodes.
  const Real rounding_;
};

}  // namespace

absl::StatusOr<StoppingRule> SolveStopping(
    const std::vector<StoppingNode>& nodes, std::vector<int> choices) {
  const ReachableStops stops(nodes);
  StoppingRule rule{std::move(choices), stops.highest, stops.highest};
  for (int i = 0; i < nodes.size(); ++i) {
    if (nodes[i].reward == stops.highest[i]) rule.choices[i] = kStop;
  }
  if (stops.open.empty()) return rule;
  WCDP_RETURN_IF_ERROR(Solver<double>(stops, 1).Improve(&rule));
  if (std::all_of(stops.open.begin(), stops.open.end(), [&](int i) {
        return rule.ceilings[i] - rule.values[i] <= kCloseEnough * stops.range;
      }))
    return rule;
  StoppingRule finer = rule;
  const absl::Status status = Solver<Wide>(stops, kWideWork).Improve(&finer);
  if (IsOverdue(status)) return status;
  return status.ok() ? finer : rule;
}

}  // namespace wcdp
