#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_PHASES_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_PHASES_H_

#include <algorithm>
#include <vector>

#include "models/finite/model.h"

namespace wcdp {

// Runs of periods that share what is fitted. An infinite horizon is one phase.
// Over a finite one values change fastest near the end, so the last periods
// have a phase each, and earlier phases are ever longer.
class Phases {
 public:
  explicit Phases(const Model& model) {
    int end = model.horizon().value_or(1);
    for (double length = 1; end > 0; length *= kGrowth) {
      ends_.push_back(end);
      end -= static_cast<int>(length);
    }
    std::reverse(ends_.begin(), ends_.end());
  }

  int size() const { return static_cast<int>(ends_.size()); }
  int of(int period) const {
    return std::upper_bound(ends_.begin(), ends_.end() - 1, period) -
           ends_.begin();
  }
  int begin(int phase) const { return phase == 0 ? 0 : ends_[phase - 1]; }
  // Within the first `periods` periods.
  int end(int phase, int periods) const {
    return phase + 1 == size() ? periods : std::min(ends_[phase], periods);
  }

 private:
  static constexpr double kGrowth = 1.4;

  std::vector<int> ends_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_PHASES_H_
