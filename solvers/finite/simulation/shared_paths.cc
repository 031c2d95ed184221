#include "solvers/finite/simulation/shared_paths.h"

#include "solvers/common/limits.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {
// Of some hundred bytes each.
constexpr size_t kMostKnownPaths = 50'000;
}  // namespace

std::vector<absl::StatusOr<double>> SharedPaths::Sums(
    absl::Span<const Scenario> scenarios) {
  std::vector<absl::StatusOr<double>> sums(scenarios.size());
  std::vector<Scenario> fresh;
  std::vector<int> places;
  std::unique_lock<std::mutex> lock(mutex_);
  for (int i = 0; i < scenarios.size(); ++i) {
    if (const auto path = known_.find(scenarios[i].key());
        path != known_.end()) {
      sums[i] = path->second.sum;
      CountWork(path->second.work);
    } else {
      fresh.push_back(scenarios[i]);
      places.push_back(i);
    }
  }
  lock.unlock();
  std::vector<double> work;
  const auto found = SimulateTogether(model_, policy_, penalty_, fresh, &work);
  // A knapsack's search may have been cut short.
  const bool whole = !TimeIsUp();
  lock.lock();
  for (int k = 0; k < fresh.size(); ++k) {
    sums[places[k]] = found[k];
    if (whole && found[k].ok() && known_.size() < kMostKnownPaths)
      known_.emplace(fresh[k].key(), Known{*found[k], work[k]});
  }
  return sums;
}

}  // namespace wcdp
