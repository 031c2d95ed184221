#ifndef WCDP_SOLVERS_FINITE_CORE_RUNNING_USAGE_H_
#define WCDP_SOLVERS_FINITE_CORE_RUNNING_USAGE_H_

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"

namespace wcdp {

// For a search that gives some copies their actions one after another: what
// those so far have used, and whether the rest could still meet the
// constraints. A copy goes by its place in the search.
class RunningUsage {
 public:
  // Only these constraints count.
  RunningUsage(const Model& model, int copies, std::vector<int> constraints)
      : model_(model),
        constraints_(std::move(constraints)),
        size_(static_cast<int>(constraints_.size())),
        used_((copies + 1) * size_),
        least_(used_),
        most_(used_) {}
  RunningUsage(const Model& model, int copies)
      : RunningUsage(model, copies, std::vector<int>(model.num_constraints())) {
    std::iota(constraints_.begin(), constraints_.end(), 0);
  }

  // The copy may take the stage's actions from `begin` up to `end`. Call it for
  // each copy, from the last to the first.
  void Allow(int copy, const Stage& stage, int begin, int end) {
    for (int k = 0, i = copy * size_; k < size_; ++k, ++i) {
      double low = HUGE_VAL, high = -HUGE_VAL;
      for (int a = begin; a < end; ++a) {
        low = std::min(low, stage.Usage(a)[constraints_[k]]);
        high = std::max(high, stage.Usage(a)[constraints_[k]]);
      }
      least_[i] = least_[i + size_] + low;
      most_[i] = most_[i + size_] + high;
    }
  }

  // Adds to what was last given to the copies before this one.
  void Use(int copy, absl::Span<const double> usage) {
    for (int k = 0, i = copy * size_; k < size_; ++k, ++i)
      used_[i + size_] = used_[i] + usage[constraints_[k]];
  }

  // Whether each constraint could be met by the copies from this one on.
  bool CanFinish(Node node, int copy) const {
    return CanFinish(node, copy, used_.data() + copy * size_);
  }
  // The same, had those before it used these amounts.
  bool CanFinish(Node node, int copy, const double* used) const {
    for (int k = 0, i = copy * size_; k < size_; ++k, ++i) {
      if (!model_.constraints()[constraints_[k]].CanBeMet(
              node, used[k] + least_[i], used[k] + most_[i]))
        return false;
    }
    return true;
  }

 private:
  const Model& model_;
  std::vector<int> constraints_;
  int size_;
  // By copy and constraint: usage before the copy, and its range from there on.
  std::vector<double> used_, least_, most_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_RUNNING_USAGE_H_
