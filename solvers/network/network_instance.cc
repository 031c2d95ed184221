#include "solvers/network/network_instance.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/referee.h"
#include "solvers/common/size_check.h"
#include "solvers/common/statistics.h"
#include "solvers/network/bid_price_policies.h"
#include "solvers/network/network_lp.h"
#include "solvers/network/network_relaxation.h"
#include "solvers/network/pair_policy.h"
#include "solvers/network/pair_relaxation.h"
#include "solvers/network/row_sales.h"

namespace wcdp {
namespace {

using NetworkResult = absl::StatusOr<Found<NetworkSolution>>;

// First steps, as shares of the fare.
constexpr double kSplitStep = 1;
constexpr double kResplitStep = 0.1;
constexpr double kMostAffineShares = 1e6;

// Of one pass over all legs, periods and seats.
double PassWork(const NetworkModel& model) {
  return 10.0 * model.periods() *
         std::accumulate(model.capacities.begin(), model.capacities.end(),
                         1.0 * model.shares());
}

absl::Status CheckPasses(const NetworkModel& model, double passes,
                         const NetworkOptions& options) {
  return CheckWork(PassWork(model) * (options.split_iterations + passes),
                   options.work_limit, "dlp, or fewer steps or scenarios");
}

// A rare run of requests could sell out a leg, and turn the dearest fare away.
// Every sample here starts from a bound and only loses from it.
Risk RiskOfSellingOut(const NetworkModel& model, double bound) {
  const std::vector<double> demand = ExpectedDemand(model, 0, model.periods());
  Risk risk{.ordinary = model.fare_sizes.typical, .ceiling = bound};
  for (int j = 0; j < model.itineraries(); ++j) {
    if (demand[j] > 0) risk.loss = std::max(risk.loss, model.fares[j]);
  }
  return risk;
}

absl::StatusOr<SeatPrices> SolveDlp(const NetworkModel& model) {
  return SolveDemandLp(model, model.capacities,
                       ExpectedDemand(model, 0, model.periods()));
}

NetworkResult RunDlp(NetworkInstance& instance,
                     const NetworkOptions& /*options*/) {
  WCDP_ASSIGN_OR_RETURN(const SeatPrices dlp, SolveDlp(instance.model()));
  return Found<NetworkSolution>({SampleMean(dlp.value)},
                                {.seat_prices = dlp.prices});
}

NetworkResult RunAffine(NetworkInstance& instance,
                        const NetworkOptions& /*options*/) {
  const NetworkModel& model = instance.model();
  WCDP_RETURN_IF_ERROR(CheckSize(1.0 * model.periods() * model.shares(),
                                 kMostAffineShares, "LP rows", "lagrangian"));
  WCDP_ASSIGN_OR_RETURN(const double value, SolveAffineLp(model));
  return Outcome{SampleMean(value)};
}

// The control variate is the DLP's own linear estimate of the sampled LP.
NetworkResult RunPerfectInformation(NetworkInstance& instance,
                                    const NetworkOptions& options) {
  const NetworkModel& model = instance.model();
  WCDP_RETURN_IF_ERROR(
      CheckWork(100.0 * model.shares() * model.legs() *
                    options.sample.Sure(options.sample.bound_scenarios),
                options.work_limit, "dlp"));
  WCDP_ASSIGN_OR_RETURN(const SeatPrices dlp, SolveDlp(model));
  const std::vector<double> expected =
      ExpectedDemand(model, 0, model.periods());
  return SampleBound(
      options.sample,
      [&](int i) -> absl::StatusOr<double> {
        CountWork(100.0 * model.shares() * model.legs());
        std::vector<double> demand(model.itineraries());
        for (const int j : instance.requests().Draw(i)) {
          if (j != kNoRequest) ++demand[j];
        }
        WCDP_ASSIGN_OR_RETURN(const SeatPrices sampled,
                              SolveDemandLp(model, model.capacities, demand));
        double value = sampled.value;
        for (int j = 0; j < model.itineraries(); ++j)
          value -= std::max(0.0, Margin(model, dlp.prices, j)) *
                   (demand[j] - expected[j]);
        return value;
      },
      RiskOfSellingOut(model, dlp.value));
}

NetworkResult RunSplitBound(NetworkInstance& instance,
                            const NetworkOptions& options) {
  WCDP_RETURN_IF_ERROR(CheckPasses(instance.model(), 0, options));
  const auto& [legs, splits] =
      instance.Relax(options.split_iterations, /*time_share=*/1);
  return Found<NetworkSolution>({SampleMean(legs.bound()), splits.stop_reason},
                                {.legs = &legs, .splits = &splits.point});
}

// On one scenario.
std::vector<double> SearchSplits(ConvexFunction& inner,
                                 const std::vector<double>& start,
                                 const LegValues& legs,
                                 const NetworkOptions& options,
                                 SearchLog* log) {
  SubgradientResult best = Minimize(inner, start,
                                    {.iterations = options.iterations,
                                     .patience = options.patience,
                                     .first_step = kResplitStep,
                                     .negligible = 1e-12 * legs.bound()});
  log->Record(best.stop_reason);
  return std::move(best.point);
}

NetworkResult RunResplitBound(NetworkInstance& instance,
                              const NetworkOptions& options) {
  const NetworkModel& model = instance.model();
  if (options.penalty.base != PenaltyBase::kLagrangian ||
      options.penalty.adapted)
    return BadInput(
        "penalty must be LAGRANGIAN, and not adapted, for this model");
  WCDP_RETURN_IF_ERROR(
      CheckPasses(model,
                  1.0 * options.sample.Sure(options.sample.bound_scenarios) *
                      options.iterations / model.legs(),
                  options));
  const NetworkInstance::Relaxed& relaxed =
      instance.Relax(options.split_iterations);
  SearchLog log;
  const auto bound = [&](int i) {
    CountWork(PassWork(model) * options.iterations / model.legs());
    Resplitting inner(model, relaxed.legs, relaxed.splits.point,
                      instance.requests().Draw(i));
    std::vector<double> scratch(inner.size());
    const std::vector<double> best =
        SearchSplits(inner, scratch, relaxed.legs, options, &log);
    return relaxed.legs.bound() + inner.Probe(best, &scratch).value;
  };
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(options.sample, bound,
                  RiskOfSellingOut(model, relaxed.legs.bound())));
  log.AddNote(options.iterations, &outcome);
  return outcome;
}

// A scenario costs about so many `passes`.
NetworkResult Evaluate(
    NetworkInstance& instance, const NetworkOptions& options, double passes,
    const std::function<std::unique_ptr<BidPricePolicy>()>& make) {
  const LegValues& control = instance.Relax(options.split_iterations).legs;
  std::mutex mutex;
  std::map<int, double> plain;
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SamplePolicy(
          options.sample,
          [&](int i) -> absl::StatusOr<double> {
            CountWork(passes * PassWork(instance.model()));
            WCDP_ASSIGN_OR_RETURN(
                const Revenue revenue,
                SellSeats(instance.model(), *make(), options.solves, control,
                          instance.requests().Draw(i)));
            const std::lock_guard<std::mutex> lock(mutex);
            plain[i] = revenue.plain;
            return revenue.controlled;
          },
          RiskOfSellingOut(instance.model(), control.bound())));
  std::vector<double> in_order;
  in_order.reserve(plain.size());
  for (const auto& [scenario, revenue] : plain) in_order.push_back(revenue);
  outcome.path_deviation = std::sqrt(Variance(in_order));
  return Found<NetworkSolution>(
      outcome, {.start_policy = make, .solves = options.solves});
}

NetworkResult RunLagrangianPolicy(NetworkInstance& instance,
                                  const NetworkOptions& options) {
  const double passes =
      1 + 0.5 * (options.solves - 1) * options.resolve_iterations;
  WCDP_RETURN_IF_ERROR(CheckPasses(
      instance.model(),
      passes * options.sample.Sure(options.sample.policy_scenarios), options));
  const NetworkInstance::Relaxed& relaxed =
      instance.Relax(options.split_iterations);
  return Evaluate(
      instance, options, passes,
      [&instance, &relaxed, iterations = options.resolve_iterations] {
        return MakeLagrangianPolicy(instance.model(), relaxed.legs,
                                    relaxed.splits.point, iterations);
      });
}

NetworkResult RunDlpPolicy(NetworkInstance& instance,
                           const NetworkOptions& options) {
  WCDP_RETURN_IF_ERROR(CheckPasses(
      instance.model(), options.sample.Sure(options.sample.policy_scenarios),
      options));
  return Evaluate(instance, options, /*passes=*/1,
                  [&instance] { return MakeDlpPolicy(instance.model()); });
}

absl::StatusOr<const PairValues*> PairsOf(NetworkInstance& instance,
                                          const NetworkOptions& options) {
  WCDP_RETURN_IF_ERROR(CheckPasses(instance.model(), 0, options));
  return instance.Pairs(options.split_iterations, options.work_limit);
}

// The pairs' values are no bound, so a rare event could move a sample either
// way.
Risk RiskOfPairs(const NetworkModel& model) {
  Risk risk = RiskOfSellingOut(model, 0);
  risk.ceiling.reset();
  risk.gain = risk.loss;
  return risk;
}

absl::StatusOr<Outcome> EvaluatePairPolicy(const NetworkInstance& instance,
                                           const PairValues& values,
                                           SampleOptions sample) {
  sample.shared_policy = &values;
  return SamplePolicy(
      sample,
      [&](int i) {
        return SamplePairPolicy(values, instance.requests().Draw(i));
      },
      RiskOfPairs(instance.model()));
}

NetworkResult RunPairPolicy(NetworkInstance& instance,
                            const NetworkOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const PairValues* values, PairsOf(instance, options));
  WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                        EvaluatePairPolicy(instance, *values, options.sample));
  return Found<NetworkSolution>(outcome, {.pairs = values});
}

NetworkResult RunPairBound(NetworkInstance& instance,
                           const NetworkOptions& options) {
  // Between a third and two thirds, the bound differs little.
  constexpr double kUsualStrength = 0.5;
  const NetworkModel& model = instance.model();
  SampleOptions sample = options.sample;
  WCDP_RETURN_IF_ERROR(CheckWork(
      PairRelaxation::Work(model) * sample.Sure(sample.bound_scenarios),
      options.work_limit, "information_practical"));
  WCDP_ASSIGN_OR_RETURN(const PairValues* values, PairsOf(instance, options));
  // The errors of the two parts add up.
  if (sample.precision) *sample.precision /= 2;
  Outcome policy;
  {
    const Limits limits(SecondsLeft() / 10);
    WCDP_ASSIGN_OR_RETURN(policy,
                          EvaluatePairPolicy(instance, *values, sample));
  }
  SearchLog log;
  const auto gap = [&](int i) {
    PairRelaxation inner(*values, instance.requests().Draw(i),
                         options.penalty.strength.value_or(kUsualStrength));
    std::vector<double> scratch = inner.start();
    return inner
        .Probe(
            SearchSplits(inner, inner.start(), values->legs(), options, &log),
            &scratch)
        .value;
  };
  Risk risk = RiskOfPairs(model);
  risk.loss = 0;
  risk.everyday_counts = true;
  WCDP_ASSIGN_OR_RETURN(Outcome outcome, SampleBound(sample, gap, risk));
  outcome.estimate = policy.estimate + outcome.estimate;
  if (outcome.note.empty()) outcome.note = policy.note;
  if (outcome.stop_reason == PRECISION_REACHED)
    outcome.stop_reason = policy.stop_reason;
  log.AddNote(options.iterations, &outcome);
  return outcome;
}

}  // namespace

absl::StatusOr<Outcome> EvaluateRows(NetworkInstance& instance,
                                     const NetworkOptions& options,
                                     RowPolicy& policy) {
  const NetworkModel& model = instance.model();
  WCDP_RETURN_IF_ERROR(CheckPasses(
      model, options.sample.Sure(options.sample.policy_scenarios), options));
  const LegValues& control = instance.Relax(options.split_iterations).legs;
  return SamplePolicy(options.sample,
                      SampleInTurn(MostRows(model.itineraries()),
                                   [&](int first, int count) {
                                     CountWork(count * PassWork(model));
                                     return SellInRows(model, policy, control,
                                                       instance.requests(),
                                                       first, count);
                                   }),
                      RiskOfSellingOut(model, control.bound()));
}

template <>
const std::vector<Method<NetworkInstance>>& MethodsOf<NetworkInstance>() {
  const std::vector<Criterion> finite = {Criterion::kFinite};
  static const auto* const methods = new std::vector<Method<NetworkInstance>>{
      {{"dlp", Role::kBound, finite, "the LP on expected demand"}, RunDlp},
      {{"affine", Role::kBound, finite,
        "the best value function that is affine in the seats"},
       RunAffine},
      {{"perfect_information", Role::kBound, finite,
        "the LP's mean on sampled demand"},
       RunPerfectInformation},
      {{.name = "lagrangian",
        .role = Role::kBound,
        .criteria = finite,
        .description = "fares split among the legs (Topaloglu)",
        .opens = true},
       RunSplitBound},
      {{.name = "information_pairs",
        .role = Role::kBound,
        .criteria = finite,
        .description =
            "requests known, with connected legs' joint values as penalty",
        .automatic_work = 1e11,
        .builds_on = "pair_policy"},
       RunPairBound},
      {{"information_practical", Role::kBound, finite,
        "requests known, with the legs' values as penalty"},
       RunResplitBound},
      {{"pair_policy", Role::kPolicy, finite,
        "bid prices from connected legs' joint values", 1e11},
       RunPairPolicy},
      {{"lagrangian_policy", Role::kPolicy, finite,
        "bid prices from the legs' marginal values"},
       RunLagrangianPolicy},
      {{.name = "dlp_policy",
        .role = Role::kPolicy,
        .criteria = finite,
        .description = "bid prices from the LP's duals",
        .opens = true},
       RunDlpPolicy},
  };
  return *methods;
}

const NetworkInstance::Relaxed& NetworkInstance::Relax(int iterations,
                                                       double time_share) {
  const Limits limits(time_share * SecondsLeft());

  if (!relaxed_.contains(iterations)) {
    LegValues legs(model_, 0, model_.capacities);
    SubgradientResult splits =
        legs.Optimize(legs.EvenSplits(), iterations, kSplitStep);
    relaxed_.emplace(iterations, Relaxed{std::move(legs), std::move(splits)});
  }
  return relaxed_.at(iterations);
}

absl::StatusOr<const PairValues*> NetworkInstance::Pairs(int iterations,
                                                         double work_limit) {
  if (!pairs_.contains(iterations)) {
    WCDP_ASSIGN_OR_RETURN(
        PairValues values,
        PairValues::Create(model_, Relax(iterations).splits.point, work_limit));
    pairs_.emplace(iterations, std::move(values));
  }
  return &pairs_.at(iterations);
}

}  // namespace wcdp
