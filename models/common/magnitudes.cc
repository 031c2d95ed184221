#include "models/common/magnitudes.h"

#include <algorithm>
#include <utility>

#include "hwy/contrib/sort/vqsort.h"

namespace wcdp {

Magnitudes Magnitudes::Of(std::vector<double> numbers) {
  constexpr double kOrdinaryRange = 1024;
  std::erase(numbers, 0.0);
  if (numbers.empty()) return {};
  for (double& number : numbers) number = std::abs(number);
  hwy::Sorter()(numbers.data(), numbers.size(), hwy::SortAscending());
  const auto same = [](double a, double b) { return b - a <= 1e-12 * b; };
  const double largest = numbers.back();
  numbers.erase(std::unique(numbers.begin(), numbers.end(), same),
                numbers.end());
  size_t best_low = 0;
  size_t best_high = 0;
  for (size_t low = 0, high = 0; high < numbers.size(); ++high) {
    while (numbers[low] * kOrdinaryRange < numbers[high]) ++low;
    if (high - low > best_high - best_low) {
      best_low = low;
      best_high = high;
    }
  }
  return {numbers[(best_low + best_high) / 2], numbers[best_high], largest};
}

double CommonStep(absl::Span<const double> numbers, double tolerance,
                  double slack) {
  double largest = 0;
  for (const double number : numbers)
    largest = std::max(largest, std::abs(number));
  if (largest == 0) return 0;
  double step = largest;
  for (const double number : numbers) {
    double rest = std::abs(std::remainder(number, step));
    while (rest > tolerance)
      step = std::exchange(rest, std::abs(std::remainder(step, rest)));
    // Keeps rounding from adding up.
    step = largest / std::round(largest / step);
  }
  for (const double number : numbers) {
    if (std::abs(std::remainder(number, step)) > slack) return 0;
  }
  return step;
}

}  // namespace wcdp
