#ifndef WCDP_SOLVERS_COMMON_SUBGRADIENT_H_
#define WCDP_SOLVERS_COMMON_SUBGRADIENT_H_

#include <optional>
#include <vector>

#include "solvers/common/stop_reason.pb.h"

namespace wcdp {

// A convex function that need not be smooth.
class ConvexFunction {
 public:
  struct Slope {
    double value;
    // The subgradient's product with the direction; 0 at a minimum.
    double steepness;
  };

  virtual ~ConvexFunction() = default;

  // Sets `direction` to a subgradient, scaled as suits each coordinate.
  virtual Slope Probe(const std::vector<double>& point,
                      std::vector<double>* direction) = 0;

  // Moves the point to the nearest one in the domain.
  virtual void Clamp(std::vector<double>* /*point*/) const {}
};

struct SubgradientOptions {
  int iterations;
  // Stop after this many steps without improvement. Each shrinks the step,
  // which ends at patience^-1.5 of its first size.
  int patience;
  // A value that the function never falls below. It sizes the first step by
  // Polyak's rule, and the search stops on reaching it.
  std::optional<double> floor;
  // Used if there is no floor.
  double first_step;
  // A smaller gain is rounding, and must not steer the search.
  double negligible = 0;
};

struct SubgradientResult {
  // The best point seen.
  std::vector<double> point;
  StopReason stop_reason;
};

// The projected subgradient method, with momentum. Stops when time is up.
SubgradientResult Minimize(ConvexFunction& function, std::vector<double> start,
                           const SubgradientOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_SUBGRADIENT_H_
