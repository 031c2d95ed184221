#include "solvers/finite/information/plain_relaxation.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace wcdp {
namespace {

using Table = std::vector<std::vector<double>>;

// One unit's best path. `next` goes by period and action.
double BestPath(const Project& project,
                const ByPeriod<std::vector<double>>& residuals,
                const Scenario& scenario, const std::vector<int>& next,
                const Table& prices, Table* slack) {
  const int states = project.num_states();
  const int* const first_action = project.first_action.data();
  std::vector<double> later(states), now(states), gains(project.num_actions());
  std::vector<int> choice(scenario.periods() * states);
  for (int t = scenario.periods() - 1; t >= 0; --t) {
    const double* const usage = project.stage(t).usage.data();
    const double* const residual = residuals[t].data();
    const int* const moves = &next[t * gains.size()];
    const double decay = scenario.decay(t);
    const size_t constraints = prices[t].size();
    for (size_t a = 0; a < gains.size(); ++a)
      gains[a] = residual[a] + decay * later[moves[a]];
    for (size_t l = 0; l < constraints; ++l) {
      const double price = prices[t][l];
      for (size_t a = 0; a < gains.size(); ++a)
        gains[a] -= price * usage[a * constraints + l];
    }
    for (int x = 0; x < states; ++x) {
      int best = first_action[x];
      double value = gains[best];
      for (int a = best + 1; a < first_action[x + 1]; ++a) {
        // No branch: mispredictions would make this baseline unfairly slow.
        best += (a - best) * (gains[a] > value);
        value = std::max(value, gains[a]);
      }
      now[x] = value;
      choice[t * states + x] = best;
    }
    later.swap(now);
  }
  for (int t = 0, x = project.initial_state; t < scenario.periods(); ++t) {
    const int a = choice[t * states + x];
    for (int l = 0; l < prices[t].size(); ++l)
      (*slack)[t][l] -= project.stage(t).Usage(a)[l];
    x = next[t * project.num_actions() + a];
  }
  return later[project.initial_state];
}

}  // namespace

double PlainInnerValue(const Model& model, const Penalty& penalty,
                       const Scenario& scenario, int iterations) {
  std::vector<std::vector<int>> next(model.num_units());
  Table prices;
  for (int t = 0; t < scenario.periods(); ++t) {
    prices.push_back(penalty.multipliers[t]);
    for (int u = 0; u < model.num_units(); ++u) {
      Scenario::Moves moves = scenario.MovesOf(u, t);
      for (int a = 0; a < model.unit(u).num_actions(); ++a)
        next[u].push_back(moves.Next(a));
    }
  }
  const double first_step = 0.1 * RewardScale(model);
  Table slack = prices;
  double best = HUGE_VAL;
  for (int k = 0; k <= iterations; ++k) {
    double value = 0;
    for (int t = 0; t < scenario.periods(); ++t) {
      for (int l = 0; l < model.num_constraints(); ++l)
        slack[t][l] = model.constraints()[l].budget(t);
      value +=
          scenario.weight(t) * (penalty.constant[t] + Dot(prices[t], slack[t]));
    }
    for (int u = 0; u < model.num_units(); ++u) {
      value += BestPath(model.unit(u), penalty.residuals[model.project_of(u)],
                        scenario, next[u], prices, &slack);
    }
    best = std::min(best, value);
    const Table before = prices;
    for (int t = 0; t < scenario.periods(); ++t) {
      for (int l = 0; l < model.num_constraints(); ++l) {
        const Constraint& constraint = model.constraints()[l];
        const double step =
            first_step / (k + 1) / (constraint.scale * constraint.scale);
        prices[t][l] =
            constraint.ClampMultiplier(prices[t][l] - step * slack[t][l]);
      }
    }
    if (prices == before) break;
  }
  return best;
}

}  // namespace wcdp
