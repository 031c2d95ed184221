#include "models/finite/signal_benchmark.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <vector>

#include "models/common/portable_math.h"
#include "models/finite/project_maker.h"

namespace wcdp {
namespace {

constexpr std::array<double, 3> kPowerPrices = {0.2, 0.5, 0.8};
constexpr std::array<std::array<double, 3>, 3> kPriceChain = {
    {{0.4, 0.3, 0.3}, {0.2, 0.5, 0.3}, {0.6, 0.2, 0.2}}};
constexpr int kLongestStay = 4, kMostWanted = 2;
constexpr double kArrival = 0.7, kFine = 0.2;

// State 0 is an empty spot.
int CarState(int periods, int wanted) {
  return 1 + (periods - 1) * (kMostWanted + 1) + wanted;
}

// The chances by state that a new car is there, and else none.
std::vector<double> NewCar(double chance) {
  std::vector<double> row(CarState(kLongestStay, kMostWanted) + 1);
  row[0] = 1 - chance;
  for (int periods = 1; periods <= kLongestStay; ++periods) {
    for (int wanted = 1; wanted <= kMostWanted; ++wanted)
      row[CarState(periods, wanted)] = chance / kLongestStay / kMostWanted;
  }
  return row;
}

// `paid` has the mean price under each signal.
void AddSpotState(int periods, int wanted, const std::vector<double>& paid,
                  Problem::Project* spot) {
  Problem::State& state = *spot->add_states();
  for (const int charge : {0, 1}) {
    Problem::Action& action = *state.add_actions();
    action.add_usage(charge);
    const int given = std::min(charge, wanted), left = wanted - given;
    for (const double price : paid)
      action.add_by_signal()->set_reward(
          given * (1 - price) - (periods == 1 ? kFine * left * left : 0));
    if (periods > 1) {
      action.add_next_states(CarState(periods - 1, left));
      action.add_next(1);
    } else {
      for (const double chance : NewCar(kArrival)) action.add_next(chance);
    }
  }
}

// In the code, period 0 sees its own price, and period 1 sees that one again.
// Three more states of the signal stand for a price that is a period old.
Problem MakeCharging(bool as_coded) {
  Problem problem;
  problem.set_discount(0.9);
  problem.set_horizon(as_coded ? 100 : 50);
  Problem::Constraint& chargers = *problem.add_constraints();
  if (as_coded) chargers.set_sense(Problem::Constraint::EXACTLY);
  Problem::Signal& signal = *problem.mutable_signal();
  const int size = as_coded ? 6 : 3;
  std::vector<double> paid(size);
  for (int s = 0; s < size; ++s) {
    const int price = s % 3;
    const bool old = s >= 3;
    signal.add_initial_distribution(old ? 0 : 1.0 / 3);
    chargers.add_budget_by_signal(std::min(3 - price, as_coded ? 2 : 3));
    auto& row = *signal.add_states()->mutable_next();
    row.Resize(size, 0);
    for (int next = 0; next < 3; ++next) {
      row[size - 3 + next] =
          as_coded && !old ? next == price : kPriceChain[price][next];
      paid[s] +=
          kPowerPrices[next] * (old ? kPriceChain[price][next] : next == price);
    }
  }
  Problem::Project& spot = *problem.add_projects();
  spot.set_copies(3);
  for (const double chance : NewCar(1)) spot.add_initial_distribution(chance);
  AddSpotState(0, 0, paid, &spot);
  for (int periods = 1; periods <= kLongestStay; ++periods) {
    for (int wanted = 0; wanted <= kMostWanted; ++wanted)
      AddSpotState(periods, wanted, paid, &spot);
  }
  return problem;
}

struct StockedProduct {
  int capacity;
  double demand, holding, backorder, lost_sale;
};
constexpr std::array<StockedProduct, 10> kStockedProducts = {{
    {20, 0.3, 0.1, 3.0, 30.1},
    {30, 0.7, 0.2, 1.2, 3.3},
    {10, 0.5, 0.05, 5.15, 10.05},
    {15, 1.0, 0.3, 1.3, 3.9},
    {10, 1.4, 0.2, 1.1, 3.7},
    {10, 0.9, 0.5, 1.1, 3.6},
    {25, 1.1, 0.3, 10.3, 40.3},
    {30, 1.2, 0.4, 1.05, 4.5},
    {15, 0.3, 0.15, 1.0, 12.55},
    {10, 0.6, 0.12, 3.1, 44.1},

}};
constexpr std::array<double, 5> kYields = {0.8, 0.85, 0.9, 0.95, 1};
constexpr int kUnits = 3, kMostBackorders = 5, kFirstStock = 10;
// Any larger demand has a chance below 1e-8, and counts as this one.
constexpr int kLargestDemand = 12;

// By Marsaglia and Tsang's method, for a shape of at least 1.
double DrawGamma(double shape, const RandomStream& stream) {
  const double d = shape - 1.0 / 3;
  for (int trial = 0;; ++trial) {
    const double z = stream.Child("normal").Normal(trial);
    const double root = 1 + z / std::sqrt(9 * d), v = root * root * root;
    if (v > 0 && PortableLog(stream.Uniform(trial)) <
                     z * z / 2 + d * (1 - v + PortableLog(v)))
      return d * v;
  }
}

// `stock` is what there is once the product has been made.
void WriteStockRow(const StockedProduct& product,
                   const std::vector<double>& demands, int levels, double stock,
                   Problem::UnderSignal* row) {
  double cost = std::max(product.holding * stock, -product.backorder * stock);
  std::map<int, double> next;
  for (int demand = 0; demand < demands.size(); ++demand) {
    cost += demands[demand] * product.lost_sale *
            std::max(demand - stock - kMostBackorders, 0.0);
    const double left =
        std::clamp<double>(stock - demand, -kMostBackorders, product.capacity);
    next[static_cast<int>(std::lround((left + kMostBackorders) * levels))] +=
        demands[demand];
  }
  row->set_cost(cost);
  for (const auto& [state, chance] : next) {
    row->add_next_states(state);
    row->add_next(chance);
  }
}

Problem MakeSharedStock(const SignalBenchmark& definition,
                        const RandomStream& stream) {
  Problem problem;
  problem.set_discount(0.99);
  problem.set_horizon(30);
  Problem::Constraint& resource = *problem.add_constraints();
  resource.set_sense(Problem::Constraint::EXACTLY);
  resource.set_budget(kUnits);
  for (int s = 0; s < kYields.size(); ++s) {
    // A Dirichlet row, whose parameters are uniform from 1 to 5.
    auto& row = *problem.mutable_signal()->add_states()->mutable_next();
    double total = 0;
    for (int next = 0; next < kYields.size(); ++next) {
      row.Add(DrawGamma(1 + 4 * stream.Uniform(s, next),
                        stream.Child(s).Child(next)));
      total += row[next];
    }
    for (double& chance : row) chance /= total;
  }
  const int levels = definition.levels();
  for (int n = 0; n < definition.products(); ++n) {
    const StockedProduct& product = kStockedProducts[n];
    const std::vector<double> demands =
        PoissonChances(product.demand, kLargestDemand);
    Problem::Project& project = *problem.add_projects();
    project.set_initial_state((kFirstStock + kMostBackorders) * levels);
    for (int x = 0; x <= (product.capacity + kMostBackorders) * levels; ++x) {
      Problem::State& state = *project.add_states();
      for (int units = 0; units <= kUnits; ++units) {
        Problem::Action& action = *state.add_actions();
        action.add_usage(units);
        for (const double yield : kYields)
          WriteStockRow(product, demands, levels,
                        1.0 * x / levels - kMostBackorders +
                            12 * yield * units / (5.971 + units),
                        action.add_by_signal());
      }
    }
  }
  return problem;
}

}  // namespace

absl::StatusOr<Problem> MakeSignalBenchmark(const SignalBenchmark& definition,
                                            const RandomStream& stream) {
  Problem problem =
      definition.family() == SignalBenchmark::INVENTORY
          ? MakeSharedStock(definition, stream)
          : MakeCharging(definition.family() == SignalBenchmark::CHARGING_CODE);
  if (definition.has_horizon()) problem.set_horizon(definition.horizon());
  return problem;
}

}  // namespace wcdp
