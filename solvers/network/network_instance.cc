#include "solvers/network/network_instance.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/size_check.h"
#include "solvers/common/statistics.h"
#include "solvers/network/bid_price_policies.h"
#include "solvers/network/network_lp.h"
#include "solvers/network/network_relaxation.h"

namespace wcdp {
namespace {

using Result = absl::StatusOr<Outcome>;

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
                         const Settings& settings) {
  return CheckWork(PassWork(model) * (settings.split_iterations() + passes),
                   settings, "dlp, or fewer steps or scenarios");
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

Result RunDlp(NetworkInstance& instance, const Settings& /*settings*/) {
  WCDP_ASSIGN_OR_RETURN(const SeatPrices dlp, SolveDlp(instance.model()));
  return Outcome{SampleMean(dlp.value)};
}

Result RunAffine(NetworkInstance& instance, const Settings& /*settings*/) {
  const NetworkModel& model = instance.model();
  WCDP_RETURN_IF_ERROR(CheckSize(1.0 * model.periods() * model.shares(),
                                 kMostAffineShares, "LP rows", "lagrangian"));
  WCDP_ASSIGN_OR_RETURN(const double value, SolveAffineLp(model));
  return Outcome{SampleMean(value)};
}

// The control variate is the DLP's own linear estimate of the sampled LP.
Result RunPerfectInformation(NetworkInstance& instance,
                             const Settings& settings) {
  const NetworkModel& model = instance.model();
  WCDP_RETURN_IF_ERROR(
      CheckWork(100.0 * model.shares() * model.legs() *
                    SureScenarios(settings, BoundScenarios(settings)),
                settings, "dlp"));
  WCDP_ASSIGN_OR_RETURN(const SeatPrices dlp, SolveDlp(model));
  const std::vector<double> expected =
      ExpectedDemand(model, 0, model.periods());
  return SampleBound(
      settings,
      [&](int i) -> absl::StatusOr<double> {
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

Result RunSplitBound(NetworkInstance& instance, const Settings& settings) {
  WCDP_RETURN_IF_ERROR(CheckPasses(instance.model(), 0, settings));
  const auto& [legs, splits] = instance.Relax(settings, /*time_share=*/1);
  return Outcome{SampleMean(legs.bound()), splits.stop_reason};
}

Result RunResplitBound(NetworkInstance& instance, const Settings& settings) {
  const NetworkModel& model = instance.model();
  if (settings.penalty() != Settings::LAGRANGIAN)
    return BadInput("penalty must be LAGRANGIAN for this model");
  WCDP_RETURN_IF_ERROR(
      CheckPasses(model,
                  1.0 * SureScenarios(settings, BoundScenarios(settings)) *
                      settings.iterations() / model.legs(),
                  settings));
  const NetworkInstance::Relaxed& relaxed = instance.Relax(settings);
  SearchLog log;
  const auto bound = [&](int i) {
    Resplitting inner(model, relaxed.legs, relaxed.splits.point,
                      instance.requests().Draw(i));
    std::vector<double> scratch(inner.size());
    const SubgradientResult best =
        Minimize(inner, scratch,
                 {.iterations = settings.iterations(),
                  .patience = settings.patience(),
                  .first_step = kResplitStep,
                  .negligible = 1e-12 * relaxed.legs.bound()});
    log.Record(best.stop_reason);
    return relaxed.legs.bound() + inner.Probe(best.point, &scratch).value;
  };
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(settings, bound,
                  RiskOfSellingOut(model, relaxed.legs.bound())));
  log.AddNote(settings.iterations(), &outcome);
  return outcome;
}

Result Evaluate(NetworkInstance& instance, const Settings& settings,
                absl::FunctionRef<std::unique_ptr<BidPricePolicy>()> make) {
  const LegValues& control = instance.Relax(settings).legs;
  std::mutex mutex;
  std::map<int, double> plain;
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SamplePolicy(
          settings,
          [&](int i) -> absl::StatusOr<double> {
            WCDP_ASSIGN_OR_RETURN(
                const Revenue revenue,
                SellSeats(instance.model(), *make(), settings.solves(), control,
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
  return outcome;
}

Result RunLagrangianPolicy(NetworkInstance& instance,
                           const Settings& settings) {
  const double passes =
      1 + 0.5 * (settings.solves() - 1) * settings.resolve_iterations();
  WCDP_RETURN_IF_ERROR(CheckPasses(
      instance.model(),
      passes * SureScenarios(settings, PolicyScenarios(settings)), settings));
  const NetworkInstance::Relaxed& relaxed = instance.Relax(settings);
  return Evaluate(instance, settings, [&] {
    return MakeLagrangianPolicy(instance.model(), relaxed.legs,
                                relaxed.splits.point,
                                settings.resolve_iterations());
  });
}

Result RunDlpPolicy(NetworkInstance& instance, const Settings& settings) {
  WCDP_RETURN_IF_ERROR(CheckPasses(
      instance.model(), SureScenarios(settings, PolicyScenarios(settings)),
      settings));
  return Evaluate(instance, settings,
                  [&] { return MakeDlpPolicy(instance.model()); });
}

}  // namespace

const std::vector<Method<NetworkInstance>>& NetworkInstance::Methods() {
  static const auto* const methods = new std::vector<Method<NetworkInstance>>{
      {{"dlp", Role::kBound, 1e12, "the LP on expected demand"}, RunDlp},
      {{"affine", Role::kBound, 1e12,
        "the best value function that is affine in the seats"},
       RunAffine},
      {{"perfect_information", Role::kBound, 1e12,
        "the LP's mean on sampled demand"},
       RunPerfectInformation},
      {{"lagrangian", Role::kBound, 1e12, "fares split among the legs"},
       RunSplitBound},
      {{"information_practical", Role::kBound, 1e12,
        "requests known, with the legs' values as penalty"},
       RunResplitBound},
      {{"lagrangian_policy", Role::kPolicy, 1e12,
        "bid prices from the legs' marginal values"},
       RunLagrangianPolicy},
      {{"dlp_policy", Role::kPolicy, 1e12, "bid prices from the LP's duals"},
       RunDlpPolicy},
  };
  return *methods;
}

const NetworkInstance::Relaxed& NetworkInstance::Relax(const Settings& settings,
                                                       double time_share) {
  const Limits limits(time_share * SecondsLeft());
  const int iterations = settings.split_iterations();
  if (!relaxed_.contains(iterations)) {
    LegValues legs(model_, 0, model_.capacities);
    SubgradientResult splits =
        legs.Optimize(legs.EvenSplits(), iterations, kSplitStep);
    relaxed_.emplace(iterations, Relaxed{std::move(legs), std::move(splits)});
  }
  return relaxed_.at(iterations);
}

}  // namespace wcdp
