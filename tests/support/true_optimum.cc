#include "tests/support/true_optimum.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "boost/multiprecision/cpp_bin_float.hpp"
#include "tests/support/brute_force.h"

namespace wcdp {
namespace {

using Quad = __float128;
using Wide =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<140>,
                                  boost::multiprecision::et_off>;

constexpr double kDead = -HUGE_VAL;

template <typename Real>
Real Size(const Real& x) {
  return x < 0 ? -x : x;
}

template <typename Real>
struct Choice {
  Real reward = 0;
  std::vector<Real> row;
  // A product of small probabilities may round to 0, and still be possible.
  std::vector<bool> possible;
};

// By joint state.
template <typename Real>
using Choices = std::vector<std::vector<Choice<Real>>>;

template <typename Real>
Choice<Real> MakeChoice(const BruteForce& brute, int period,
                        const BruteForce::Joint& states,
                        const BruteForce::Joint& actions) {
  const size_t size = brute.states().size();
  Choice<Real> choice{0, std::vector<Real>(size, 1),
                      std::vector<bool>(size, true)};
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

template <typename Real>
Choices<Real> ListChoices(const BruteForce& brute, int period,
                          const TrueRule& rule) {
  Choices<Real> choices;
  for (const BruteForce::Joint& states : brute.states()) {
    choices.emplace_back();
    const BruteForce::Joint taken =
        rule ? rule(period, states) : BruteForce::Joint();
    for (const BruteForce::Joint& actions : brute.Actions(period, states)) {
      if (!rule || actions == taken)
        choices.back().push_back(
            MakeChoice<Real>(brute, period, states, actions));
    }
  }
  return choices;
}

template <typename Real>
Real ValueOf(const Choice<Real>& choice, const Real& discount,
             const std::vector<Real>& next) {
  Real value = choice.reward;
  for (int y = 0; y < next.size(); ++y) {
    if (!choice.possible[y]) continue;
    if (next[y] == kDead) return kDead;
    value += discount * choice.row[y] * next[y];
  }
  return value;
}

template <typename Real>
std::vector<Real> Sweep(const Choices<Real>& choices, const Real& discount,
                        const std::vector<Real>& next) {
  std::vector<Real> values(next.size(), kDead);
  for (int x = 0; x < values.size(); ++x) {
    for (const Choice<Real>& choice : choices[x])
      values[x] = std::max(values[x], ValueOf(choice, discount, next));
  }
  return values;
}

// By Gaussian elimination, which needs no pivoting on a dominant diagonal. A
// dead state has no choice.
template <typename Real>
std::vector<Real> Evaluate(const std::vector<const Choice<Real>*>& policy,
                           const Real& discount) {
  const int size = static_cast<int>(policy.size());
  std::vector<std::vector<Real>> rows(size, std::vector<Real>(size + 1, 0));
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
  std::vector<Real> values(size, kDead);
  for (int x = 0; x < size; ++x) {
    if (policy[x] != nullptr) values[x] = rows[x][size] / rows[x][x];
  }
  return values;
}

template <typename Real>
std::vector<Real> IteratePolicies(const Choices<Real>& choices,
                                  const Real& discount, double rounding) {
  // Each sweep finds another dead state, until there is none.
  std::vector<Real> values(choices.size(), 0);
  for (int64_t dead = 0, before = -1; dead > before;) {
    values = Sweep(choices, discount, values);
    before =
        std::exchange(dead, std::count(values.begin(), values.end(), kDead));
  }
  std::vector<const Choice<Real>*> policy(choices.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (int x = 0; x < choices.size(); ++x) {
      for (const Choice<Real>& choice : choices[x]) {
        const Real value = ValueOf(choice, discount, values);
        if (value == kDead) continue;
        if (policy[x] == nullptr ||
            value - ValueOf(*policy[x], discount, values) >
                rounding * (Size(value) + Size(choice.reward) + 1e-16)) {
          policy[x] = &choice;
          changed = true;
        }
      }
    }
    values = Evaluate(policy, discount);
  }
  return values;
}

template <typename Real>
double MeanAtStart(const Problem& problem, const BruteForce& brute,
                   const std::vector<Real>& values) {
  Real mean = 0;
  for (int x = 0; x < values.size(); ++x) {
    Real chance = 1;
    const int* state = brute.states()[x].data();
    for (const Problem::Project& project : problem.projects()) {
      const auto& chances = project.initial_distribution();
      for (int i = 0; i < project.copies(); ++i, ++state)
        chance *= chances.empty() ? *state == project.initial_state()
                                  : chances[*state];
    }
    if (chance > 0) mean += chance * values[x];
  }
  return static_cast<double>(mean);
}

// The value of these seats from `period` on.
Quad SeatsValue(const Network& network, int period,
                const std::vector<int>& seats,
                std::map<std::pair<int, std::vector<int>>, Quad>* known) {
  if (period == network.periods_size()) return 0;
  if (const auto entry = known->find({period, seats}); entry != known->end())
    return entry->second;
  const Quad refuse = SeatsValue(network, period + 1, seats, known);
  Quad value = refuse;
  for (int j = 0; j < network.itineraries_size(); ++j) {
    std::vector<int> left = seats;
    for (const int leg : network.itineraries(j).legs()) --left[leg];
    if (*std::min_element(left.begin(), left.end()) < 0) continue;
    const Quad accept = network.itineraries(j).fare() +
                        SeatsValue(network, period + 1, left, known);
    value += network.periods(period).probabilities(j) *
             std::max<Quad>(0, accept - refuse);
  }
  return (*known)[{period, seats}] = value;
}

}  // namespace

double TrueOptimum(const Problem& problem) {
  return TrueValue(problem, nullptr);
}

double TrueValue(const Problem& problem, const TrueRule& rule) {
  const BruteForce brute(problem);
  if (problem.criterion() == Problem::AVERAGE) {
    constexpr double kImpatience = 1e-70;
    return kImpatience *
           MeanAtStart(problem, brute,
                       IteratePolicies(ListChoices<Wide>(brute, 0, rule),
                                       Wide(1) - kImpatience, 1e-110));
  }
  const Quad discount = problem.discount();
  std::vector<Quad> values(brute.states().size(), 0);
  for (int t = problem.horizon() - 1; t >= 0; --t)
    values = Sweep(ListChoices<Quad>(brute, t, rule), discount, values);
  if (!problem.has_horizon())
    values =
        IteratePolicies(ListChoices<Quad>(brute, 0, rule), discount, 1e-24);
  return MeanAtStart(problem, brute, values);
}

double TrueOptimum(const Network& network) {
  std::map<std::pair<int, std::vector<int>>, Quad> known;
  return static_cast<double>(SeatsValue(
      network, 0, {network.capacities().begin(), network.capacities().end()},
      &known));
}

}  // namespace wcdp
