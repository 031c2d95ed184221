#ifndef WCDP_MODELS_COMMON_MAGNITUDES_H_
#define WCDP_MODELS_COMMON_MAGNITUDES_H_

#include <cmath>
#include <vector>

#include "absl/types/span.h"

namespace wcdp {

// The size of the ordinary numbers in a list that may also hold prohibitive
// ones, such as a cost of 1e11, and negligible ones. The ordinary sizes are the
// most distinct ones that lie within a factor of 1,024.
struct Magnitudes {
  // All three are 1 if every number is 0.
  static Magnitudes Of(std::vector<double> numbers);

  // The median and the largest of the ordinary sizes.
  double typical = 1;
  double scale = 1;
  // Of all sizes.
  double largest = 1;
};

// The greatest step of which each number is a whole multiple to within `slack`,
// by Euclid's algorithm, or 0 if there is none. Remainders of up to `tolerance`
// are taken for rounding on the way.
double CommonStep(absl::Span<const double> numbers, double tolerance,
                  double slack);

// Rounds a number of ordinary size 1 to a multiple of 2^-32. Numbers that tie
// but for rounding then tie exactly, and so do their sums, in any units.
inline double Snap(double number) {
  return std::rint(number * 0x1p32) * 0x1p-32;
}

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_MAGNITUDES_H_
