#include "solvers/finite/plain_relaxation.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace wcdp {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

using Table = std::vector<std::vector<double>>;

// One unit's best path. `next` goes by period and action.
double BestPath(const Project& project,
                const ByPeriod<std::vector<double>>& residuals,
                const Scenario& scenario, const std::vector<int>& next,
                const Table& prices, Table* slack) {
  const int states = project.num_states();
  std::vector<double> later(states), now(states);
  std::vector<int> choice(scenario.periods() * states);
  for (int t = scenario.periods() - 1; t >= 0; --t) {
    const Stage& stage = project.stage(t);
    const std::vector<double>& residual = residuals[t];
    const int* const moves = &next[t * project.num_actions()];
    const double decay = scenario.decay(t);
    for (int x = 0; x < states; ++x) {
      double best = -kInfinity;
      int best_action = 0;
      for (int a = project.first_action[x]; a < project.first_action[x + 1];
           ++a) {
        const double value = residual[a] - Dot(prices[t], stage.Usage(a)) +
                             decay * later[moves[a]];
        best_action = value > best ? a : best_action;
        best = std::max(best, value);
      }
      now[x] = best;
      choice[t * states + x] = best_action;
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
  double best = kInfinity;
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
