#include "tests/stress/awkward_problems.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numeric>
#include <vector>

#include "tests/stress/dice.h"

namespace wcdp {
namespace {

class AwkwardGenerator {
 public:
  explicit AwkwardGenerator(uint64_t seed)
      : dice_(seed),
        unit_(dice_.Unit()),
        ties_(dice_.OneIn(4)),
        tails_(dice_.OneIn(2)),
        extremes_(dice_.OneIn(2)),
        dead_ends_(dice_.OneIn(4)),
        bandit_(dice_.OneIn(4)) {}

  Problem Make() {
    if (dice_.OneIn(3)) {
      problem_.set_horizon(1 + dice_.Below(6));
      problem_.set_discount(dice_.Pick({1, 1, 0.9, 0.3, 0}));
    } else {
      problem_.set_discount(dice_.OneIn(12)
                                ? dice_.Pick({0, 0.99, 0.99, 0.999, 0.9999})
                                : dice_.Pick({0.1, 0.5, 0.8, 0.9, 0.95}));
    }
    for (int l = 0,
             count = bandit_ ? 1
                             : static_cast<int>(dice_.Pick({0, 1, 1, 1, 2, 2}));
         l < count; ++l) {
      problem_.add_constraints()->set_sense(
          static_cast<Problem::Constraint::Sense>(dice_.Pick({0, 0, 1, 2})));
      resources_.push_back({dice_.Pick({1, 1, 1, 0.1, 1.0 / 3, 1e-7, 1e6}),
                            dice_.OneIn(3), dice_.OneIn(5)});
    }
    int joint_states = 1;
    for (int total = 0, wanted = 1 + dice_.Below(4); total < wanted;) {
      const int copies = total + 1 < wanted && dice_.OneIn(3) ? 2 : 1;
      int states = 1 + dice_.Below(4);
      while (joint_states * std::pow(states, copies) > 36) --states;
      joint_states *= static_cast<int>(std::pow(states, copies));
      AddProject(copies, states);
      total += copies;
    }
    for (int l = 0; l < resources_.size(); ++l) {
      Problem::Constraint& constraint = *problem_.mutable_constraints(l);
      if (problem_.has_horizon() && dice_.OneIn(4)) {
        for (int t = 0; t < problem_.horizon(); ++t)
          constraint.add_budget_by_period(Budget(l));
      } else {
        constraint.set_budget(Budget(l));
      }
    }
    return problem_;
  }

 private:
  struct Resource {
    double step;
    bool off_grid;
    bool negative;
    // Of the states' first actions, which are alike but for dead ends.
    double total = 0;
  };

  double Budget(int l) {
    const Resource& resource = resources_[l];
    const auto sense = problem_.constraints(l).sense();
    if (sense == Problem::Constraint::EXACTLY)
      return resource.total + (bandit_ ? resource.step * dice_.Below(2) : 0);
    const double room =
        resource.step * (dice_.OneIn(3) ? 2 * dice_.Uniform() : dice_.Below(3));
    return resource.total +
           (sense == Problem::Constraint::AT_MOST || bandit_ ? room : -room);
  }

  double Usage(const Resource& resource) {
    return resource.step *
           ((resource.off_grid ? 2.5 * dice_.Uniform() : dice_.Below(3)) -
            resource.negative);
  }

  double Reward(double unit) {
    if (extremes_ && dice_.OneIn(8))
      return unit_ * dice_.Pick({-1e3, -1e6, -1e6, -1e9, -1e12, 1e4, 1e7});
    return unit * (ties_ ? dice_.Below(3) : 4 * dice_.Uniform() - 1);
  }

  // Only the first `reachable` states are led to.
  template <typename Target>
  void DrawRow(int reachable, Target* target) {
    double sum = 0;
    for (int k = 0, length = 1 + dice_.Below(3); k < length; ++k) {
      target->add_next_states(dice_.Below(reachable));
      target->add_next(k > 0 && tails_ && dice_.OneIn(2) ? dice_.Tail()
                       : ties_                           ? 1
                                                         : dice_.Uniform());
      sum += target->next(k);
    }
    for (double& probability : *target->mutable_next()) probability /= sum;
  }

  void AddProject(int copies, int states) {
    Problem::Project& project = *problem_.add_projects();
    const int reachable = states > 1 && dice_.OneIn(5) ? states - 1 : states;
    const double unit = unit_ * (dice_.OneIn(8) ? dice_.Pick({1e-6, 1e4}) : 1);
    const bool varies = problem_.has_horizon() && dice_.OneIn(3);
    project.set_copies(copies);
    project.set_initial_state(dice_.Below(reachable));
    std::vector<double> first;
    for (Resource& resource : resources_) {
      first.push_back(bandit_ || dice_.OneIn(2) ? 0 : Usage(resource));
      resource.total += copies * first.back();
    }
    for (int x = 0; x < states; ++x) {
      Problem::State& state = *project.add_states();
      const bool risky = dead_ends_ && !bandit_ &&
                         x != project.initial_state() && dice_.OneIn(2);
      for (int a = 0, count = bandit_ ? 2 : 1 + dice_.Below(3); a < count;
           ++a) {
        Problem::Action& action = *state.add_actions();
        const auto reward = [&] {
          return a > 0 && dice_.OneIn(20) ? -HUGE_VAL : Reward(unit);
        };
        action.set_reward(x < reachable ? reward()
                                        : unit_ * dice_.Pick({-1e12, 1e12, 1}));
        for (int l = 0; l < resources_.size(); ++l) {
          const Resource& resource = resources_[l];
          action.add_usage(bandit_                        ? a * resource.step
                           : a == 0 && !risky             ? first[l]
                           : extremes_ && dice_.OneIn(12) ? 1e9 * resource.step
                                                          : Usage(resource));
        }
        DrawRow(x < reachable ? reachable : states, &action);
        for (int t = 0; varies && t < problem_.horizon(); ++t) {
          Problem::Period& period = *action.add_by_period();
          period.set_reward(reward());
          if (dice_.OneIn(2)) DrawRow(reachable, &period);
        }
      }
    }
  }

  Dice dice_;
  const double unit_;
  const bool ties_, tails_, extremes_, dead_ends_, bandit_;
  Problem problem_;
  std::vector<Resource> resources_;
};

}  // namespace

Problem AwkwardProblem(uint64_t seed) { return AwkwardGenerator(seed).Make(); }

Problem UnderAverageReward(Problem problem) {
  problem.set_criterion(Problem::AVERAGE);
  problem.clear_discount();
  problem.clear_horizon();
  for (Problem::Constraint& constraint : *problem.mutable_constraints()) {
    if (!constraint.has_budget())
      constraint.set_budget(constraint.budget_by_period(0));
    constraint.clear_budget_by_period();
  }
  for (Problem::Project& project : *problem.mutable_projects()) {
    for (Problem::State& state : *project.mutable_states()) {
      for (Problem::Action& action : *state.mutable_actions()) {
        action.clear_by_period();
        for (double& probability : *action.mutable_next())
          probability = std::max(probability, 1e-13);
      }
    }
  }
  return problem;
}

Problem WithRandomStart(Problem problem, uint64_t seed) {
  Dice dice(~seed);
  for (Problem::Project& project : *problem.mutable_projects()) {
    if (dice.OneIn(4)) continue;
    std::vector<double> weights(project.states_size());
    weights[project.initial_state()] = 1;
    weights[dice.Below(project.states_size())] +=
        dice.OneIn(4) ? std::max(dice.Tail(), 1e-13) : dice.Uniform();
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    project.clear_initial_state();
    for (const double weight : weights)
      project.add_initial_distribution(weight / sum);
  }
  return problem;
}

Network AwkwardNetwork(uint64_t seed) {
  Dice dice(seed);
  Network network;
  const double unit = dice.Unit();
  const bool ties = dice.OneIn(3);
  const int legs = 1 + dice.Below(3);
  for (int leg = 0; leg < legs; ++leg) network.add_capacities(dice.Below(4));
  std::vector<double> rates;
  for (int j = 0, count = 1 + dice.Below(5); j < count; ++j) {
    Network::Itinerary& itinerary = *network.add_itineraries();
    for (int k = 0, first = dice.Below(legs), length = 1 + dice.Below(legs);
         k < length; ++k)
      itinerary.add_legs((first + k) % legs);
    const bool rare = dice.OneIn(5);
    itinerary.set_fare(unit * (ties ? dice.Below(3) : 3 * dice.Uniform()) *
                       (rare ? dice.Pick({1, 1e3, 1e6, 1e11}) : 1));
    rates.push_back(rare ? dice.Tail() : 1.0 / count);
  }
  for (int t = 0, periods = 1 + dice.Below(24); t < periods; ++t) {
    Network::Period& period = *network.add_periods();
    for (const double rate : rates)
      period.add_probabilities(std::min(rate, 1.0 / rates.size()) *
                               (ties ? 1 : dice.Uniform()));
  }
  return network;
}

}  // namespace wcdp
