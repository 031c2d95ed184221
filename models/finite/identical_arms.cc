#include "models/finite/identical_arms.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include "models/common/portable_math.h"
#include "models/common/status_macros.h"
#include "models/finite/random_rows.h"

namespace wcdp {
namespace {

Problem MakeRandomArm(const IdenticalArms::RandomArm& definition) {
  std::mt19937 engine(definition.seed());
  const auto exponential = [&] {
    const uint32_t high = engine() >> 5;
    const uint32_t low = engine() >> 6;
    return -PortableLog(1 - (high * 0x1p26 + low) * 0x1p-53);
  };
  Problem problem = EmptyBandit(0);
  problem.set_criterion(Problem::AVERAGE);
  Problem::Project& arm = *problem.add_projects();
  for (int x = 0; x < definition.states(); ++x) {
    Problem::State& state = *arm.add_states();
    for (const int pulled : {0, 1}) {
      Problem::Action& action = *state.add_actions();
      action.add_usage(pulled);
      for (int y = 0; y < definition.states(); ++y)
        action.add_next(exponential());
      NormaliseRow(&action);
    }
  }
  for (Problem::State& state : *arm.mutable_states()) {
    for (Problem::Action& action : *state.mutable_actions())
      action.set_reward(exponential());
  }
  return problem;
}

// The chance of rightly saying which side of a coin is the likelier. Its belief
// puts as much below 1/2 as the chance that `tosses` + 1 fair ones give more
// than `heads`.
double LabelAccuracy(int tosses, int heads) {
  double term = std::ldexp(1, -tosses - 1), at_most = 0;
  for (int k = 0; k <= heads; ++k) {
    at_most += term;
    term = term * (tosses + 1 - k) / (k + 1);
  }
  return std::max(at_most, 1 - at_most);
}

// States are numbered by tosses, and then by heads.
Problem MakeBetaArm(const IdenticalArms::BetaArm& definition) {
  const int horizon = definition.horizon();
  Problem problem = EmptyBandit(0);
  problem.set_horizon(horizon);
  Problem::Project& arm = *problem.add_projects();
  for (int tosses = 0; tosses < horizon; ++tosses) {
    for (int heads = 0; heads <= tosses; ++heads) {
      const int x = arm.states_size();
      const double chance = (heads + 1.0) / (tosses + 2);
      Problem::State& state = *arm.add_states();
      Problem::Action& idle = *state.add_actions();
      Problem::Action& pull = *state.add_actions();
      idle.add_usage(0);
      idle.add_next_states(x);
      idle.add_next(1);
      pull.add_usage(1);
      // Nothing follows the last period, so its tosses need no states.
      for (const int head : {0, 1}) {
        pull.add_next_states(tosses + 1 < horizon ? x + tosses + 1 + head : x);
        pull.add_next(head == 1 ? chance : 1 - chance);
      }
      if (definition.reward() == IdenticalArms::BetaArm::HEADS) {
        pull.set_reward(chance);
        continue;
      }
      for (int t = 0; t < horizon; ++t) {
        idle.add_by_period();
        pull.add_by_period();
      }
      idle.mutable_by_period(horizon - 1)
          ->set_reward(LabelAccuracy(tosses, heads));
      pull.mutable_by_period(horizon - 1)
          ->set_reward(chance * LabelAccuracy(tosses + 1, heads + 1) +
                       (1 - chance) * LabelAccuracy(tosses + 1, heads));
    }
  }
  return problem;
}

absl::StatusOr<Problem> MakeArm(const IdenticalArms& definition) {
  if (definition.has_random()) return MakeRandomArm(definition.random());
  if (definition.has_beta()) return MakeBetaArm(definition.beta());
  if (!definition.has_problem())
    return BadInput("the arm is missing; give problem, file, random or beta");
  const Problem& problem = definition.problem();
  if (problem.projects_size() != 1 || problem.constraints_size() != 1)
    return BadInput("the arm's problem has ", problem.projects_size(),
                    " projects and ", problem.constraints_size(),
                    " constraints; it must have one of each");
  if (problem.projects(0).states().empty())
    return BadInput("the arm has no states");
  return problem;
}

void DivideRewards(double divisor, Problem::Project* arm) {
  const auto divide = [&](auto& given) {
    if (given.has_reward()) given.set_reward(given.reward() / divisor);
    if (given.has_cost()) given.set_cost(given.cost() / divisor);
  };
  const auto divide_by_signal = [&](auto& given) {
    divide(given);
    for (Problem::UnderSignal& change : *given.mutable_by_signal())
      divide(change);
  };
  for (Problem::State& state : *arm->mutable_states()) {
    for (auto* values : {state.mutable_terminal_reward_by_signal(),
                         state.mutable_terminal_cost_by_signal()}) {
      for (double& value : *values) value /= divisor;
    }
    if (state.has_terminal_reward())
      state.set_terminal_reward(state.terminal_reward() / divisor);
    if (state.has_terminal_cost())
      state.set_terminal_cost(state.terminal_cost() / divisor);
    for (Problem::Action& action : *state.mutable_actions()) {
      divide_by_signal(action);
      for (Problem::Period& period : *action.mutable_by_period())
        divide_by_signal(period);
    }
  }
}

// Each state gets its share of the arms, to within one.
std::vector<int> DrawCounts(int arms, int states, const RandomStream& stream) {
  std::vector<double> sums = {0};
  for (int x = 0; x < states; ++x)
    sums.push_back(sums.back() + stream.Uniform(x));
  std::vector<int> counts(states);
  for (int x = 0; x < states; ++x)
    counts[x] = static_cast<int>(std::lround(arms * sums[x + 1] / sums.back()) -
                                 std::lround(arms * sums[x] / sums.back()));
  return counts;
}

}  // namespace

absl::StatusOr<Problem> MakeIdenticalArms(const IdenticalArms& definition,
                                          const RandomStream& stream) {
  WCDP_ASSIGN_OR_RETURN(Problem problem, MakeArm(definition));
  problem.clear_name();
  Problem::Constraint& constraint = *problem.mutable_constraints(0);
  constraint.clear_budget_by_period();
  constraint.clear_total_budget();
  constraint.clear_budget_by_signal();
  constraint.clear_budget_by_period_and_signal();
  constraint.set_budget(definition.active());
  Problem::Project& arm = *problem.mutable_projects(0);
  const int arms = definition.arms(), states = arm.states_size();
  arm.set_copies(arms);
  if (definition.per_arm()) DivideRewards(arms, &arm);

  std::vector<int> counts(definition.start_counts().begin(),
                          definition.start_counts().end());
  if (counts.empty() && definition.start() == IdenticalArms::OWN)
    return problem;
  arm.clear_initial_state();
  arm.clear_initial_distribution();
  if (counts.empty() && definition.start() == IdenticalArms::UNIFORM) {
    arm.mutable_initial_distribution()->Resize(states, 1.0 / states);
    return problem;
  }
  if (counts.empty()) counts = DrawCounts(arms, states, stream);
  const auto total = std::accumulate(counts.begin(), counts.end(), int64_t{0});
  if (counts.size() > states || total != arms)
    return BadInput("start_counts puts ", total, " arms in ", counts.size(),
                    " states, but there are ", arms, " arms with ", states,
                    " states");
  const Problem::Project unplaced = arm;
  problem.clear_projects();
  for (int x = 0; x < counts.size(); ++x) {
    if (counts[x] == 0) continue;
    Problem::Project& placed = *problem.add_projects() = unplaced;
    placed.clear_name();
    placed.set_copies(counts[x]);
    placed.set_initial_state(x);
  }
  return problem;
}

}  // namespace wcdp
