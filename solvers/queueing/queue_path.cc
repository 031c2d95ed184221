#include "solvers/queueing/queue_path.h"

#include <numeric>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/referee.h"

namespace wcdp {
namespace {

absl::StatusOr<int> ServedClass(int period, absl::Span<const int> lengths,
                                const int* actions) {
  int served = kNoClass;
  for (int number = 0; number < lengths.size(); ++number) {
    if (actions[number] == 0) continue;
    if (actions[number] != 1)
      return BadInput("in period ", period, " the policy gives class ", number,
                      " action ", actions[number], "; it must be 0 or 1");
    if (served != kNoClass)
      return BadInput("the policy breaks a constraint in period ", period,
                      ": it serves classes ", served, " and ", number,
                      ", and there is one server");
    if (lengths[number] == 0)
      return BadInput("in period ", period, " the policy serves class ", number,
                      ", which is empty");
    served = number;
  }
  return served;
}

}  // namespace

bool QueuePath::Step(const QueueEvent& event, int served) {
  const bool idle = served == kNoClass;
  cost_ += event.weight * (values_->IdleResidual(state_) -
                           (idle ? 0 : values_->Gain(state_, served)));
  if (event.arrival != kNoClass) {
    values_->Arrive(event.arrival, &state_);
    return true;
  }
  if (idle || !event.Completes(values_->model().classes[served].service_rate))
    return false;
  values_->Depart(served, &state_);
  return true;
}

double FollowGreedy(
    const GroupedValues& values, const QueueEvents& events,
    absl::FunctionRef<void(const QueueEvent&, const GroupedValues::State&,
                           int served)>
        visit) {
  CountWork(4.0 * values.model().size() * std::ssize(events));
  QueuePath path(values);
  int served = kNoClass;
  for (const QueueEvent& event : events) {
    visit(event, path.state(), served);
    if (path.Step(event, served)) served = values.BestClass(path.state());
  }
  return path.cost();
}

absl::StatusOr<std::vector<double>> ServeInRows(RowPolicy& policy,
                                                const GroupedValues& control,
                                                const EventSampler& sampler,
                                                int first, int count) {
  WCDP_RETURN_IF_ERROR(StartRows(policy, count, sampler.PolicyStream(first)));
  const size_t width = control.model().size();
  std::vector<QueuePath> paths(count, QueuePath(control));
  std::vector<double> weights(count, 1);
  // The path in each row.
  std::vector<int> followed(count);
  std::iota(followed.begin(), followed.end(), 0);
  std::vector<int> lengths, actions;
  for (int t = 0;; ++t) {
    const auto ended = [&](int path) { return weights[path] == 0; };
    if (absl::c_all_of(followed, ended)) break;
    if (!policy.remembers()) std::erase_if(followed, ended);
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    lengths.clear();
    for (const int path : followed) {
      for (int number = 0; number < width; ++number)
        lengths.push_back(control.Length(paths[path].state(), number));
    }
    CountWork(10.0 * std::ssize(lengths));
    actions.resize(lengths.size());
    const Rows<int> rows{t, static_cast<int>(followed.size()), lengths};
    WCDP_RETURN_IF_ERROR(AskRows(policy, rows, absl::MakeSpan(actions)));
    for (int row = 0; row < rows.paths; ++row) {
      const int path = followed[row];
      if (ended(path)) continue;
      const absl::StatusOr<int> served = ServedClass(
          t, rows.states.subspan(row * width, width), &actions[row * width]);
      if (!served.ok()) return OnRow(served.status(), rows, row);
      paths[path].Step(sampler.At(first + path, t, weights[path]), *served);
      weights[path] = sampler.NextWeight(first + path, t, weights[path]);
    }
  }
  std::vector<double> costs(count);
  for (int i = 0; i < count; ++i) costs[i] = paths[i].cost();
  return costs;
}

}  // namespace wcdp
