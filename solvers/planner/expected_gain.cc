#include "solvers/planner/expected_gain.h"

#include <algorithm>
#include <cmath>

#include "models/common/portable_math.h"

namespace wcdp {

// The mean of the positive part of a normal variable, with Tocher's logistic
// curve for its distribution. Library functions would differ between machines
// in the last digit, and so could change the plan.
double GainOfComparing(double deficit, double error) {
  constexpr double kSlope = 1.7;
  constexpr double kFar = 30;
  if (!(kFar * error > kSlope * std::abs(deficit)))
    return std::max(-deficit, 0.0);
  return error / kSlope *
         PortableLog(1 + PortableExp(-kSlope * deficit / error));
}

double GainOfRefining(double own, double error, double best, double least_share,
                      double needed) {
  constexpr int kPoints = 16;
  double sum = 0;
  for (int i = 0; i < kPoints; ++i) {
    const double share = least_share + (1 - least_share) * (i + 0.5) / kPoints;
    sum += std::min(needed, GainOfComparing(share * own - best, share * error));
  }
  return sum / kPoints;
}

}  // namespace wcdp
