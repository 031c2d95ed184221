#ifndef WCDP_MODELS_FINITE_CONSTRAINT_H_
#define WCDP_MODELS_FINITE_CONSTRAINT_H_

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "models/finite/node.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

struct Constraint {
  // With the node's balance, if it carries over.
  double budget(Node node) const {
    const double own = budgets[node.RowOf(budgets.size())];
    return carries_over() ? own + node.balance(balance) : own;
  }
  bool carries_over() const { return balance >= 0; }
  bool has_ceiling() const { return sense != Problem::Constraint::AT_LEAST; }
  bool has_floor() const { return sense != Problem::Constraint::AT_MOST; }

  // The least and the most total usage allowed, which may be infinite.
  double Floor(Node node) const {
    return has_floor() ? budget(node) - tolerance : -HUGE_VAL;
  }
  double Ceiling(Node node) const {
    return has_ceiling() ? budget(node) + tolerance : HUGE_VAL;
  }

  // The most that multiplier * total can be for an allowed total, given a
  // multiplier of the right sign. A bound must count the tolerance too.
  double Income(Node node, double multiplier) const {
    return multiplier * budget(node) + std::abs(multiplier) * tolerance;
  }

  // How far `total` usage lies outside the allowed range.
  double Violation(Node node, double total) const {
    return std::max({0.0, total - Ceiling(node), Floor(node) - total});
  }

  // Whether some total from `least` to `most` is allowed.
  bool CanBeMet(Node node, double least, double most) const {
    return Violation(node, std::clamp(budget(node), least, most)) == 0;
  }

  // The nearest multiplier that keeps a bound valid: at least 0 for at-most, at
  // most 0 for at-least, any for an equality.
  double ClampMultiplier(double multiplier) const {
    if (!has_floor()) return std::max(multiplier, 0.0);
    return has_ceiling() ? multiplier : std::min(multiplier, 0.0);
  }

  std::string name;
  Problem::Constraint::Sense sense = Problem::Constraint::AT_MOST;
  // By node.
  std::vector<double> budgets;
  // If it carries over, its place among a node's balances.
  int balance = -1;
  // And where what it leaves goes in the next period. That is itself, unless
  // the signal is folded in.
  struct Share {
    int constraint;
    double probability;
  };
  std::vector<Share> carried_to;
  // The largest usage by one action, in size; 1 if there is none.
  double largest = 1;
  // The size of an ordinary usage: not a prohibitive or an unreachable one.
  double scale = 1;
  // Absorbs rounding, so that 0.1 + 0.2 meets a budget of 0.3. Whole numbers
  // need none. Every method uses this one.
  double tolerance = 0;
  // False if every joint action meets the constraint.
  bool can_bind = true;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_CONSTRAINT_H_
