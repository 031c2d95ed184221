#include "tests/support/true_optimum.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "tests/support/brute_force.h"

namespace wcdp {
namespace {

using Real = __float128;
using Values = std::vector<Real>;

constexpr double kDead = -HUGE_VAL;

Real Size(Real x) { return x < 0 ? -x : x; }

struct Choice {
  Real reward = 0;
  Values row;
  // A product of small probabilities may round to 0, and still be possible.
  std::vector<bool> possible;
};

// By joint state.
using Choices = std::vector<std::vector<Choice>>;

Choice MakeChoice(const BruteForce& brute, int period,
                  const BruteForce::Joint& states,
                  const BruteForce::Joint& actions) {
  const size_t size = brute.states().size();
  Choice choice{0, Values(size, 1), std::vector<bool>(size, true)};
  for (int c = 0; c < states.size(); ++c) {
    const Problem::Action action =
        brute.ActionOf(c, period, states[c], actions[c]);
    choice.reward += action.reward();
    std::map<int, Real> row;
    Real sum = 0;
    for (int k = 0; k < action.next_size(); ++k) {
      row[action.next_states().empty() ? k : action.next_states(k)] +=
          action.next(k);
      sum += action.next(k);
    }
    for (int y = 0; y < size; ++y) {
      const Real probability = row[brute.states()[y][c]] / sum;
      choice.row[y] *= probability;
      choice.possible[y] = choice.possible[y] && probability > 0;
    }
  }
  return choice;
}

Choices ListChoices(const BruteForce& brute, int period) {
  Choices choices;
  for (const BruteForce::Joint& states : brute.states()) {
    choices.emplace_back();
    for (const BruteForce::Joint& actions : brute.Actions(period, states))
      choices.back().push_back(MakeChoice(brute, period, states, actions));
  }
  return choices;
}

Real ValueOf(const Choice& choice, double discount, const Values& next) {
  Real value = choice.reward;
  for (int y = 0; y < next.size(); ++y) {
    if (!choice.possible[y]) continue;
    if (next[y] == kDead) return kDead;
    value += discount * choice.row[y] * next[y];
  }
  return value;
}

Values Sweep(const Choices& choices, double discount, const Values& next) {
  Values values(next.size(), kDead);
  for (int x = 0; x < values.size(); ++x) {
    for (const Choice& choice : choices[x])
      values[x] = std::max(values[x], ValueOf(choice, discount, next));
  }
  return values;
}

// By Gaussian elimination, which needs no pivoting on a dominant diagonal. A
// dead state has no choice.
Values Evaluate(const std::vector<const Choice*>& policy, double discount) {
  const int size = static_cast<int>(policy.size());
  std::vector<Values> rows(size, Values(size + 1, 0));
  for (int x = 0; x < size; ++x) {
    rows[x][x] = 1;
    if (policy[x] == nullptr) continue;
    for (int y = 0; y < size; ++y) rows[x][y] -= discount * policy[x]->row[y];
    rows[x][size] = policy[x]->reward;
  }
  for (int pivot = 0; pivot < size; ++pivot) {
    for (int x = 0; x < size; ++x) {
      const Real factor = rows[x][pivot] / rows[pivot][pivot];
      for (int y = pivot; x != pivot && y <= size; ++y)
        rows[x][y] -= factor * rows[pivot][y];
    }
  }
  Values values(size, kDead);
  for (int x = 0; x < size; ++x) {
    if (policy[x] != nullptr) values[x] = rows[x][size] / rows[x][x];
  }
  return values;
}

Values IteratePolicies(const Choices& choices, double discount) {
  // Each sweep finds another dead state, until there is none.
  Values values(choices.size(), 0);
  for (int i = 0; i < choices.size(); ++i)
    values = Sweep(choices, discount, values);
  std::vector<const Choice*> policy(choices.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (int x = 0; x < choices.size(); ++x) {
      for (const Choice& choice : choices[x]) {
        const Real value = ValueOf(choice, discount, values);
        if (value == kDead) continue;
        if (policy[x] == nullptr ||
            value - ValueOf(*policy[x], discount, values) >
                1e-24 * (Size(value) + Size(choice.reward)) + 1e-40) {
          policy[x] = &choice;
          changed = true;
        }
      }
    }
    values = Evaluate(policy, discount);
  }
  return values;
}

// The value of these seats from `period` on.
Real SeatsValue(const Network& network, int period,
                const std::vector<int>& seats,
                std::map<std::pair<int, std::vector<int>>, Real>* known) {
  if (period == network.periods_size()) return 0;
  if (const auto entry = known->find({period, seats}); entry != known->end())
    return entry->second;
  const Real refuse = SeatsValue(network, period + 1, seats, known);
  Real value = refuse;
  for (int j = 0; j < network.itineraries_size(); ++j) {
    std::vector<int> left = seats;
    for (const int leg : network.itineraries(j).legs()) --left[leg];
    if (*std::min_element(left.begin(), left.end()) < 0) continue;
    const Real accept = network.itineraries(j).fare() +
                        SeatsValue(network, period + 1, left, known);
    value += network.periods(period).probabilities(j) *
             std::max<Real>(0, accept - refuse);
  }
  return (*known)[{period, seats}] = value;
}

}  // namespace

double TrueOptimum(const Problem& problem) {
  const BruteForce brute(problem);
  Values values(brute.states().size(), 0);
  for (int t = problem.horizon() - 1; t >= 0; --t)
    values = Sweep(ListChoices(brute, t), problem.discount(), values);
  if (!problem.has_horizon())
    values = IteratePolicies(ListChoices(brute, 0), problem.discount());
  return static_cast<double>(
      values[std::find(brute.states().begin(), brute.states().end(),
                       brute.start()) -
             brute.states().begin()]);
}

double TrueOptimum(const Network& network) {
  std::map<std::pair<int, std::vector<int>>, Real> known;
  return static_cast<double>(SeatsValue(
      network, 0, {network.capacities().begin(), network.capacities().end()},
      &known));
}

}  // namespace wcdp
