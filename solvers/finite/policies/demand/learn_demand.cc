#include "solvers/finite/policies/demand/learn_demand.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/policies/demand/backward_pass.h"
#include "solvers/finite/policies/demand/demand_control.h"
#include "solvers/finite/policies/demand/market.h"

namespace wcdp {
namespace {

// At the clearing prices, and then with lumps.
constexpr int kPricedRounds = 3;
constexpr int kLumpRounds = 2;
// At an effort of 1: the paths of one round, and the most that all rounds of
// one kind may cost.
constexpr double kPaths = 400;
constexpr double kMostDemandWork = 5e9;
// A rough fit of a small problem may take these, since no other may follow.
constexpr double kRoughPaths = 128;
// Lumps are counted where an ordinary usage is at least this share of a budget.
constexpr double kLeastLump = 0.04;
// A regression on kLoads numbers needs some more paths than that.
constexpr double kFewestToRegress = 32;
// Of an infinite horizon: the most periods with a value of their own, and the
// most after those.
constexpr double kMostPeriods = 60;
// In the paths of one round, and in the value.
constexpr double kMostNumbers = 1e8;

constexpr char kWithoutDemand[] = "greedy_policy";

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

bool HasLumps(const Knapsack& knapsack) {
  return knapsack.can_complete_to_learn() &&
         std::ranges::any_of(
             knapsack.model().constraints(), [](const Constraint& constraint) {
               return constraint.can_bind &&
                      constraint.scale >=
                          kLeastLump * std::abs(constraint.budgets[0]);
             });
}

// The periods of the paths to learn from.
struct Span {
  // Over an infinite horizon, those from here on share one value.
  int steady_from;
  int periods;
};

absl::StatusOr<Span> SpanFor(const Simulation& simulation) {
  const Model& model = simulation.model;
  const int half = static_cast<int>(
      std::clamp(std::ceil(model.EffectivePeriods()), 3.0, kMostPeriods));
  const int steady_from = model.horizon().value_or(
      std::max(half, model.LastPeriod(simulation.control.constant.size())));
  const int periods = model.horizon().value_or(steady_from + half);
  WCDP_RETURN_IF_ERROR(CheckSize(CountActions(model, /*with_copies=*/false) *
                                     steady_from * model.num_signals(),
                                 kMostNumbers, "scores over all periods",
                                 kWithoutDemand));
  WCDP_RETURN_IF_ERROR(
      CheckSize(kFewestToRegress * periods * model.num_copies(), kMostNumbers,
                "states on the paths to fit", kWithoutDemand));
  return Span{steady_from, periods};
}

class DemandLearner {
 public:
  DemandLearner(const Simulation& simulation, const LearntDemand& learnt,
                const FitOptions& options, Span span)
      : model_(simulation.model),
        pilot_(simulation.Pilot("demand")),
        learnt_(learnt),
        options_(options),
        rule_(HorizonRule::ForPolicy(model_, options.horizon)),
        ranks_(RankHopelessLast(model_, learnt.lagrangian)),
        steady_from_(span.steady_from),
        periods_(span.periods) {}

  const Simulation& pilot() const { return pilot_; }
  const HorizonRule& rule() const { return rule_; }
  // For a comparison of policies that were learnt on so many paths.
  int Scenarios(int paths) const {
    return static_cast<int>(
        std::max(8.0, 0.5 * paths * periods_ / rule_.TypicalPeriods(model_)));
  }

  // The work of one path in one round. A trial path shows what the knapsacks
  // cost.
  absl::StatusOr<double> PathWork(const MarkovPolicy& greedy) const {
    const auto check = [&](double work) {
      return CheckWork(kPricedRounds * kFewestToRegress * work,
                       options_.work_limit, kWithoutDemand);
    };
    double work = periods_ * (2 * Market::Work(model_) / Market::kLanes +
                              300.0 * model_.num_copies());
    WCDP_RETURN_IF_ERROR(check(work));
    const Limits limits;
    WCDP_RETURN_IF_ERROR(
        ExploredPaths::Draw(pilot_.transitions, greedy, 1, periods_,
                            /*strays=*/false, pilot_.stream.Child("trial"))
            .status());
    work += 1.5 * limits.work();
    WCDP_RETURN_IF_ERROR(check(work));
    return work;
  }

  // What counting lumps adds to that.
  double LumpWork() const {
    std::vector<ChoiceSet> options;
    options.reserve(model_.num_copies());
    for (int c = 0; c < model_.num_copies(); ++c)
      options.push_back(ChoiceSet::InState(
          model_.copy(c), kFirstNode, model_.copy(c).initial_state,
          learnt_.lagrangian.residuals.Row(model_.project_of(c), kFirstNode)
              .data()));
    std::vector<std::vector<double>> rest;
    const Limits limits;
    pilot_.knapsack.CompleteRoughly(
        kFirstNode, options, learnt_.lagrangian.prices[kFirstNode], &rest);
    return periods_ *
           (limits.work() + 8 * CountActions(model_, /*with_copies=*/false));
  }

  // Whether the effort covers the fewest paths, at so much work for each.
  bool Affords(double work) const {
    return kFewestToRegress * work <= Allowance();
  }

  int Paths(double work) const {
    const double wanted = options_.rough
                              ? kRoughPaths
                              : kPaths * std::min(2 * options_.effort,
                                                  std::sqrt(options_.effort));
    // A short path is cheap, and tells less.
    const double paths =
        std::min({wanted * std::max(1.0, 30.0 / periods_), Allowance() / work,
                  kMostNumbers / (2.0 * periods_ * model_.num_copies()),
                  kMostNumbers / CountActions(model_, /*with_copies=*/false)});
    return Market::kLanes *
           static_cast<int>(std::max(kFewestToRegress, paths) / Market::kLanes);
  }

  // Goes on from `policy`, whose value is `value` unless that is null.
  absl::StatusOr<std::shared_ptr<const DemandValue>> Learn(
      const MarkovPolicy& policy, std::shared_ptr<const DemandValue> value,
      int rounds, int paths, bool lumps) {
    for (int round = 0; round < rounds; ++round) {
      const auto latest = round == 0 ? nullptr : PolicyFor(value);
      WCDP_ASSIGN_OR_RETURN(
          const ExploredPaths sample,
          ExploredPaths::Draw(pilot_.transitions, round == 0 ? policy : *latest,
                              paths, periods_,
                              /*strays=*/false,
                              pilot_.stream.Child("round").Child(rounds_++)));
      WCDP_ASSIGN_OR_RETURN(
          value,
          PassBackward(pilot_.knapsack, learnt_.rows, learnt_.lagrangian,
                       sample, steady_from_,
                       value == nullptr ? DemandValue::Period::Plain(model_)
                                        : value->periods.back(),
                       lumps));
    }
    return value;
  }

  std::shared_ptr<const DemandPolicy> PolicyFor(
      std::shared_ptr<const DemandValue> value) const {
    return std::make_shared<DemandPolicy>(model_, pilot_.knapsack,
                                          std::move(value), ranks_);
  }

 private:
  double Allowance() const {
    // A rough fit gets twice its share, which buys a small problem all its
    // rounds.
    return std::min(
        {(options_.rough ? 2 : 1) * options_.effort * kMostDemandWork,
         options_.work_limit, AffordableWork() / 4});
  }

  const Model& model_;
  const Simulation pilot_;
  const LearntDemand& learnt_;
  const FitOptions& options_;
  const HorizonRule rule_;
  const std::optional<ActionTables> ranks_;
  const int steady_from_, periods_;
  int rounds_ = 0;
};

}  // namespace

absl::StatusOr<LearntDemand> LearnDemand(const Simulation& simulation,
                                         const SeparableValue& value,
                                         const MarkovPolicy& greedy,
                                         const FitOptions& options) {
  const Model& model = simulation.model;
  WCDP_RETURN_IF_ERROR(CheckAlwaysFeasible(simulation.knapsack));
  WCDP_ASSIGN_OR_RETURN(const Span span, SpanFor(simulation));
  LearntDemand learnt{ScaledLagrangian(model, value, simulation.control),
                      DistinctRows(model)};
  DemandLearner learner(simulation, learnt, options, span);
  WCDP_ASSIGN_OR_RETURN(const double work, learner.PathWork(greedy));
  const int rounds = options.rough && !learner.Affords(kPricedRounds * work)
                         ? 1
                         : kPricedRounds;
  const int paths = learner.Paths(rounds * work);
  WCDP_ASSIGN_OR_RETURN(learnt.value, learner.Learn(greedy, nullptr, rounds,
                                                    paths, /*lumps=*/false));
  learnt.policy = learner.PolicyFor(learnt.value);
  const ControlVariate control =
      DemandControl(model, simulation.control, learnt.value);
  const auto try_out = [&](const MarkovPolicy& policy,
                           const MarkovPolicy& rival) {
    return TryOut(learner.pilot(), policy, control, rival, learner.rule(),
                  learner.Scenarios(paths));
  };

  const double lump_work = HasLumps(simulation.knapsack)
                               ? kLumpRounds * (work + learner.LumpWork())
                               : HUGE_VAL;
  if (learner.Affords(lump_work)) {
    WCDP_ASSIGN_OR_RETURN(
        const auto lumpy,
        learner.Learn(*learnt.policy, learnt.value, kLumpRounds,
                      learner.Paths(lump_work), /*lumps=*/true));
    const std::shared_ptr<const DemandPolicy> rival = learner.PolicyFor(lumpy);
    WCDP_ASSIGN_OR_RETURN(const FitTrial trial,
                          try_out(*rival, *learnt.policy));
    if (trial.lead > 0) learnt.policy = rival;
  }
  WCDP_ASSIGN_OR_RETURN(learnt.trial, try_out(*learnt.policy, greedy));
  return learnt;
}

}  // namespace wcdp
