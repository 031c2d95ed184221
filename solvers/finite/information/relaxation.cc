#include "solvers/finite/information/relaxation.h"

#include <algorithm>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"

namespace wcdp {

absl::StatusOr<std::vector<double>> Relaxation::Values(int first,
                                                       int count) const {
  // A batch takes as long as its longest scenario, so like goes with like.
  std::vector<std::pair<int, int>> order(count);
  for (int i = 0; i < count; ++i)
    order[i] = {
        batch_size_ == 1 ? 0 : -simulation_.Draw(rule_, first + i).periods(),
        i};
  std::sort(order.begin(), order.end());
  std::vector<double> values(count);
  WCDP_RETURN_IF_ERROR(TryParallelFor(
      (count + batch_size_ - 1) / batch_size_, [&](int batch) -> absl::Status {
        WCDP_RETURN_IF_ERROR(CheckOverdue());
        const auto own = absl::MakeConstSpan(order).subspan(batch * batch_size_,
                                                            batch_size_);
        std::vector<Scenario> scenarios;
        for (const auto& [length, i] : own)
          scenarios.push_back(simulation_.Draw(rule_, first + i));
        WCDP_ASSIGN_OR_RETURN(const std::vector<double> optima,
                              solve_(scenarios));
        for (int k = 0; k < own.size(); ++k)
          values[own[k].second] = start_value_ + optima[k];
        return absl::OkStatus();
      }));
  return values;
}

}  // namespace wcdp
