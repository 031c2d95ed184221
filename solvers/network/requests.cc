#include "solvers/network/requests.h"

#include <algorithm>
#include <numeric>

namespace wcdp {

RequestSampler::RequestSampler(const NetworkModel& model,
                               const RandomStream& stream)
    : stream_(stream), cumulative_(model.probabilities) {
  for (std::vector<double>& row : cumulative_)
    std::partial_sum(row.begin(), row.end(), row.begin());
}

std::vector<int> RequestSampler::Draw(int scenario) const {
  std::vector<int> requests(cumulative_.size());
  for (int t = 0; t < requests.size(); ++t) {
    const std::vector<double>& row = cumulative_[t];
    const auto found =
        std::upper_bound(row.begin(), row.end(), stream_.Uniform(scenario, t));
    requests[t] =
        found == row.end() ? kNoRequest : static_cast<int>(found - row.begin());
  }
  return requests;
}

}  // namespace wcdp
