#include "models/finite/hard_problems.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "models/common/portable_math.h"
#include "models/finite/project_maker.h"

namespace wcdp {
namespace {

constexpr int kStates = 5;
constexpr int kLastState = kStates - 1;
constexpr int kTrialPeriods = 5;

std::array<int, kStates> ShuffledStates(ProjectMaker& maker) {
  std::array<int, kStates> states;
  std::iota(states.begin(), states.end(), 0);
  for (int i = kLastState; i > 0; --i)
    std::swap(states[i], states[maker.Below(i + 1)]);
  return states;
}

// The state is the wear. Usages are crew hours and spare parts.
void MakeMachine(ProjectMaker& maker) {
  const double wear = maker.Uniform(0.15, 0.45);
  const double worth = maker.Uniform(5, 15);
  const double hours = 2 + maker.Below(2);
  for (int x = 0; x < kStates; ++x) {
    const double worn = 1.0 * x / kLastState;
    const double output = worth * (1 - worn * std::sqrt(worn));
    maker.AddState();
    maker.AddAction(output, {0, 0},
                    {{x, 1 - wear},
                     {std::min(x + 1, kLastState), 0.8 * wear},
                     {kLastState, 0.2 * wear}});
    // A service cannot mend a broken machine.
    const int serviced = x == kLastState ? x : std::max(x - 1, 0);
    maker.AddAction(0.7 * output - 1, {1, 0}, {{serviced, 0.6}, {x, 0.4}});
    maker.AddAction(-4, {hours, 1}, {{0, 1}});
  }
}

void MakeResourceUser(ProjectMaker& maker) {
  for (int x = 0; x < kStates; ++x) {
    maker.AddState();
    for (const double busy : {0, 1, 1}) {
      const double first = busy * maker.Below(3);
      const double second = busy * maker.Below(3);
      const double reward = busy * maker.Uniform(0, 1 + (first + second) / 2);
      ProjectMaker::Weights row(kStates);
      for (int y = 0; y < kStates; ++y) row[y] = {y, maker.Uniform()};
      maker.AddAction(reward, {first, second}, row);
    }
  }
}

void MakeStickyArm(ProjectMaker& maker) {
  for (int x = 0; x < kStates; ++x) {
    maker.AddState();
    for (const double active : {0, 1}) {
      const auto next = ShuffledStates(maker);
      const double first = maker.Uniform();
      const double second = maker.Uniform();
      maker.AddAction(active * maker.Uniform(0, 10), {active},
                      {{next[0], first * first}, {next[1], second * second}});
    }
  }
}

void MakeClockworkArm(ProjectMaker& maker) {
  const auto resting = ShuffledStates(maker);
  const auto active = ShuffledStates(maker);
  for (int x = 0; x < kStates; ++x) {
    maker.AddState();
    maker.AddAction(0, {0}, {{resting[x], 1}});
    maker.AddAction(maker.Uniform(0, 10), {1}, {{active[x], 1}});
  }
}

// The state is the stock, and an action a batch. Demand is Poisson, up to 8.
void MakeItem(ProjectMaker& maker) {
  const double mean = maker.Uniform(0.4, 1.3);
  const double price = maker.Uniform(4, 12);
  const double setup = maker.Uniform(1, 4);
  const double size = 1 + maker.Below(2);
  for (int x = 0; x < kStates; ++x) {
    maker.AddState();
    for (int stock = x; stock < kStates; ++stock) {
      double reward = -0.3 * stock - (stock > x ? setup : 0);
      ProjectMaker::Weights row;
      double chance = PortableExp(-mean);
      for (int demand = 0; demand <= 8; ++demand) {
        reward += chance * price * std::min(demand, stock);
        row.emplace_back(std::max(stock - demand, 0), chance);
        chance *= mean / (demand + 1);
      }
      maker.AddAction(reward, {stock > x ? 2 + size * (stock - x) : 0}, row);
    }
  }
}

// The state is the queue's length, and an action a number of servers.
void MakeQueue(ProjectMaker& maker) {
  const double arrives = maker.Uniform(0.15, 0.4);
  const double serves = maker.Uniform(0.45, 0.8);
  const double holding = maker.Uniform(1, 3);
  for (int x = 0; x < kStates; ++x) {
    maker.AddState();
    const double cost = holding * x + (x == kLastState ? 8 * arrives : 0);
    double stays = 1;
    for (int servers = 0; servers <= (x == 0 ? 0 : 2); ++servers) {
      maker.AddAction(-cost, {1.0 * servers},
                      {{x - 1, (1 - stays) * (1 - arrives)},
                       {x, (1 - stays) * arrives + stays * (1 - arrives)},
                       {std::min(x + 1, kLastState), stays * arrives}});
      stays *= 1 - serves;
    }
  }
}

// The state counts the successes and failures so far.
void MakeTrialArm(ProjectMaker& maker) {
  const double alpha = maker.Uniform(0.5, 2);
  const double beta = maker.Uniform(0.5, 2);
  for (int wins = 0, x = 0; wins < kTrialPeriods; ++wins) {
    for (int losses = 0; wins + losses < kTrialPeriods; ++losses, ++x) {
      const double mean = (alpha + wins) / (alpha + beta + wins + losses);
      const bool last = wins + losses + 1 == kTrialPeriods;
      maker.AddState();
      maker.AddAction(0, {0}, {{x, 1}});
      maker.AddAction(mean, {1},
                      {{last ? x : x + kTrialPeriods - wins, mean},
                       {last ? x : x + 1, 1 - mean}});
    }
  }
}

// The state is the stage, and an action funds no team, one or two.
void MakeGrant(ProjectMaker& maker) {
  const double prize = maker.Uniform(20, 60);
  const double odds = maker.Uniform(0.3, 0.6);
  for (int x = 0; x < kStates; ++x) {
    maker.AddState();
    maker.AddAction(0, {0}, {{x, 0.9}, {std::max(x - 1, 0), 0.1}});
    for (const int teams : {1, 2}) {
      const double advances = teams == 1 ? odds : odds * (2 - odds);
      maker.AddAction(x == kLastState ? advances * prize : 0,
                      {std::round(100 * teams * maker.Uniform(8, 20)) / 100},
                      {{(x + 1) % kStates, advances}, {x, 1 - advances}});
    }
  }
}

struct Recipe {
  void (*make_project)(ProjectMaker&);
  std::vector<double> budgets;
  Problem::Constraint::Sense sense = Problem::Constraint::AT_MOST;
  double discount = 0.95;
};

Recipe RecipeOf(HardProblem::Family family, int projects) {
  constexpr auto kExactly = Problem::Constraint::EXACTLY;
  const auto share = [&](double each, double least = 0) {
    return std::max(least, std::rint(each * projects));
  };
  const double fifth = std::max(1, projects / 5);
  switch (family) {
    case HardProblem::RESOURCES:
      return {.make_project = MakeResourceUser,
              .budgets = {share(0.4), share(0.4)},
              .discount = 0.9};
    case HardProblem::STICKY:
      return {MakeStickyArm, {fifth}, kExactly};
    case HardProblem::CLOCKWORK:
      return {MakeClockworkArm, {fifth}, kExactly};
    case HardProblem::INVENTORY:
      return {MakeItem, {share(1.5)}};
    case HardProblem::QUEUES:
      return {MakeQueue, {share(0.4)}};
    case HardProblem::TRIALS:
      return {MakeTrialArm, {share(1.0 / 3, 1)}, kExactly, 1};
    case HardProblem::GRANTS:
      return {MakeGrant, {6.5 * projects}};
    default:
      return {MakeMachine, {share(0.4, 3), share(0.12, 1)}};
  }
}

}  // namespace

absl::StatusOr<Problem> MakeHardProblem(const HardProblem& definition,
                                        const RandomStream& stream) {
  const Recipe recipe = RecipeOf(definition.family(), definition.projects());
  Problem problem;
  problem.set_name(
      absl::AsciiStrToLower(HardProblem::Family_Name(definition.family())));
  problem.set_discount(recipe.discount);
  if (definition.family() == HardProblem::TRIALS)
    problem.set_horizon(kTrialPeriods);
  for (const double budget : recipe.budgets) {
    Problem::Constraint& constraint = *problem.add_constraints();
    constraint.set_sense(recipe.sense);
    constraint.set_budget(budget);
  }
  for (int n = 0; n < definition.projects(); ++n) {
    ProjectMaker maker(stream.Child(n), problem.add_projects());
    recipe.make_project(maker);
  }
  return problem;
}

}  // namespace wcdp
