#include "solvers/queueing/queue_instance.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "models/queueing/queue_benchmark.h"
#include "solvers/queueing/queue_path.h"
#include "solvers/queueing/service_search.h"
#include "tests/support/run_method.h"

namespace wcdp {
namespace {

using Lengths = std::vector<int>;

// From light to heavy traffic as the seed grows.
QueueModel SmallQueue(int seed, double discount = 0.9) {
  QueueBenchmark definition = Parse<QueueBenchmark>("classes: 4 buffer: 2");
  definition.set_discount(discount);
  MulticlassQueue queue =
      Must(MakeQueueBenchmark(definition, RandomStream(seed)));
  for (MulticlassQueue::CustomerClass& one : *queue.mutable_classes())
    one.set_arrival_rate(one.arrival_rate() * std::min(0.4 * seed, 1.5));
  return Must(QueueModel::Create(queue));
}

// By value iteration on all lengths together. `choose` gives the classes that
// may be served, of which the best is taken.
template <typename Choose>
double CostByIteration(const QueueModel& model, Choose choose) {
  std::vector<Lengths> states = {{}};
  std::vector<int> strides;
  for (int i = 0; i < model.size(); ++i) {
    strides.push_back(static_cast<int>(states.size()));
    std::vector<Lengths> longer;
    for (int length = 0; length <= model.buffer; ++length) {
      for (const Lengths& state : states)
        longer.emplace_back(state).push_back(length);
    }
    states = longer;
  }
  std::vector<std::vector<int>> choices;
  choices.reserve(states.size());
  for (const Lengths& state : states) choices.push_back(choose(state));
  std::vector<double> values(states.size());
  for (double weight = 1; weight > 1e-12; weight *= model.discount) {
    const std::vector<double> next = values;
    for (int s = 0; s < states.size(); ++s) {
      double cost = 0, idle = next[s], best = HUGE_VAL;
      for (int i = 0; i < model.size(); ++i) {
        const QueueModel::Class& one = model.classes[i];
        const int length = states[s][i];
        cost += one.linear_cost * length + one.quadratic_cost * length * length;
        if (length < model.buffer)
          idle += one.arrival_rate * (next[s + strides[i]] - next[s]);
      }
      for (const int i : choices[s])
        best = std::min(best, i == kNoClass
                                  ? 0
                                  : model.classes[i].service_rate *
                                        (next[s - strides[i]] - next[s]));
      values[s] = cost + model.discount * (idle + best);
    }
  }
  return values[0];
}

// Idling is allowed here, which tests the claim that it never pays.
double OptimalCost(const QueueModel& model) {
  return CostByIteration(model, [](const Lengths& lengths) {
    std::vector<int> classes = {kNoClass};
    for (int i = 0; i < lengths.size(); ++i) {
      if (lengths[i] > 0) classes.push_back(i);
    }
    return classes;
  });
}

int GreedyClass(const GroupedValues& values, absl::Span<const int> lengths) {
  GroupedValues::State state = values.Empty();
  for (int i = 0; i < lengths.size(); ++i) {
    for (int k = 0; k < lengths[i]; ++k) values.Arrive(i, &state);
  }
  return values.BestClass(state);
}

// Serves the class that a function of one path's lengths gives.
class ServingRule : public RowPolicy {
 public:
  using Rule = std::function<int(absl::Span<const int>)>;
  explicit ServingRule(Rule rule) : rule_(std::move(rule)) {}

  absl::Status Act(const Rows<int>& rows, absl::Span<int> actions) override {
    const size_t width = actions.size() / rows.paths;
    std::fill(actions.begin(), actions.end(), 0);
    for (int row = 0; row < rows.paths; ++row) {
      const int served = rule_(rows.states.subspan(row * width, width));
      if (served != kNoClass) actions[row * width + served] = 1;
    }
    return absl::OkStatus();
  }

 private:
  Rule rule_;
};

absl::StatusOr<Outcome> Enter(QueueInstance& instance,
                              const ServingRule::Rule& rule,
                              const std::string& settings) {
  ServingRule policy(rule);
  return EvaluateRows(instance, QueueOptions::From(Parse<Settings>(settings)),
                      policy);
}

TEST(Queue, OneGroupIsTheOptimum) {
  for (int seed = 1; seed <= 4; ++seed) {
    QueueInstance instance(SmallQueue(seed), RandomStream(1));
    const double optimum = OptimalCost(instance.model());
    for (const double bound :
         {EstimateOf(instance, "lagrangian", "group_size: 4").value(),
          EstimateOf(instance, "lagrangian_regrouped").value()}) {
      EXPECT_LE(bound, optimum * (1 + 1e-10));
      EXPECT_GE(bound, optimum * (1 - 1e-4));
    }
  }
}

TEST(Queue, NoPriceBeatsTheChosenOne) {
  QueueInstance instance(SmallQueue(3), RandomStream(1));
  for (const int size : {1, 2}) {
    const GroupedValues& chosen = *Must(instance.InGroups(size, 1e12));
    GroupedValues other = chosen;
    for (int step = 0; step <= 40; ++step) {
      ASSERT_TRUE(other.SetPrice(chosen.price() * step / 10).ok());
      EXPECT_LE(other.bound(), chosen.bound() * (1 + 1e-3));
    }
  }
}

TEST(Queue, EachRelaxationLiesBetweenItsValuesAndTheOptimum) {
  for (int seed = 1; seed <= 4; ++seed) {
    QueueInstance instance(SmallQueue(seed), RandomStream(seed));
    const SampleMean optimum(OptimalCost(instance.model()));
    for (const std::string horizon : {"tail_weight: 1", "tail_weight: 0.1"}) {
      // So little effort leaves the classes single.
      const std::string single = horizon + " scenarios: 2000 effort: 1e-7";
      const std::string pairs = single + " group_size: 2";
      for (const auto& [method, settings] :
           std::vector<std::pair<std::string, std::string>>{
               {"information_uncontrolled", single},
               {"information_uncontrolled", pairs},
               {"information_partly_controlled", single},
               {"information_partly_controlled", pairs},
               {"information_practical", single}}) {
        SCOPED_TRACE(absl::StrCat(seed, " ", method, " ", settings));
        const SampleMean bound = EstimateOf(instance, method, settings);
        ExpectAtMost(bound, optimum);
        EXPECT_GT(bound.value(),
                  EstimateOf(instance, "lagrangian", settings).value());
      }
      ExpectAtMost(EstimateOf(instance, "information_myopic", single), optimum);
    }
  }
}

TEST(Queue, ControllingEveryClassGivesTheOptimum) {
  QueueInstance instance(SmallQueue(3), RandomStream(1));
  const double optimum = OptimalCost(instance.model());
  EXPECT_NEAR(
      EstimateOf(instance, "information_partly_controlled", "group_size: 4")
          .value(),
      optimum, 1e-4 * optimum);
}

// The least penalised cost from period `t` on, by trying every service.
double TryAllServices(const GroupedValues& values, const QueueEvents& events,
                      int t, const GroupedValues::State& state) {
  if (t == events.size()) return 0;
  const QueueModel& model = values.model();
  const QueueEvent& event = events[t];
  const double residual =
      event.weight * (values.IdleResidual(state) - values.BestGain(state));
  if (!event.Completes(model.fastest_service) || state == values.Empty()) {
    GroupedValues::State next = state;
    if (event.arrival != kNoClass) values.Arrive(event.arrival, &next);
    return residual + TryAllServices(values, events, t + 1, next);
  }
  double best = HUGE_VAL;
  for (int i = 0; i < model.size(); ++i) {
    if (values.Length(state, i) == 0) continue;
    GroupedValues::State next = state;
    if (event.Completes(model.classes[i].service_rate)) values.Depart(i, &next);
    const double regret = values.BestGain(state) - values.Gain(state, i);
    best = std::min(best, event.weight * regret / model.fastest_service +
                              TryAllServices(values, events, t + 1, next));
  }
  return residual + best;
}

TEST(ServiceSearch, AgreesWithBruteForceAndIsLowerWhenCutShort) {
  QueueInstance instance(SmallQueue(4), RandomStream(1));
  const GroupedValues& values = *Must(instance.InGroups(1, 1e12));
  const EventSampler sampler(instance.model(), RandomStream(2), 0.1);
  int steered = 0, cut = 0;
  for (int i = 0; i < 200; ++i) {
    QueueEvents events = sampler.Draw(i);
    events.resize(std::min<size_t>(events.size(), 25));
    const double least =
        values.bound() + TryAllServices(values, events, 0, values.Empty());
    const SearchedBound whole = SearchServices(values, events, 100000);
    EXPECT_TRUE(whole.exact);
    EXPECT_NEAR(whole.value, least, 1e-12);
    const SearchedBound part = SearchServices(values, events, 3);
    EXPECT_LE(part.value, least + 1e-12);
    steered += least < FollowGreedy(values, events) - 1e-9 ? 1 : 0;
    cut += part.value < least - 1e-9 ? 1 : 0;
  }
  EXPECT_GT(steered, 5);
  EXPECT_GT(cut, 5);
}

// Values at a poor price have a poor greedy policy, so a search that only
// followed it would pass the optimum.
TEST(ServiceSearch, IsABoundWhateverTheValues) {
  for (int seed = 1; seed <= 4; ++seed) {
    QueueInstance instance(SmallQueue(seed), RandomStream(1));
    const double optimum = OptimalCost(instance.model());
    const EventSampler sampler(instance.model(), RandomStream(seed), 0.1);
    GroupedValues values = *Must(instance.InGroups(1, 1e12));
    for (const double price : {values.price(), 0.0, 3 * values.price()}) {
      ASSERT_TRUE(values.SetPrice(price).ok());
      // Paired with the greedy policy, whose cost is known.
      const double greedy =
          CostByIteration(instance.model(), [&](const Lengths& lengths) {
            return std::vector<int>{GreedyClass(values, lengths)};
          });
      std::vector<double> bounds(3000);
      for (int i = 0; i < bounds.size(); ++i) {
        const QueueEvents events = sampler.Draw(i);
        bounds[i] = greedy + SearchServices(values, events, 10000).value -
                    FollowGreedy(values, events);
      }
      ExpectAtMost(SampleMean(bounds), SampleMean(optimum));
    }
  }
}

TEST(Queue, PoliciesCostWhatTheirChainsDo) {
  QueueInstance instance(SmallQueue(4), RandomStream(1));
  const std::string settings = "scenarios: 4000 group_size: 2 tail_weight: 0.3";
  for (const auto& [method, size] :
       {std::pair("greedy_policy", 2),
        std::pair("myopic_policy", QueueInstance::kMyopic)}) {
    const GroupedValues& values = *Must(instance.InGroups(size, 1e12));
    ExpectSameMean(EstimateOf(instance, method, settings),
                   SampleMean(CostByIteration(
                       instance.model(), [&](const Lengths& lengths) {
                         return std::vector<int>{GreedyClass(values, lengths)};
                       })));
  }
  const auto last_if_full = [](absl::Span<const int> lengths) {
    return lengths[3] == 2 ? 3 : kNoClass;
  };
  ExpectSameMean(
      Must(Enter(instance, last_if_full, settings)).estimate,
      SampleMean(CostByIteration(instance.model(), [&](const Lengths& lengths) {
        return std::vector<int>{last_if_full(lengths)};
      })));
}

TEST(Queue, OurRuleEnteredAgainGetsOurDigits) {
  QueueInstance instance(SmallQueue(3), RandomStream(1));
  const GroupedValues& values = *Must(instance.InGroups(1, 1e12));
  const auto greedy = [&](absl::Span<const int> lengths) {
    return GreedyClass(values, lengths);
  };
  EXPECT_EQ(Must(Enter(instance, greedy, "")).estimate.value(),
            EstimateOf(instance, "greedy_policy").value());
  ExpectError(Enter(
                  instance, [](absl::Span<const int>) { return 2; }, "")
                  .status(),
              "in period 0 the policy serves class 2, which is empty");
}

TEST(Queue, DegenerateOnesAreSolved) {
  for (const std::string text :
       {"discount: 0 buffer: 1 classes { arrival_rate: 0.5 service_rate: 0.5 "
        "linear_cost: 1 }",
        "discount: 0.8 buffer: 2 classes {} classes {}",
        "discount: 0.8 buffer: 2 classes { arrival_rate: 0.5 linear_cost: 1 } "
        "classes { arrival_rate: 0.5 linear_cost: 2 }",
        "discount: 0.8 buffer: 1 classes { arrival_rate: 0.2 service_rate: 0.5 "
        "linear_cost: 1 } "
        "classes { arrival_rate: 0.3 service_rate: 0.5 quadratic_cost: 1e9 } "
        "classes { service_rate: 0.1 linear_cost: 1 }"}) {
    QueueInstance instance(
        Must(QueueModel::Create(Parse<MulticlassQueue>(text))),
        RandomStream(1));
    const SampleMean optimum(OptimalCost(instance.model()));
    for (const auto& method : MethodsOf<QueueInstance>()) {
      SCOPED_TRACE(text + method.info.name);
      const SampleMean found =
          EstimateOf(instance, method.info.name, "scenarios: 1000");
      const SampleMean rounding(1e-10 * optimum.value());
      if (method.info.role == Role::kBound)
        ExpectAtMost(found, optimum + rounding);
      if (method.info.role == Role::kPolicy)
        ExpectAtMost(optimum - rounding, found);
    }
  }
}

TEST(Queue, BadInputIsRefused) {
  const auto create = [](const std::string& text) {
    return QueueModel::Create(Parse<MulticlassQueue>(text)).status();
  };
  ExpectError(create("buffer: 1 classes {}"), "needs a discount");
  ExpectError(create("discount: 0.9 buffer: 1"), "0 classes");
  ExpectError(create("discount: 0.9 buffer: 1 classes { linear_cost: -1 }"),
              "linear_cost");
  ExpectError(create("discount: 0.9 buffer: 1 classes { arrival_rate: 0.6 } "
                     "classes { service_rate: 0.5 }"),
              "sum to 1.1");
  QueueInstance large(
      Must(QueueModel::Create(Must(MakeQueueBenchmark({}, RandomStream(1))))),
      RandomStream(1));
  ExpectError(RunMethod(large, "lagrangian", "group_size: 9").status(),
              "a smaller group_size", absl::StatusCode::kResourceExhausted);
}

}  // namespace
}  // namespace wcdp
