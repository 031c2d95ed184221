#include "solvers/network/network_instance.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "models/common/testing.h"
#include "models/network/hub_and_spoke.h"
#include "solvers/common/linear_program.h"
#include "solvers/network/bid_price_policies.h"
#include "solvers/network/network_relaxation.h"
#include "solvers/network/pair_relaxation.h"
#include "tests/support/run_method.h"

namespace wcdp {
namespace {

// Bellman's equation on all legs' seats together.
class JointSeats {
 public:
  explicit JointSeats(const Network& network) : network_(network) {}

  double Optimum() {
    return Value(0,
                 {network_.capacities().begin(), network_.capacities().end()});
  }

 private:
  double Value(int period, const std::vector<int>& seats) {
    if (period == network_.periods_size()) return 0;
    if (const auto known = values_.find({period, seats});
        known != values_.end())
      return known->second;
    const double reject = Value(period + 1, seats);
    double value = reject;
    for (int j = 0; j < network_.itineraries_size(); ++j) {
      std::vector<int> left = seats;
      for (const int leg : network_.itineraries(j).legs()) --left[leg];
      if (*std::min_element(left.begin(), left.end()) < 0) continue;
      value += network_.periods(period).probabilities(j) *
               std::max(0.0, network_.itineraries(j).fare() +
                                 Value(period + 1, left) - reject);
    }
    return values_[{period, seats}] = value;
  }

  const Network& network_;
  std::map<std::pair<int, std::vector<int>>, double> values_;
};

Network Generate(const std::string& text, int seed) {
  return Must(MakeHubAndSpoke(Parse<HubAndSpoke>(text), RandomStream(seed)));
}

TEST(NetworkInstance, TheChainOfBoundsHolds) {
  for (int seed = 0; seed < 8; ++seed) {
    const Network network = Generate("spokes: 2 periods: 12 load: 1.6", seed);
    NetworkInstance instance(Must(NetworkModel::Create(network)),
                             RandomStream(seed));
    const auto run = [&](const std::string& method) {
      return EstimateOf(instance, method, "scenarios: 1000");
    };
    const SampleMean exact(JointSeats(network).Optimum());
    ExpectAtMost(run("dlp_policy"), exact);
    ExpectAtMost(run("lagrangian_policy"), exact);
    ExpectAtMost(run("pair_policy"), exact);
    ExpectAtMost(exact, run("information_pairs"));
    ExpectAtMost(exact, run("information_practical"));
    EXPECT_LT(run("information_practical").value(), run("lagrangian").value());
    ExpectAtMost(run("lagrangian"), run("affine"));
    ExpectAtMost(run("affine"), run("dlp"));
    ExpectAtMost(exact, run("perfect_information"));
    ExpectAtMost(run("perfect_information"), run("dlp"));
  }
}

TEST(NetworkInstance, IsExactWhenNoItinerarySharesLegs) {
  const Network network = Generate("spokes: 1 periods: 30 load: 1.5", 1);
  NetworkInstance instance(Must(NetworkModel::Create(network)),
                           RandomStream(1));
  for (const std::string method :
       {"lagrangian", "information_practical", "lagrangian_policy"}) {
    EXPECT_NEAR(EstimateOf(instance, method).value(),
                JointSeats(network).Optimum(), 1e-8)
        << method;
  }
}

// Legs in a line, with an itinerary for each stretch of it.
Network LegsInARow(int legs) {
  Network network;
  for (int leg = 0; leg < legs; ++leg) network.add_capacities(3 + leg);
  for (int from = 0; from < legs; ++from) {
    for (int to = from; to < legs; ++to) {
      Network::Itinerary& itinerary = *network.add_itineraries();
      itinerary.set_fare(3 + from + 5 * (to - from));
      for (int leg = from; leg <= to; ++leg) itinerary.add_legs(leg);
    }
  }
  for (int t = 0; t < 14; ++t) {
    Network::Period& period = *network.add_periods();
    for (int j = 0; j < network.itineraries_size(); ++j)
      period.add_probabilities(RandomStream(1).Uniform(t, j) /
                               network.itineraries_size());
  }
  return network;
}

TEST(PairValues, AreExactForTwoLegs) {
  NetworkInstance instance(Must(NetworkModel::Create(LegsInARow(2))),
                           RandomStream(1));
  const PairValues& values = *Must(instance.Pairs(100, 1e9));
  const double optimum = JointSeats(LegsInARow(2)).Optimum();
  EXPECT_NEAR(values.Value(0, instance.model().capacities), optimum, 1e-6);
  EXPECT_GT(values.legs().bound(), optimum + 0.01);
}

TEST(PairValues, TheirControlVariateAndPenaltyAddNoBias) {
  NetworkInstance instance(Must(NetworkModel::Create(LegsInARow(3))),
                           RandomStream(1));
  const NetworkModel& model = instance.model();
  const PairValues& values = *Must(instance.Pairs(100, 1e9));
  std::vector<double> controlled, charges;
  for (int i = 0; i < 20000; ++i) {
    const std::vector<int> requests = instance.requests().Draw(i);
    const double revenue =
        FollowPairPolicy(values, requests, [](const PairOffer&) {});
    controlled.push_back(SamplePairPolicy(values, requests) - revenue);
    // At splits so low that no leg sells, only the charges are left.
    PairRelaxation inner(values, requests, 0.7);
    std::vector<double> direction = inner.start();
    charges.push_back(
        inner.Probe(std::vector<double>(direction.size(), -1e3), &direction)
            .value +
        revenue);
    ASSERT_GE(inner.Probe(inner.start(), &direction).value,
              -1e-9 * model.fare_sizes.scale);
  }
  ExpectSameMean(SampleMean(controlled), SampleMean(0));
  ExpectSameMean(SampleMean(charges), SampleMean(0));
  ExpectAtMost(SampleMean(JointSeats(LegsInARow(3)).Optimum()),
               EstimateOf(instance, "information_pairs", "scenarios: 5000"));
}

TEST(NetworkInstance, TheAffineBoundAgreesWithItsFullLp) {
  NetworkInstance instance(
      Must(NetworkModel::Create(Generate("spokes: 2 periods: 60 load: 2", 3))),
      RandomStream(1));
  const NetworkModel& model = instance.model();
  LinearProgram lp;
  std::vector<std::vector<LinearProgram::Term>> sold(model.legs());
  for (int t = 0; t < model.periods(); ++t) {
    const auto before = sold;
    for (int j = 0; j < model.itineraries(); ++j) {
      const int column =
          lp.AddColumn(0, 1, model.probabilities[t][j] * model.fares[j]);
      for (const int leg : model.LegsOf(j)) {
        std::vector<LinearProgram::Term> terms = before[leg];
        terms.push_back({column, 1});
        lp.AddRow(-kInfinity, model.capacities[leg], terms);
        sold[leg].push_back({column, model.probabilities[t][j]});
      }
    }
  }
  ASSERT_TRUE(lp.Solve().ok());
  EXPECT_NEAR(EstimateOf(instance, "affine").value(), lp.objective(), 1e-5);
}

TEST(NetworkInstance, TheControlVariateAndThePenaltyAddNoBias) {
  NetworkInstance instance(
      Must(NetworkModel::Create(Generate("spokes: 2 periods: 20", 1))),
      RandomStream(1));
  const auto& [legs, splits] = instance.Relax(Settings().split_iterations());
  std::vector<double> differences;
  for (int i = 0; i < 3000; ++i) {
    const std::vector<int> requests = instance.requests().Draw(i);
    const Revenue revenue = Must(SellSeats(
        instance.model(), *MakeDlpPolicy(instance.model()), 2, legs, requests));
    differences.push_back(revenue.plain - revenue.controlled);
    Resplitting inner(instance.model(), legs, splits.point, requests);
    std::vector<double> direction(inner.size());
    ASSERT_EQ(inner.Probe(std::vector<double>(inner.size()), &direction).value,
              0);
  }
  ExpectSameMean(SampleMean(differences), SampleMean(0));
}

}  // namespace
}  // namespace wcdp
