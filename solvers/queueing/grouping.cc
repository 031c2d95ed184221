#include "solvers/queueing/grouping.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/queueing/queue_events.h"
#include "solvers/queueing/queue_path.h"

namespace wcdp {
namespace {

// Each takes 32 bytes.
constexpr double kMostGroupStates = 2e7;

std::vector<int> AllClasses(const QueueModel& model) {
  std::vector<int> order(model.size());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

double GroupStates(const QueueModel& model, int first_size, int size) {
  const int first = std::min(first_size, model.size()),
            rest = model.size() - first;
  return std::pow(model.buffer + 1, first) +
         std::ceil(1.0 * rest / size) *
             std::pow(model.buffer + 1, std::min(size, rest));
}

std::vector<int> OrderByService(const GroupedValues& values,
                                const RandomStream& trial) {
  constexpr int kTrialScenarios = 200;
  const EventSampler sampler(values.model(), trial, /*tail_weight=*/0.1);
  std::vector<double> service(values.model().size());
  for (int i = 0; i < kTrialScenarios && !TimeIsUp(); ++i) {
    FollowGreedy(
        values, sampler.Draw(i),
        [&](const QueueEvent& event, const GroupedValues::State&, int served) {
          if (served != kNoClass) service[served] += event.weight;
        });
  }
  std::vector<int> order = AllClasses(values.model());
  absl::c_stable_sort(
      order, [&](int one, int other) { return service[one] > service[other]; });
  return order;
}

}  // namespace

GroupedValues UnpricedClasses(const QueueModel& model) {
  return {model, AllClasses(model), 1, 1};
}

absl::StatusOr<GroupedValues> PriceSingleClasses(const QueueModel& model) {
  // The most that serving a customer can save in a period of service. The
  // second dearest class sets the range, since one alone never asks too much of
  // the server.
  std::vector<double> savings = {0};
  for (const QueueModel::Class& one : model.classes)
    savings.push_back(one.service_rate *
                      (one.Cost(model.buffer) - one.Cost(model.buffer - 1)) /
                      (1 - model.discount));
  absl::c_sort(savings);
  GroupedValues values = UnpricedClasses(model);
  WCDP_RETURN_IF_ERROR(values.OptimizePrice(savings[savings.size() - 2]));
  return values;
}

absl::StatusOr<GroupedValues> GroupByService(const GroupedValues& earlier,
                                             int first_size, int size,
                                             const RandomStream& trial) {
  // Larger groups ask less of the server, so the price seldom rises at all.
  constexpr double kMostRise = 1.5;
  const QueueModel& model = earlier.model();
  WCDP_RETURN_IF_ERROR(CheckSize(GroupStates(model, first_size, size),
                                 kMostGroupStates, "states of groups",
                                 "a smaller group_size"));
  GroupedValues values(model, OrderByService(earlier, trial), first_size, size);
  WCDP_RETURN_IF_ERROR(values.OptimizePrice(kMostRise * earlier.price()));
  return values;
}

absl::StatusOr<GroupedValues> Regroup(const GroupedValues& singles, double work,
                                      const RandomStream& trial) {
  const QueueModel& model = singles.model();
  GroupedValues best = singles;
  for (int size = 2; size <= model.size(); ++size) {
    work -= GroupedValues::Work(model, size, size - 1);
    if (work < 0 || GroupStates(model, size, size - 1) > kMostGroupStates)
      break;
    absl::StatusOr<GroupedValues> next =
        GroupByService(best, size, size - 1, trial);
    if (absl::IsDeadlineExceeded(next.status())) break;
    WCDP_RETURN_IF_ERROR(next.status());
    if (next->bound() > best.bound()) best = *std::move(next);
  }
  return best;
}

}  // namespace wcdp
