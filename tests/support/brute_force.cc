#include "tests/support/brute_force.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wcdp {
namespace {

using Joint = BruteForce::Joint;

std::vector<Joint> AllCombinations(const std::vector<int>& sizes) {
  std::vector<Joint> all = {{}};
  for (const int size : sizes) {
    std::vector<Joint> longer;
    for (const Joint& prefix : all) {
      for (int i = 0; i < size; ++i) {
        longer.push_back(prefix);
        longer.back().push_back(i);
      }
    }
    all = longer;
  }
  return all;
}

}  // namespace

BruteForce::BruteForce(Problem problem) : problem_(std::move(problem)) {
  std::vector<int> sizes;
  for (const Problem::Project& project : problem_.projects()) {
    copies_.insert(copies_.end(), project.copies(), project);
    sizes.insert(sizes.end(), project.copies(), project.states_size());
    start_.insert(start_.end(), project.copies(), project.initial_state());
  }
  states_ = AllCombinations(sizes);
}

Problem::Action BruteForce::ActionOf(int copy, int period, int state,
                                     int action) const {
  Problem::Action result = copies_[copy].states(state).actions(action);
  if (result.by_period().empty()) return result;
  const Problem::Period change = result.by_period(period);
  if (change.has_reward()) result.set_reward(change.reward());
  if (!change.usage().empty()) *result.mutable_usage() = change.usage();
  if (!change.next().empty()) *result.mutable_next() = change.next();
  if (!change.next_states().empty())
    *result.mutable_next_states() = change.next_states();
  return result;
}

double BruteForce::Slack(int constraint, int period, const Joint& states,
                         const Joint& actions) const {
  const Problem::Constraint& source = problem_.constraints(constraint);
  double slack =
      source.has_budget() ? source.budget() : source.budget_by_period(period);
  for (int c = 0; c < copies_.size(); ++c)
    slack -= ActionOf(c, period, states[c], actions[c]).usage(constraint);
  return slack;
}

double BruteForce::PricedSlack(const Prices& prices, int period,
                               const Joint& states,
                               const Joint& actions) const {
  double sum = 0;
  for (int l = 0; prices && l < problem_.constraints_size(); ++l)
    sum += prices(period)[l] * Slack(l, period, states, actions);
  return sum;
}

bool BruteForce::IsFeasible(int period, const Joint& states,
                            const Joint& actions) const {
  for (int l = 0; l < problem_.constraints_size(); ++l) {
    const double slack = Slack(l, period, states, actions);
    double size = 0;
    for (int c = 0; c < copies_.size(); ++c)
      size += std::abs(ActionOf(c, period, states[c], actions[c]).usage(l));
    const double rounding = 1e-13 * size;
    const auto sense = problem_.constraints(l).sense();
    if (slack < -rounding && sense != Problem::Constraint::AT_LEAST)
      return false;
    if (slack > rounding && sense != Problem::Constraint::AT_MOST) return false;
  }
  return true;
}

std::vector<Joint> BruteForce::Actions(int period, const Joint& states,
                                       bool feasible_only) const {
  std::vector<int> sizes(copies_.size());
  for (int c = 0; c < copies_.size(); ++c)
    sizes[c] = copies_[c].states(states[c]).actions_size();
  std::vector<Joint> all = AllCombinations(sizes);
  std::erase_if(all, [&](const Joint& actions) {
    return feasible_only && !IsFeasible(period, states, actions);
  });
  return all;
}

double BruteForce::Reward(int period, const Joint& states,
                          const Joint& actions) const {
  double sum = 0;
  for (int c = 0; c < copies_.size(); ++c)
    sum += ActionOf(c, period, states[c], actions[c]).reward();
  return sum;
}

std::vector<double> BruteForce::Row(int period, const Joint& states,
                                    const Joint& actions) const {
  std::vector<double> row(states_.size(), 1);
  for (int c = 0; c < copies_.size(); ++c) {
    const Problem::Action action = ActionOf(c, period, states[c], actions[c]);
    std::vector<double> dense(copies_[c].states_size());
    for (int k = 0; k < action.next_size(); ++k)
      dense[action.next_states().empty() ? k : action.next_states(k)] +=
          action.next(k);
    for (int y = 0; y < row.size(); ++y) row[y] *= dense[states_[y][c]];
  }
  return row;
}

double BruteForce::Residual(const Value& value, int period, const Joint& states,
                            const Joint& actions) const {
  const std::vector<double> row = Row(period, states, actions);
  double residual = Reward(period, states, actions) - value(period, states);
  for (int y = 0; y < row.size(); ++y)
    residual += problem_.discount() * row[y] * value(period + 1, states_[y]);
  return residual;
}

BruteForce::Value BruteForce::Solve(
    const std::function<std::vector<Joint>(int, const Joint&)>& choices,
    const Prices& prices) const {
  struct Choice {
    int state;
    double reward;
    std::vector<double> row;
  };
  const bool finite = problem_.has_horizon();
  const int periods =
      finite
          ? problem_.horizon()
          : static_cast<int>(std::log(1e-14) / std::log(problem_.discount())) +
                2;
  std::vector<std::vector<double>> values(
      periods + 1, std::vector<double>(states_.size(), -HUGE_VAL));
  values.back().assign(states_.size(), 0);
  std::vector<Choice> table;
  for (int t = periods - 1; t >= 0; --t) {
    if (finite || table.empty()) {
      table.clear();
      for (int x = 0; x < states_.size(); ++x) {
        for (const Joint& a : choices(t, states_[x])) {
          table.push_back(
              {x,
               Reward(t, states_[x], a) + PricedSlack(prices, t, states_[x], a),
               Row(t, states_[x], a)});
        }
      }
    }
    for (const auto& [x, reward, row] : table) {
      double value = reward;
      for (int y = 0; y < row.size(); ++y)
        value +=
            row[y] > 0 ? problem_.discount() * row[y] * values[t + 1][y] : 0;
      values[t][x] = std::max(values[t][x], value);
    }
  }
  return [values, finite, all = states_](int period, const Joint& states) {
    return values[finite ? period : 0]
                 [std::lower_bound(all.begin(), all.end(), states) -
                  all.begin()];
  };
}

BruteForce::Value BruteForce::Optimum(const Prices& prices) const {
  return Solve(
      [&](int period, const Joint& states) {
        return Actions(period, states, !prices);
      },
      prices);
}

double BruteForce::PolicyValue(const Rule& rule) const {
  return Solve(
      [&](int period, const Joint& states) {
        return std::vector<Joint>{rule(period, states)};
      },
      nullptr)(0, start_);
}

double BruteForce::Inner(const Value& value, const Future& future,
                         const Prices& prices) const {
  std::map<Joint, double> reached = {{start_, 0}};
  for (int t = 0; t < future.weights.size(); ++t) {
    std::map<Joint, double> next;
    for (const auto& [states, sum] : reached) {
      for (const Joint& actions : Actions(t, states, !prices)) {
        Joint after(states.size());
        for (int c = 0; c < after.size(); ++c)
          after[c] = future.next(c, t, states[c], actions[c]);
        const double total =
            sum + future.weights[t] * (Residual(value, t, states, actions) +
                                       PricedSlack(prices, t, states, actions));
        double& best = next.emplace(after, total).first->second;
        best = std::max(best, total);
      }
    }
    reached = next;
  }
  double best = -HUGE_VAL;
  for (const auto& [states, sum] : reached) best = std::max(best, sum);
  return best;
}

}  // namespace wcdp
