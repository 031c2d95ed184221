#include "solvers/queueing/queue_instance.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/referee.h"
#include "solvers/common/size_check.h"
#include "solvers/queueing/grouping.h"
#include "solvers/queueing/priced_relaxation.h"
#include "solvers/queueing/queue_events.h"
#include "solvers/queueing/queue_path.h"
#include "solvers/queueing/reweighted_relaxation.h"
#include "solvers/queueing/service_search.h"

namespace wcdp {
namespace {

using QueueResult = absl::StatusOr<Found<QueueSolution>>;
using ValuesOrError = absl::StatusOr<const GroupedValues*>;
using ValuesOf = ValuesOrError (*)(QueueInstance&, const QueueOptions&);

// At an effort of 1: for all rounds of regrouping, and on one scenario.
constexpr double kRegroupingWork = 2e10;
constexpr double kSearchNodes = 3e4;

ValuesOrError MyopicValues(QueueInstance& instance,
                           const QueueOptions& options) {
  return instance.InGroups(QueueInstance::kMyopic, options.work_limit);
}

ValuesOrError PapersValues(QueueInstance& instance,
                           const QueueOptions& options) {
  return instance.InGroups(options.group_size, options.work_limit);
}

ValuesOrError RegroupedValues(QueueInstance& instance,
                              const QueueOptions& options) {
  return instance.Regrouped(
      std::min(options.effort * kRegroupingWork, options.work_limit),
      options.work_limit);
}

// Residuals are never negative, so an event that a sample missed can only add
// to it.
Risk RiskOfResiduals(const GroupedValues& values, bool greedy) {
  return {.gain = values.MostResidual(greedy),
          .periods = 1 / (1 - values.model().discount),
          .ordinary = values.model().typical_cost};
}

// Fails if so many scenarios are too much, at `work` for each of their periods.
absl::StatusOr<EventSampler> ScenariosOf(const QueueInstance& instance,
                                         const QueueOptions& options,
                                         int scenarios, double work) {
  EventSampler sampler(instance.model(), instance.stream(),
                       options.tail_weight);
  WCDP_RETURN_IF_ERROR(CheckWork((30 + 4.0 * instance.model().size() + work) *
                                     sampler.periods() *
                                     options.sample.Sure(scenarios),
                                 options.work_limit, "fewer scenarios"));
  return sampler;
}

Sampler GreedySampler(const GroupedValues& values,
                      const EventSampler& sampler) {
  return [&](int i) { return FollowGreedy(values, sampler.Draw(i)); };
}

template <ValuesOf kValues>
QueueResult RunGroupBound(QueueInstance& instance,
                          const QueueOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const GroupedValues* values,
                        kValues(instance, options));
  return Outcome{SampleMean(values->bound())};
}

template <ValuesOf kValues>
QueueResult RunGreedyService(QueueInstance& instance,
                             const QueueOptions& options) {
  WCDP_ASSIGN_OR_RETURN(
      const EventSampler sampler,
      ScenariosOf(instance, options, options.sample.policy_scenarios, 0));
  WCDP_ASSIGN_OR_RETURN(const GroupedValues* values,
                        kValues(instance, options));
  WCDP_ASSIGN_OR_RETURN(
      const Outcome outcome,
      SamplePolicy(options.sample, GreedySampler(*values, sampler),
                   RiskOfResiduals(*values, /*greedy=*/true)));
  return Found<QueueSolution>(outcome, {values});
}

// The mean of a relaxation whose penalty is that of `values`. It takes `work`
// for each period.
absl::StatusOr<Outcome> SampleInner(
    const QueueInstance& instance, const QueueOptions& options,
    const GroupedValues& values, double work,
    const std::function<double(const QueueEvents&)>& inner) {
  WCDP_ASSIGN_OR_RETURN(
      const EventSampler sampler,
      ScenariosOf(instance, options, options.sample.bound_scenarios, work));
  return SampleBound(
      options.sample, [&](int i) { return inner(sampler.Draw(i)); },
      RiskOfResiduals(values, /*greedy=*/true), GreedySampler(values, sampler));
}

template <ValuesOf kValues, bool kControlled>
QueueResult RunReweighted(QueueInstance& instance,
                          const QueueOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const GroupedValues* values,
                        kValues(instance, options));
  const GroupValue& first = values->groups()[0];
  return SampleInner(
      instance, options, *values,
      kControlled ? 5.0 * first.states() * (1 + first.size()) : 0,
      [&](const QueueEvents& events) {
        return ReweightedBound(*values, events, kControlled);
      });
}

QueueResult RunPricedScenarios(QueueInstance& instance,
                               const QueueOptions& options) {
  const QueueModel& model = instance.model();
  WCDP_ASSIGN_OR_RETURN(const GroupedValues* singles,
                        instance.InGroups(1, options.work_limit));
  SearchLog log;
  const auto bound = [&](const QueueEvents& events) {
    PricedScenario inner(*singles, events);
    std::vector<double> scratch;
    const SubgradientResult best =
        Minimize(inner, inner.start(),
                 {.iterations = options.iterations,
                  .patience = options.patience,
                  .floor = singles->bound() - FollowGreedy(*singles, events),
                  .negligible = 1e-12 * std::abs(singles->bound())});
    log.Record(best.stop_reason);
    return singles->bound() - inner.Probe(best.point, &scratch).value;
  };
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleInner(instance, options, *singles,
                  3.0 * model.size() * (model.buffer + 1) * options.iterations,
                  bound));
  log.AddNote(options.iterations, &outcome);
  return outcome;
}

QueueResult RunServiceSearch(QueueInstance& instance,
                             const QueueOptions& options) {
  const int nodes = static_cast<int>(options.effort * kSearchNodes);
  WCDP_RETURN_IF_ERROR(
      CheckWork(50.0 * instance.model().size() * nodes *
                    options.sample.Sure(options.sample.bound_scenarios),
                options.work_limit, "less effort or fewer scenarios"));
  WCDP_ASSIGN_OR_RETURN(const GroupedValues* values,
                        RegroupedValues(instance, options));
  std::atomic<bool> cut_short = false;
  const auto bound = [&](const QueueEvents& events) {
    const SearchedBound found = SearchServices(*values, events, nodes);
    if (!found.exact) cut_short = true;
    return found.value;
  };
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        SampleInner(instance, options, *values, 0, bound));
  if (cut_short)
    outcome.AddNote(
        "some scenarios' searches were cut short; the bound holds, but more "
        "effort could tighten it");
  return outcome;
}

}  // namespace

absl::StatusOr<Outcome> EvaluateRows(QueueInstance& instance,
                                     const QueueOptions& options,
                                     RowPolicy& policy) {
  WCDP_ASSIGN_OR_RETURN(
      const EventSampler sampler,
      ScenariosOf(instance, options, options.sample.policy_scenarios, 0));
  WCDP_ASSIGN_OR_RETURN(const GroupedValues* control,
                        PapersValues(instance, options));
  return SamplePolicy(options.sample,
                      SampleInTurn(MostRows(instance.model().size()),
                                   [&](int first, int count) {
                                     return ServeInRows(policy, *control,
                                                        sampler, first, count);
                                   }),
                      RiskOfResiduals(*control, /*greedy=*/false));
}

template <>
const std::vector<Method<QueueInstance>>& MethodsOf<QueueInstance>() {
  const std::vector<Criterion> discounted = {Criterion::kDiscounted};
  constexpr double kByName = 0;
  static const auto* const methods = new std::vector<Method<QueueInstance>>{
      {{.name = "lagrangian",
        .role = Role::kBound,
        .criteria = discounted,
        .description = "a server for each group of classes, at a price",
        .opens = true},
       RunGroupBound<PapersValues>},
      {{"lagrangian_regrouped", Role::kBound, discounted,
        "the same, with groups as large as the effort allows"},
       RunGroupBound<RegroupedValues>},
      {{"information_search", Role::kBound, discounted,
        "the events known, and the best services searched for"},
       RunServiceSearch},
      {{"information_practical", Role::kBound, discounted,
        "the events known, and the server priced in each period"},
       RunPricedScenarios},
      {{"information_uncontrolled", Role::kBound, discounted,
        "the policy's own events known (Brown and Haugh)", kByName},
       RunReweighted<PapersValues, false>},
      {{"information_partly_controlled", Role::kBound, discounted,
        "the same, but for those of the first group", kByName},
       RunReweighted<PapersValues, true>},
      {{"information_myopic", Role::kBound, discounted,
        "information_uncontrolled for myopic_policy", kByName},
       RunReweighted<MyopicValues, false>},
      {{"regrouped_policy", Role::kPolicy, discounted,
        "greedy for the values of lagrangian_regrouped"},
       RunGreedyService<RegroupedValues>},
      {{.name = "greedy_policy",
        .role = Role::kPolicy,
        .criteria = discounted,
        .description = "greedy for the Lagrangian values",
        .opens = true},
       RunGreedyService<PapersValues>},
      {{"myopic_policy", Role::kPolicy, discounted,
        "the least expected cost in the next period", kByName},
       RunGreedyService<MyopicValues>},
  };
  return *methods;
}

absl::StatusOr<const GroupedValues*> QueueInstance::InGroups(
    int size, double work_limit) {
  if (size == kMyopic && !in_groups_.contains(size))
    in_groups_.emplace(size, UnpricedClasses(model_));
  if (const auto kept = in_groups_.find(size); kept != in_groups_.end())
    return &kept->second;
  WCDP_RETURN_IF_ERROR(CheckWork(GroupedValues::Work(model_, size, size),
                                 work_limit, "a smaller group_size"));
  const GroupedValues* singles = nullptr;
  if (size > 1) {
    WCDP_ASSIGN_OR_RETURN(singles, InGroups(1, work_limit));
  }
  WCDP_ASSIGN_OR_RETURN(
      GroupedValues values,
      size == 1 ? PriceSingleClasses(model_)
                : GroupByService(*singles, size, size, stream_.Child("trial")));
  return &in_groups_.emplace(size, std::move(values)).first->second;
}

absl::StatusOr<const GroupedValues*> QueueInstance::Regrouped(
    double work, double work_limit) {
  if (!regrouped_.contains(work)) {
    WCDP_ASSIGN_OR_RETURN(const GroupedValues* singles,
                          InGroups(1, work_limit));
    // The rest is for sampling.
    const Limits limits(SecondsLeft() / 2);
    WCDP_ASSIGN_OR_RETURN(GroupedValues values,
                          Regroup(*singles, work, stream_.Child("trial")));
    regrouped_.emplace(work, std::move(values));
  }
  return &regrouped_.at(work);
}

}  // namespace wcdp
