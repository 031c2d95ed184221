#include "solvers/finite/information/plain_relaxation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

namespace wcdp {
namespace {

// The number of actions in every state, if each uses the same in all states, as
// in a bandit. Otherwise 0.
int CountEvenActions(const Project& project) {
  const int actions = project.MostActions();
  if (actions * project.num_states() != project.num_actions()) return 0;
  for (const Stage& stage : project.stages) {
    for (int a = actions; a < project.num_actions(); ++a) {
      if (stage.Usage(a) != stage.Usage(a % actions)) return 0;
    }
  }
  return actions;
}

// A slow baseline would flatter the tuned path. So the moves are drawn once,
// and the steps allocate nothing. The backward pass has no branch and keeps
// only values, since the forward pass needs the choice of just one state.
class PlainInnerProblem {
 public:
  PlainInnerProblem(const Model& model, const Penalty& penalty,
                    const Scenario& scenario)
      : model_(model), penalty_(penalty), scenario_(scenario) {
    int states = 0;
    for (int c = 0; c < model.num_copies(); ++c) {
      const Project& project = model.copy(c);
      states = std::max(states, project.num_states());
      Copy& copy = copies_.emplace_back(Copy{CountEvenActions(project)});
      for (int t = 0; t < scenario.periods(); ++t) {
        copy.residuals.push_back(penalty.Of(model, c, t).data());
        copy.usage.push_back(project.stage(t).usage.data());
        Scenario::Moves moves = scenario.MovesOf(c, t);
        for (int a = 0; a < project.num_actions(); ++a)
          copy.next.push_back(moves.Next(a));
      }
    }
    for (int t = 0; t < scenario.periods(); ++t)
      decays_.push_back(t > 0 ? scenario.decay(t - 1) : 1);
    values_.resize((scenario.periods() + 1) * states);
  }

  // Prices and slack go by period and constraint.
  double Value(const std::vector<double>& prices, std::vector<double>* slack) {
    const int size = model_.num_constraints();
    double value = 0;
    for (int t = 0, i = 0; t < scenario_.periods(); ++t) {
      value += scenario_.weight(t) * penalty_.constant[t];
      for (int l = 0; l < size; ++l, ++i) {
        (*slack)[i] = model_.constraints()[l].budget(t);
        value +=
            scenario_.weight(t) * model_.constraints()[l].Income(t, prices[i]);
      }
    }
    for (int c = 0; c < model_.num_copies(); ++c) {
      const int actions = copies_[c].even_actions;
      const auto best_path =
          actions == 2 && size == 1   ? &PlainInnerProblem::BestPath<2, 1>
          : actions == 3 && size == 2 ? &PlainInnerProblem::BestPath<3, 2>
                                      : &PlainInnerProblem::BestPath<0, 0>;
      value += (this->*best_path)(c, prices.data(), slack->data());
    }
    return value;
  }

 private:
  struct Copy {
    int even_actions;
    // By period.
    std::vector<const double*> residuals, usage;
    // By period and action.
    std::vector<int> next;
  };

  // Takes the path's usage off `slack`. A size of 0 is left to run time.
  template <int kActions, int kConstraints>
  double BestPath(int number, const double* prices, double* slack) {
    const Copy& copy = copies_[number];
    const Project& project = model_.copy(number);
    const int periods = scenario_.periods();
    const ptrdiff_t states = project.num_states();
    const ptrdiff_t size =
        kConstraints > 0 ? kConstraints : model_.num_constraints();
    // Gives for period t a function of the state: its best gain and action.
    const auto in_period = [&](ptrdiff_t t) {
      const auto cost_of = [=, usage = copy.usage[t]](int a) {
        double cost = 0;
        for (int l = 0; l < size; ++l)
          cost += prices[t * size + l] * usage[a * size + l];
        return cost;
      };
      std::array<double, kActions> costs = {};
      for (int i = 0; i < kActions; ++i) costs[i] = cost_of(i);
      return [=, &project, residuals = copy.residuals[t],
              next = &copy.next[t * project.num_actions()],
              later = &values_[(t + 1) * states]](ptrdiff_t x) {
        const ptrdiff_t first =
            kActions > 0 ? x * kActions : project.first_action[x];
        const int count =
            kActions > 0 ? kActions : project.first_action[x + 1] - first;
        const auto gain_of = [&](int i) {
          return residuals[first + i] + later[next[first + i]] -
                 (kActions > 0 ? costs[i] : cost_of(first + i));
        };
        double best = gain_of(0);
        int choice = 0;
        for (int i = 1; i < count; ++i) {
          const double gain = gain_of(i);
          choice += (i - choice) * (gain > best);
          best = std::max(best, gain);
        }
        return std::pair(best, first + choice);
      };
    };
    std::fill_n(&values_[periods * states], states, 0.0);
    for (int t = periods - 1; t >= 0; --t) {
      const auto choose = in_period(t);
      const double decay = decays_[t];
      double* __restrict const now = &values_[t * states];
      for (ptrdiff_t x = 0; x < states; ++x) now[x] = decay * choose(x).first;
    }
    const int start = scenario_.initial_state(number);
    for (ptrdiff_t t = 0, x = start; t < periods; ++t) {
      const ptrdiff_t a = in_period(t)(x).second;
      for (int l = 0; l < size; ++l)
        slack[t * size + l] -= copy.usage[t][a * size + l];
      x = copy.next[t * project.num_actions() + a];
    }
    return values_[start];
  }

  const Model& model_;
  const Penalty& penalty_;
  const Scenario& scenario_;
  std::vector<Copy> copies_;
  // From the period before.
  std::vector<double> decays_;
  // Of one copy, by period and state.
  std::vector<double> values_;
};

}  // namespace

double PlainInnerValue(const Model& model, const Penalty& penalty,
                       const Scenario& scenario, int iterations) {
  PlainInnerProblem inner(model, penalty, scenario);
  std::vector<double> prices;
  for (int t = 0; t < scenario.periods(); ++t)
    prices.insert(prices.end(), penalty.multipliers[t].begin(),
                  penalty.multipliers[t].end());
  const double first_step = 0.1 * model.reward_scale();
  std::vector<double> slack(prices.size());
  double best = HUGE_VAL;
  bool moved = true;
  for (int k = 0; moved && k <= iterations; ++k) {
    best = std::min(best, inner.Value(prices, &slack));
    moved = false;
    for (int i = 0; i < prices.size(); ++i) {
      const Constraint& constraint =
          model.constraints()[i % model.num_constraints()];
      const double step =
          first_step / (k + 1) / (constraint.scale * constraint.scale);
      const double price =
          constraint.ClampMultiplier(prices[i] - step * slack[i]);
      moved = moved || price != prices[i];
      prices[i] = price;
    }
  }
  return best;
}

}  // namespace wcdp
