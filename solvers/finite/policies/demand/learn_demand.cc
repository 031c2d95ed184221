#include "solvers/finite/policies/demand/learn_demand.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/policies/demand/backward_pass.h"
#include "solvers/finite/policies/demand/market.h"

namespace wcdp {
namespace {

// At an effort of 1: the paths of one round, and the most that all rounds may
// cost.
constexpr int kRounds = 3;
constexpr double kPaths = 400;
constexpr double kMostWork = 5e9;
// A regression on kLoads numbers needs some more paths than that.
constexpr double kFewestPaths = 32;
// Of an infinite horizon: the most periods with a value of their own, and the
// most after those.
constexpr double kMostPeriods = 60;
// In the paths of one round, and in the value.
constexpr double kMostNumbers = 1e8;

// The whole's value W = H + the offsets + half of the slopes times the demand.
// Each pair of copies shows in the slopes of both, hence the half.
class WholeValue {
 public:
  WholeValue(const Model& model, const SeparablePenalty& penalty,
             std::shared_ptr<const DemandValue> value)
      : model_(model), penalty_(penalty), value_(std::move(value)) {}

  double AtStart() const {
    double mean = 0;
    for (const auto [node, chance] : model_.signal().Starts()) {
      Moments sum(value_->in(0));
      sum.demand -= sum.period.centres[node.signal()];
      for (int c = 0; c < model_.num_copies(); ++c)
        sum.Add(model_.project_of(c), model_.copy(c).Starts());
      mean += chance * sum.Mean();
    }
    return penalty_.start_value + model_.reward_scale() * mean;
  }

  double operator()(Node node, absl::Span<const int> states,
                    absl::Span<const int> actions) const {
    CountWork(80.0 * states.size());
    Moments now(value_->in(node.period()));
    now.demand -= now.period.centres[node.signal()];
    for (int c = 0; c < states.size(); ++c)
      now.Add(model_.project_of(c), std::array{Stage::Arc{states[c], 1}});
    double change = -now.Mean();
    if (const auto* const period = value_->after(model_, node.period())) {
      Moments next(*period);
      for (const auto [after, chance] : model_.Successors(node))
        next.demand -= chance * period->centres[after.signal()];
      for (int c = 0; c < actions.size(); ++c)
        next.Add(model_.project_of(c),
                 model_.copy(c).stage(node).Arcs(actions[c]));
      change += model_.discount() * next.Mean();
    }
    return PlainResidual(model_, penalty_, node, actions) +
           model_.reward_scale() * change;
  }

 private:
  // Of copies whose states are independent.
  struct Moments {
    explicit Moments(const DemandValue::Period& period) : period(period) {}

    template <typename Row>
    void Add(int project, const Row& row) {
      Demand own_loads = Demand::Zero(), own_slopes = Demand::Zero();
      for (const auto [state, chance] : row) {
        const Demand loads =
            (*period.loads)[project][state].template cast<double>();
        const Demand weighed =
            chance * (*period.slopes)[project][state].template cast<double>();
        own += chance * period.offsets[project][state] + weighed.dot(loads) / 2;
        own_loads += chance * loads;
        own_slopes += weighed;
      }
      own -= own_slopes.dot(own_loads) / 2;
      demand += own_loads;
      slopes += own_slopes;
    }
    double Mean() const { return own + slopes.dot(demand) / 2; }

    const DemandValue::Period& period;
    // The offsets, and half of each copy's covariance.
    double own = 0;
    Demand demand = Demand::Zero(), slopes = Demand::Zero();
  };

  const Model& model_;
  const SeparablePenalty& penalty_;
  std::shared_ptr<const DemandValue> value_;
};

// See MarkovPolicy::scores. Nothing if the policy could look them up for
// another period than the path's.
std::optional<ActionTables> RankHopelessLast(
    const Model& model, const ScaledLagrangian& lagrangian) {
  ActionTables ranks;
  for (int n = 0; n < model.num_projects(); ++n) {
    const int rows = lagrangian.residuals.stages(n);
    if (!model.horizon() && model.LastPeriod(rows) > 0) return std::nullopt;
    ranks.Add(rows, model.projects()[n].num_actions());
    for (const Node node : model.Nodes(rows)) {
      for (const auto [a, better] : lagrangian.HopelessActions(model, n, node))
        ranks.Row(n, node)[a] = -1;
    }
  }
  return ranks;
}

// The paths of each round. A trial path shows what the knapsacks cost.
absl::StatusOr<int> PlanPaths(const Simulation& pilot,
                              const MarkovPolicy& greedy, int periods,
                              const FitOptions& options) {
  constexpr char kInstead[] = "greedy_policy";
  const Model& model = pilot.model;
  const double numbers = 2.0 * periods * model.num_copies();
  WCDP_RETURN_IF_ERROR(CheckSize(kFewestPaths * numbers, 2 * kMostNumbers,
                                 "states and actions on the paths to fit",
                                 kInstead));
  const double step_work =
      2 * Market::Work(model) / Market::kLanes + 300.0 * model.num_copies();
  const auto check = [&](double path_work) {
    return CheckWork(kRounds * kFewestPaths * path_work, options.work_limit,
                     kInstead);
  };
  WCDP_RETURN_IF_ERROR(check(periods * step_work));
  const Limits limits;
  WCDP_RETURN_IF_ERROR(
      ExploredPaths::Draw(pilot.transitions, greedy, 1, periods,
                          /*strays=*/false, pilot.stream.Child("trial"))
          .status());
  const double path_work = periods * step_work + 1.5 * limits.work();
  WCDP_RETURN_IF_ERROR(check(path_work));
  const double work = std::min(
      {options.effort * kMostWork, options.work_limit, AffordableWork() / 4});
  const double paths =
      std::min({std::min(options.effort, std::sqrt(options.effort)) * kPaths *
                    std::max(1.0, 30.0 / periods),
                work / (kRounds * path_work), kMostNumbers / numbers,
                kMostNumbers / CountActions(model, /*with_copies=*/false)});
  return Market::kLanes *
         static_cast<int>(std::max(kFewestPaths, paths) / Market::kLanes);
}

}  // namespace

absl::StatusOr<LearntDemand> LearnDemand(const Simulation& simulation,
                                         const SeparableValue& value,
                                         const MarkovPolicy& greedy,
                                         const FitOptions& options) {
  const Model& model = simulation.model;
  WCDP_RETURN_IF_ERROR(CheckAlwaysFeasible(simulation.knapsack));
  const int span = static_cast<int>(
      std::clamp(std::ceil(model.EffectivePeriods()), 3.0, kMostPeriods));
  const int steady_from = model.horizon().value_or(
      std::max(span, model.LastPeriod(simulation.control.constant.size())));
  const int periods = model.horizon().value_or(steady_from + span);
  WCDP_RETURN_IF_ERROR(CheckSize(CountActions(model, /*with_copies=*/false) *
                                     steady_from * model.num_signals(),
                                 kMostNumbers, "scores over all periods",
                                 "greedy_policy"));
  const Simulation pilot = simulation.Pilot("demand");
  WCDP_ASSIGN_OR_RETURN(const int paths,
                        PlanPaths(pilot, greedy, periods, options));

  LearntDemand learnt{ScaledLagrangian(model, value, simulation.control),
                      DistinctRows(model)};
  const std::optional<ActionTables> ranks =
      RankHopelessLast(model, learnt.lagrangian);
  std::shared_ptr<const DemandValue> latest;
  for (int round = 0; round < (options.rough ? 1 : kRounds); ++round) {
    WCDP_ASSIGN_OR_RETURN(
        const ExploredPaths sample,
        ExploredPaths::Draw(
            simulation.transitions, round == 0 ? greedy : *learnt.policy, paths,
            periods,
            /*strays=*/false, pilot.stream.Child("round").Child(round)));
    WCDP_ASSIGN_OR_RETURN(
        latest, PassBackward(simulation.knapsack, learnt.rows,
                             learnt.lagrangian, sample, steady_from,
                             round == 0 ? DemandValue::Period::Plain(model)
                                        : latest->periods.back()));
    learnt.policy = std::make_shared<DemandPolicy>(model, simulation.knapsack,
                                                   latest, ranks);
  }
  const HorizonRule rule = HorizonRule::ForPolicy(model, options.horizon);
  const WholeValue whole(model, simulation.control, latest);
  const int scenarios = static_cast<int>(
      std::max(8.0, 0.5 * paths * periods / rule.TypicalPeriods(model)));
  WCDP_ASSIGN_OR_RETURN(learnt.trial,
                        TryOut(pilot, *learnt.policy, {whole.AtStart(), whole},
                               greedy, rule, scenarios));
  return learnt;
}

}  // namespace wcdp
