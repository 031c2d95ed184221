#include "tests/support/true_optimum.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "boost/multiprecision/cpp_bin_float.hpp"
#include "tests/support/brute_force.h"
#include "tests/support/plain_problem.h"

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

// A problem under each of its signals. A *place* is a signal with a joint
// state.
struct World {
  explicit World(const Problem& problem) : problem(problem) {
    for (int s = 0; s < std::max(1, problem.signal().states_size()); ++s) {
      plain.push_back(UnderSignal(problem, s));
      brutes.emplace_back(plain.back());
    }
  }

  int signals() const { return static_cast<int>(brutes.size()); }
  const std::vector<BruteForce::Joint>& states() const {
    return brutes[0].states();
  }

  template <typename Real>
  Real Chance(int signal, int next) const {
    if (!problem.has_signal()) return 1;
    const auto& row = problem.signal().states(signal).next();
    return Real(row[next]) / std::accumulate(row.begin(), row.end(), Real(0));
  }
  double StartsIn(int signal) const {
    const auto& chances = problem.signal().initial_distribution();
    return chances.empty() ? signal == problem.signal().initial_state()
                           : chances[signal];
  }

  const Problem& problem;
  std::vector<Problem> plain;
  std::vector<BruteForce> brutes;
};

// By place.
template <typename Real>
using Choices = std::vector<std::vector<Choice<Real>>>;

template <typename Real>
Choice<Real> MakeChoice(const World& world, int signal, int period,
                        const BruteForce::Joint& states,
                        const BruteForce::Joint& actions) {
  const BruteForce& brute = world.brutes[signal];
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
  Choice<Real> whole{choice.reward};
  for (int next = 0; next < world.signals(); ++next) {
    const Real chance = world.Chance<Real>(signal, next);
    for (int y = 0; y < size; ++y) {
      whole.row.push_back(chance * choice.row[y]);
      whole.possible.push_back(chance > 0 && choice.possible[y]);
    }
  }
  return whole;
}

template <typename Real>
Choices<Real> ListChoices(const World& world, const TrueFullRule& rule) {
  Choices<Real> choices;
  for (int s = 0; s < world.signals(); ++s) {
    for (const BruteForce::Joint& states : world.states()) {
      choices.emplace_back();
      const BruteForce::Joint taken =
          rule ? rule(0, s, {}, states) : BruteForce::Joint();
      for (const BruteForce::Joint& actions :
           world.brutes[s].Actions(0, states)) {
        if (!rule || actions == taken)
          choices.back().push_back(
              MakeChoice<Real>(world, s, 0, states, actions));
      }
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
double MeanAtStart(const World& world, const std::vector<Real>& values) {
  const Problem& problem = world.problem;
  const size_t size = world.states().size();
  Real mean = 0;
  for (int x = 0; x < values.size(); ++x) {
    Real chance = world.StartsIn(static_cast<int>(x / size));
    const int* state = world.states()[x % size].data();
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

// Backward induction over a finite horizon, from each balance that occurs.
class Induction {
 public:
  Induction(const World& world, const TrueFullRule& rule)
      : world_(world), rule_(rule) {}

  // By place. `balances` goes by constraint.
  const std::vector<Quad>& Values(int period,
                                  const std::vector<Quad>& balances) {
    const auto [entry, added] = known_.try_emplace({period, balances});
    std::vector<Quad>& values = entry->second;
    for (int s = 0; added && s < world_.signals(); ++s) {
      for (const BruteForce::Joint& states : world_.states())
        values.push_back(period == world_.problem.horizon()
                             ? Terminal(s, states)
                             : Best(period, s, balances, states));
    }
    return values;
  }

 private:
  Quad Terminal(int signal, const BruteForce::Joint& states) const {
    Quad sum = 0;
    const int* state = states.data();
    for (const Problem::Project& project : world_.problem.projects()) {
      for (int i = 0; i < project.copies(); ++i)
        sum += TerminalReward(project.states(*state++), signal);
    }
    return sum;
  }

  // What the actions leave; nothing if they break a constraint.
  std::optional<std::vector<Quad>> Leave(
      int period, int signal, std::vector<Quad> balances,
      const BruteForce::Joint& states, const BruteForce::Joint& actions) const {
    for (int l = 0; l < balances.size(); ++l) {
      const Problem::Constraint& constraint =
          world_.plain[signal].constraints(l);
      Quad slack = balances[l] + (constraint.has_budget()
                                      ? constraint.budget()
                                      : constraint.budget_by_period(period));
      Quad size = balances[l];
      for (int c = 0; c < states.size(); ++c) {
        const double usage = world_.brutes[signal]
                                 .ActionOf(c, period, states[c], actions[c])
                                 .usage(l);
        slack -= usage;
        size += std::abs(usage);
      }
      const Quad rounding = 1e-13 * size;
      if ((slack < -rounding &&
           constraint.sense() != Problem::Constraint::AT_LEAST) ||
          (slack > rounding &&
           constraint.sense() != Problem::Constraint::AT_MOST))
        return std::nullopt;
      const bool carries =
          constraint.carry_over() && period + 1 < world_.problem.horizon();
      balances[l] = carries && slack > rounding ? slack : 0;
    }
    return balances;
  }

  Quad Best(int period, int signal, const std::vector<Quad>& balances,
            const BruteForce::Joint& states) {
    std::vector<double> carried;
    for (int l = 0; l < balances.size(); ++l) {
      if (world_.plain[0].constraints(l).carry_over())
        carried.push_back(static_cast<double>(balances[l]));
    }
    const BruteForce::Joint taken =
        rule_ ? rule_(period, signal, carried, states) : BruteForce::Joint();
    Quad best = kDead;
    for (const BruteForce::Joint& actions : world_.brutes[signal].Actions(
             period, states, /*feasible_only=*/false)) {
      if (rule_ && actions != taken) continue;
      const auto left = Leave(period, signal, balances, states, actions);
      if (left)
        best = std::max(
            best, ValueOf<Quad>(
                      MakeChoice<Quad>(world_, signal, period, states, actions),
                      world_.problem.discount(), Values(period + 1, *left)));
    }
    return best;
  }

  const World& world_;
  const TrueFullRule& rule_;
  std::map<std::pair<int, std::vector<Quad>>, std::vector<Quad>> known_;
};

double TrueReward(const Problem& problem, const TrueFullRule& rule) {
  const World world(problem);
  if (problem.criterion() == Problem::AVERAGE) {
    constexpr double kImpatience = 1e-70;
    return kImpatience *
           MeanAtStart(world, IteratePolicies(ListChoices<Wide>(world, rule),
                                              Wide(1) - kImpatience, 1e-110));
  }
  if (problem.has_horizon())
    return MeanAtStart(
        world, Induction(world, rule)
                   .Values(0, std::vector<Quad>(problem.constraints_size())));
  return MeanAtStart(world,
                     IteratePolicies<Quad>(ListChoices<Quad>(world, rule),
                                           problem.discount(), 1e-24));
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
  return TrueFullValue(problem, nullptr);
}

double TrueValue(const Problem& problem, const TrueRule& rule) {
  return TrueFullValue(
      problem,
      [&](int period, int /*signal*/, const std::vector<double>& /*balances*/,
          const std::vector<int>& states) { return rule(period, states); });
}

double TrueFullValue(const Problem& problem, const TrueFullRule& rule) {
  return (HasCosts(problem) ? -1 : 1) * TrueReward(problem, rule);
}

double TrueOptimum(const Network& network) {
  std::map<std::pair<int, std::vector<int>>, Quad> known;
  return static_cast<double>(SeatsValue(
      network, 0, {network.capacities().begin(), network.capacities().end()},
      &known));
}

}  // namespace wcdp
