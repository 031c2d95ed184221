#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_SEARCH_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_SEARCH_H_

#include <cstdint>
#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/information/inner/by_state/packed_paths.h"

namespace wcdp {

// Sums the packed copies' best paths at one set of prices after another, and
// skips the copies whose best path cannot have changed.
//
// A *box* is the prices within some radius of a centre. A copy is *settled* in
// it if one path is best throughout, and its value is then linear in the
// prices. As the search's steps shrink, the copies still unsettled are screened
// in a smaller box. A box is dropped when the prices leave it.
class PathSearch {
 public:
  explicit PathSearch(PackedPaths* paths);

  // The sum of the best path values in single precision, which is good only for
  // searching. Adds the paths' usage to `usage`. Both spans go by period and
  // priced constraint. Does not allocate.
  double Sum(absl::Span<const double> prices, absl::Span<double> usage);

  // How many best paths have been computed.
  int64_t solved() const { return solved_; }

 private:
  double RewardScale() const { return paths_.copies().model().reward_scale(); }

  struct Box {
    std::vector<double> center;
    double radius;
    std::vector<int> unsettled;
    // Of the copies settled here or in an earlier box: their paths' value if
    // all prices were 0, and their usage.
    double free_value = 0;
    std::vector<double> usage;
  };

  // The greatest difference in price, for a constraint's largest usage.
  double Distance(absl::Span<const double> a, absl::Span<const double> b) const;
  // The weighted sum over the periods of prices . usage.
  double Cost(absl::Span<const double> prices,
              absl::Span<const double> usage) const;

  // Both return the value of the copies left unsettled, and add their usage.
  double SolveUnsettled(absl::Span<double> usage);
  double OpenBox(absl::Span<const double> prices, double radius,
                 absl::Span<double> usage);

  PackedPaths& paths_;
  // By priced constraint.
  std::vector<double> scales_;
  // The first holds all prices and settles nothing. Those up to `top_` are
  // open.
  std::vector<Box> boxes_;
  int top_ = 0;
  std::vector<double> last_prices_;
  int64_t solved_ = 0;
  // Scratch for the kernel.
  std::vector<float> radii_, path_usage_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_SEARCH_H_
