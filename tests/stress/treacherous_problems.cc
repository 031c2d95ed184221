#include "tests/stress/treacherous_problems.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "tests/stress/awkward_problems.h"
#include "tests/stress/dice.h"

namespace wcdp {
namespace {

using Arcs = std::vector<std::pair<int, double>>;

void AddAction(double reward, double usage, const Arcs& arcs,
               Problem::State* state) {
  Problem::Action& action = *state->add_actions();
  action.set_reward(reward);
  action.add_usage(usage);
  for (const auto& [next, probability] : arcs) {
    action.add_next_states(next);
    action.add_next(probability);
  }
}

// With `chance` to the first state, and otherwise to the second.
Arcs Either(double chance, int rare, int usual) {
  return {{rare, chance}, {usual, 1 - chance}};
}

Problem WithBudget(double budget) {
  Problem problem;
  problem.set_criterion(Problem::AVERAGE);
  problem.add_constraints()->set_budget(budget);
  return problem;
}

void DrawCriterion(Dice& dice, Problem* problem) {
  if (dice.OneIn(3)) return;
  problem->clear_criterion();
  problem->set_discount(dice.Pick({0.5, 0.9}));
  if (dice.OneIn(2)) problem->set_horizon(1 + dice.Below(3));
}

// Copies that are idle or have a job, which pays if it is served.
void AddJobs(Dice& dice, int copies, Problem* problem) {
  Problem::Project& project = *problem->add_projects();
  project.set_copies(copies);
  const Arcs arcs = Either(0.2 + 0.6 * dice.Uniform(), 1, 0);
  AddAction(0, 0, arcs, project.add_states());
  Problem::State* const job = project.add_states();
  AddAction(0, 0, arcs, job);
  AddAction(0.5 + dice.Uniform(), 1, arcs, job);
}

Problem Ladder(Dice& dice) {
  Problem problem = WithBudget(1);
  Problem::Project& project = *problem.add_projects();
  const int rungs = 2 + dice.Below(6), top = rungs + 1, pit = rungs + 2;
  const double climb = dice.Pick({1e-1, 1e-2, 1e-3, 1e-5});
  const double falls = dice.Pick({0, 0, 0.3, 0.8, 1});
  Problem::State* const ground = project.add_states();
  AddAction(1, 0, {{0, 1}}, ground);
  AddAction(dice.Pick({0, 3}), dice.Below(2), {{1, 1}}, ground);
  for (int x = 1; x <= rungs; ++x) {
    Problem::State* const rung = project.add_states();
    Arcs arcs = Either(climb, x + 1, 0);
    if (x == rungs)
      arcs = {{top, climb * (1 - falls)}, {pit, climb * falls}, {0, 1 - climb}};
    AddAction(0, 0, arcs, rung);
    if (dice.OneIn(3)) AddAction(dice.Uniform(), 0, {{0, 1}}, rung);
  }
  Problem::State* const summit = project.add_states();
  AddAction(2, dice.Below(2), {{top, 1}}, summit);
  AddAction(0, 0, {{dice.OneIn(3) ? 0 : top, 1}}, summit);
  AddAction(0, 0, {{pit, 1}}, project.add_states());
  if (dice.OneIn(2)) AddJobs(dice, 1, &problem);
  return problem;
}

Problem Underflow(Dice& dice) {
  const int copies = 2 + dice.Below(3);
  Problem problem = WithBudget(copies - 1);
  for (int left = copies; left > 0;) {
    Problem::Project& project = *problem.add_projects();
    project.set_copies(1 + dice.Below(left));
    left -= project.copies();
    Problem::State* const well = project.add_states();
    AddAction(1, 0, {{0, 1}}, well);
    AddAction(2 + dice.Uniform(), 0,
              Either(dice.Pick({1e-170, 1e-200, 1e-240}), 1, 0), well);
    AddAction(0, 1, {{0, 1}}, project.add_states());
  }
  DrawCriterion(dice, &problem);
  return problem;
}

Problem LargeUsages(Dice& dice) {
  Problem problem = WithBudget(0);
  Problem::Constraint& constraint = *problem.mutable_constraints(0);
  constraint.set_sense(
      static_cast<Problem::Constraint::Sense>(dice.Pick({0, 1, 1, 2})));
  const double unit = dice.Pick({1e5, 1e8, 3e8}),
               last_digit = dice.Pick({1, 1, 1e-3});
  for (int n = 0; n < 5; ++n) {
    Problem::State* const state = problem.add_projects()->add_states();
    for (int a = 0; a < 3; ++a)
      AddAction(dice.Uniform(),
                a == 0 ? 0
                       : unit * (1 + dice.Below(3)) +
                             (unit > 1e5 ? 1 : last_digit) * dice.Below(10),
                {{0, 1}}, state);
    constraint.set_budget(constraint.budget() +
                          state->actions(dice.Below(3)).usage(0));
  }
  if (dice.OneIn(3)) {
    DrawCriterion(dice, &problem);
    return problem;
  }
  // With so many copies, branch and bound on LPs takes over. That is too slow
  // for many periods.
  Problem::Project& idle = *problem.add_projects();
  idle.set_copies(101);
  AddAction(0, 0, {{0, 1}}, idle.add_states());
  problem.clear_criterion();
  problem.set_horizon(1);
  return problem;
}

// A working copy supplies what a repair needs.
Problem JointTrap(Dice& dice) {
  Problem problem = WithBudget(0);
  const double fails = dice.Pick({3e-2, 1e-2, 1e-3});
  for (int n = 0; n < 2; ++n) {
    Problem::Project& project = *problem.add_projects();
    project.set_copies(1 + dice.Below(2));
    const int working = dice.Below(2), broken = 1 - working;
    project.set_initial_state(working);
    project.add_states();
    project.add_states();
    AddAction(0.5 + dice.Uniform(), -4, Either(fails, broken, working),
              project.mutable_states(working));
    AddAction(0, 0, {{broken, 1}}, project.mutable_states(broken));
    AddAction(0, 1, {{working, 1}}, project.mutable_states(broken));
  }
  return problem;
}

Problem RegimeChange(Dice& dice) {
  Problem problem = WithBudget(2);
  AddJobs(dice, 2 + dice.Below(2), &problem);
  Problem::Project& regime = *problem.add_projects();
  const double rare = dice.Pick({1e-5, 1e-7, 1e-10}), before = dice.Below(2);
  const bool at_start = dice.OneIn(3);
  AddAction(0, before, Either(at_start ? 0 : rare, 1, 0), regime.add_states());
  AddAction(0, 1 - before, Either(at_start ? 0 : rare * dice.Below(2), 0, 1),
            regime.add_states());
  if (at_start) {
    regime.add_initial_distribution(1 - 1e-3);
    regime.add_initial_distribution(1e-3);
  }
  return problem;
}

Problem Ages(Dice& dice) {
  constexpr int kAges = 6;
  Problem problem = WithBudget(1);
  for (int n = 0; n < 2; ++n) {
    Problem::Project& project = *problem.add_projects();
    const double growth = dice.Pick({1.5, 3, 30, 700}),
                 arrives = dice.Pick({1, 1, 0.9});
    for (int x = 0; x < kAges; ++x) {
      Problem::State* const state = project.add_states();
      const int older = std::min(x + 1, kAges - 1);
      AddAction(-std::pow(growth, x), 0, {{older, 1}}, state);
      AddAction(-std::pow(growth, x), 1, Either(arrives, 0, older), state);
    }
  }
  if (dice.OneIn(3)) DrawCriterion(dice, &problem);
  return problem;
}

// A huge loan is paid back in the next period, or by another project at once.
Problem Loan(Dice& dice) {
  Problem problem = WithBudget(1);
  DrawCriterion(dice, &problem);
  const double loan = dice.Pick({1e6, 1e10, 1e13, 1e15});
  const bool at_once = dice.OneIn(3);
  Problem::Project& project = *problem.add_projects();
  project.set_copies(at_once ? 1 : 1 + dice.Below(2));
  const double owed = problem.has_discount() ? loan / problem.discount() : loan;
  Problem::State* const free = project.add_states();
  AddAction(loan, 0, {{at_once ? 0 : 1, 1}}, free);
  if (!at_once) AddAction(0.3 * dice.Uniform(), 0, {{0, 1}}, free);
  AddAction(-owed, 0, {{2, 1}}, project.add_states());
  Problem::State* const invested = project.add_states();
  AddAction(dice.Uniform(), 0, {{0, 1}}, invested);
  AddAction(1 + dice.Uniform(), 1, Either(dice.Pick({0, 0.5}), 2, 0), invested);
  if (dice.OneIn(2)) AddJobs(dice, 1 + dice.Below(2), &problem);
  if (at_once) {
    AddAction(dice.Uniform(), 0, {{0, 1}},
              problem.add_projects()->add_states());
    AddAction(-loan, 0, {{0, 1}}, problem.add_projects()->add_states());
  }
  return problem;
}

Problem Certain(Dice& dice, uint64_t seed) {
  Problem problem = AwkwardProblem(seed);
  if (dice.OneIn(2)) problem = UnderAverageReward(std::move(problem));
  for (Problem::Project& project : *problem.mutable_projects()) {
    for (Problem::State& state : *project.mutable_states()) {
      for (Problem::Action& action : *state.mutable_actions()) {
        action.clear_by_period();
        action.mutable_next_states()->Truncate(1);
        action.clear_next();
        action.add_next(1);
      }
    }
  }
  return problem;
}

}  // namespace

Problem TreacherousProblem(uint64_t seed) {
  Dice dice(seed + (uint64_t{1} << 63));
  switch (dice.Below(8)) {
    case 0:
      return Ladder(dice);
    case 1:
      return Underflow(dice);
    case 2:
      return LargeUsages(dice);
    case 3:
      return JointTrap(dice);
    case 4:
      return RegimeChange(dice);
    case 5:
      return Ages(dice);
    case 6:
      return Loan(dice);
    default:
      return Certain(dice, seed);
  }
}

}  // namespace wcdp
