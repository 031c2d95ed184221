#include "solvers/finite/simulation/simulate.h"

#include <algorithm>
#include <memory>
#include <optional>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/referee.h"
#include "solvers/finite/core/batch_policy.h"
#include "solvers/finite/simulation/count_walk.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {
namespace {

constexpr double kPeriodWork = 100;

// A walker whose steps are taken piece by piece, with the sum along its path.
struct Rollout : PathWalker {
  Rollout(const Model& model, const Policy& policy, const Scenario& scenario)
      : PathWalker(model, policy, scenario),
        scenario(scenario),
        usage(model.num_constraints()) {
    if (scenario.counted() == nullptr) return;
    counted.emplace(*scenario.counted(), scenario.stream());
    states_ = counted->Start(scenario.streak());
  }

  // Whether its scenario goes on. A policy that remembers is taken further,
  // until the last of its rows ends.
  bool goes_on() const { return period() < scenario.periods(); }
  bool by_counts() const {
    return counted && (scenario.streak() == nullptr ||
                       !scenario.streak()->Covers(period()));
  }

  // As Act, but leaves the constraints to be checked on `usage`.
  absl::Status Choose() {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    return agent_->Act(node(), states_, absl::MakeSpan(actions_));
  }
  void Take(const int* actions) {
    std::copy_n(actions, actions_.size(), actions_.begin());
  }
  // Moves up to `count` copies from `begin` on.
  void MoveSome(int begin, int count) {
    const auto actions = absl::MakeConstSpan(actions_).subspan(begin, count);
    model_.AddUsage(node(), begin, actions, absl::MakeSpan(usage));
    if (!by_counts())
      scenario.Advance(node_, begin, actions,
                       absl::MakeSpan(states_).subspan(begin, count));
  }
  // Once all have moved. Returns whether they met the constraints.
  bool EndPeriod() {
    if (by_counts()) counted->Advance(node_, actions_, absl::MakeSpan(states_));
    const bool allowed = model_.Allows(node(), usage);
    GoTo(scenario.After(node_), usage);
    return allowed;
  }

  const Scenario& scenario;
  std::optional<CountedCopies> counted;
  // In this period, of the copies so far.
  std::vector<double> usage;
  double residual = 0;
  double work = 0;
  absl::StatusOr<double> sum = 0.0;
};

absl::Status ActTogether(const BatchPolicy& policy,
                         absl::Span<Rollout* const> rollouts) {
  if (rollouts[0]->period() == 0)
    WCDP_RETURN_IF_ERROR(
        policy.StartMany(static_cast<int>(rollouts.size()),
                         rollouts[0]->scenario.PolicyStream()));
  std::vector<Node> nodes;
  std::vector<int> states;
  for (const Rollout* rollout : rollouts) {
    nodes.push_back(rollout->node());
    states.insert(states.end(), rollout->states().begin(),
                  rollout->states().end());
  }
  std::vector<int> actions(states.size());
  WCDP_RETURN_IF_ERROR(
      policy.ChooseMany(nodes, states, absl::MakeSpan(actions)));
  for (size_t i = 0; i < rollouts.size(); ++i)
    rollouts[i]->Take(&actions[i * rollouts[i]->actions().size()]);
  return absl::OkStatus();
}

// Gives each rollout its actions, or its error.
void Act(const Policy& policy, const Limits& limits,
         absl::Span<Rollout* const> rollouts) {
  const BatchPolicy* const batch = policy.AsBatch();
  absl::Status status;
  if (batch != nullptr) status = ActTogether(*batch, rollouts);
  for (Rollout* rollout : rollouts) {
    const double before = limits.work();
    if (batch == nullptr) status = rollout->Choose();
    if (!status.ok()) rollout->sum = status;
    rollout->work += limits.work() - before;
    std::fill(rollout->usage.begin(), rollout->usage.end(), 0.0);
  }
}

absl::Status FirstError(const std::vector<absl::StatusOr<double>>& sums) {
  for (const absl::StatusOr<double>& sum : sums)
    WCDP_RETURN_IF_ERROR(sum.status());
  return absl::OkStatus();
}

// In each period, calls add_residual(begin, end, rollout) for `stride`
// copies at a time, before they move.
template <typename AddResidual>
std::vector<absl::StatusOr<double>> RollOutOnce(
    const Model& model, const Policy& policy,
    absl::Span<const Scenario> scenarios, int stride, AddResidual add_residual,
    std::vector<double>* work = nullptr) {
  const Limits limits;
  const double period_work =
      kPeriodWork +
      model.num_copies() * (kCopyWork + 2 * model.num_constraints());
  const bool keeps_rows =
      policy.AsBatch() != nullptr && policy.AsBatch()->remembers();
  std::vector<Rollout> rollouts;
  std::vector<Rollout*> running;
  rollouts.reserve(scenarios.size());
  for (const Scenario& scenario : scenarios)
    running.push_back(&rollouts.emplace_back(model, policy, scenario));
  for (int t = 0; !running.empty(); ++t) {
    CountWork(running.size() * period_work);
    Act(policy, limits, running);
    std::erase_if(running,
                  [](const Rollout* rollout) { return !rollout->sum.ok(); });
    for (int begin = 0; begin < model.num_copies(); begin += stride) {
      const int end = std::min(begin + stride, model.num_copies());
      for (Rollout* rollout : running) {
        if (rollout->goes_on()) add_residual(begin, end, rollout);
        rollout->MoveSome(begin, stride);
      }
    }
    for (Rollout* rollout : running) {
      rollout->work += period_work;
      if (rollout->goes_on())
        *rollout->sum += rollout->scenario.weight(t) * rollout->residual;
      if (!rollout->EndPeriod()) rollout->sum = BreaksAConstraint(Node(t));
    }
    const auto ended = [](const Rollout* rollout) {
      return !rollout->sum.ok() || !rollout->goes_on();
    };
    if (!keeps_rows || absl::c_all_of(running, ended))
      std::erase_if(running, ended);
  }
  std::vector<absl::StatusOr<double>> sums;
  sums.reserve(rollouts.size());
  for (const Rollout& rollout : rollouts) {
    sums.push_back(rollout.sum);
    if (work != nullptr) work->push_back(rollout.work);
  }
  return sums;
}

template <typename AddResidual>
std::vector<absl::StatusOr<double>> RollOut(
    const Model& model, const Policy& policy,
    absl::Span<const Scenario> scenarios, int stride, AddResidual add_residual,
    std::vector<double>* work = nullptr) {
  std::vector<absl::StatusOr<double>> sums =
      RollOutOnce(model, policy, scenarios, stride, add_residual, work);
  if (policy.AsBatch() == nullptr || FirstError(sums).ok()) return sums;
  const absl::Status failure =
      TraceToOnePath(FirstError(sums), static_cast<int>(sums.size()),
                     [&](int first, int count) {
                       return FirstError(RollOutOnce(
                           model, policy, scenarios.subspan(first, count),
                           stride, [](int, int, Rollout*) {}));
                     });
  absl::c_fill(sums, failure);
  return sums;
}

}  // namespace

absl::StatusOr<double> Simulate(const Model& model, const Policy& policy,
                                const SeparablePenalty& penalty,
                                const Scenario& scenario) {
  return SimulateTogether(model, policy, penalty, {&scenario, 1})[0];
}

std::vector<absl::StatusOr<double>> SimulateTogether(
    const Model& model, const Policy& policy, const SeparablePenalty& penalty,
    absl::Span<const Scenario> scenarios, std::vector<double>* work) {
  return RollOut(
      model, policy, scenarios, Scenario::kStride,
      [&](int begin, int end, Rollout* rollout) {
        double sum =
            begin == 0 ? penalty.Constant(rollout->node()) : rollout->residual;
        for (int c = begin; c < end; ++c)
          sum += penalty.Of(model, c, rollout->node())[rollout->actions()[c]];
        rollout->residual = sum;
      },
      work);
}

absl::StatusOr<double> Simulate(const Model& model, const Policy& policy,
                                AnyResidual residual,
                                const Scenario& scenario) {
  return SimulateTogether(model, policy, residual, {&scenario, 1})[0];
}

std::vector<absl::StatusOr<double>> SimulateTogether(
    const Model& model, const Policy& policy, AnyResidual residual,
    absl::Span<const Scenario> scenarios) {
  return RollOut(model, policy, scenarios, model.num_copies(),
                 [&](int /*begin*/, int /*end*/, Rollout* rollout) {
                   rollout->residual = residual(
                       rollout->node(), rollout->states(), rollout->actions());
                 });
}

absl::Status Follow(
    const Model& model, const Policy& policy,
    absl::Span<const Scenario> scenarios,
    absl::FunctionRef<void(int, Node, absl::Span<const int>)> visit) {
  return FirstError(
      RollOut(model, policy, scenarios, model.num_copies(),
              [&](int /*begin*/, int /*end*/, Rollout* rollout) {
                visit(static_cast<int>(&rollout->scenario - scenarios.data()),
                      rollout->node(), rollout->actions());
              }));
}

int MostTogether(const Model& model, const Policy& policy) {
  if (policy.AsBatch() != nullptr) return MostRows(model.num_copies());
  return FitsInCache(model) ? 1 : 32;
}

}  // namespace wcdp
