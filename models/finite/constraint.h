#ifndef WCDP_MODELS_FINITE_CONSTRAINT_H_
#define WCDP_MODELS_FINITE_CONSTRAINT_H_

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "models/finite/problem.pb.h"

namespace wcdp {

struct Constraint {
  double budget(int period) const {
    return budgets[std::min<int>(period, budgets.size() - 1)];
  }
  bool has_ceiling() const { return sense != Problem::Constraint::AT_LEAST; }
  bool has_floor() const { return sense != Problem::Constraint::AT_MOST; }

  // The least and the most total usage allowed, which may be infinite.
  double Floor(int period) const {
    return has_floor() ? budget(period) - tolerance : -HUGE_VAL;
  }
  double Ceiling(int period) const {
    return has_ceiling() ? budget(period) + tolerance : HUGE_VAL;
  }

  // The most that multiplier * total can be for an allowed total, given a
  // multiplier of the right sign. A bound must count the tolerance too.
  double Income(int period, double multiplier) const {
    return multiplier * budget(period) + std::abs(multiplier) * tolerance;
  }

  // How far `total` usage lies outside the allowed range.
  double Violation(int period, double total) const {
    return std::max({0.0, total - Ceiling(period), Floor(period) - total});
  }

  // Whether some total from `least` to `most` is allowed.
  bool CanBeMet(int period, double least, double most) const {
    return Violation(period, std::clamp(budget(period), least, most)) == 0;
  }

  // The nearest multiplier that keeps a bound valid: at least 0 for at-most, at
  // most 0 for at-least, any for an equality.
  double ClampMultiplier(double multiplier) const {
    if (!has_floor()) return std::max(multiplier, 0.0);
    return has_ceiling() ? multiplier : std::min(multiplier, 0.0);
  }

  std::string name;
  Problem::Constraint::Sense sense = Problem::Constraint::AT_MOST;
  std::vector<double> budgets;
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
