#include "solvers/finite/information/plain_relaxation.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace wcdp {
namespace {

// A slow baseline would flatter the tuned path. So the steps allocate nothing,
// take no unpredictable branch, and have the common sizes as template
// arguments; 0 leaves a size to run time.
class PlainInnerProblem {
 public:
  PlainInnerProblem(const Model& model, const Penalty& penalty,
                    const Scenario& scenario)
      : model_(model),
        penalty_(penalty),
        scenario_(scenario),
        next_(model.num_copies()) {
    int states = 0;
    for (int c = 0; c < model.num_copies(); ++c) {
      const Project& project = model.copy(c);
      states = std::max(states, project.num_states());
      const int most = project.MostActions();
      even_actions_.push_back(
          most * project.num_states() == project.num_actions() ? most : 0);
      for (int t = 0; t < scenario.periods(); ++t) {
        Scenario::Moves moves = scenario.MovesOf(c, t);
        for (int a = 0; a < project.num_actions(); ++a)
          next_[c].push_back(moves.Next(a));
      }
    }
    later_.resize(states);
    now_.resize(states);
    choice_.resize(scenario.periods() * states);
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
      const int actions = even_actions_[c];
      value += actions == 2 && size == 1   ? Backward<2, 1>(c, prices)
               : actions == 3 && size == 2 ? Backward<3, 2>(c, prices)
                                           : Backward<0, 0>(c, prices);
      Forward(c, slack);
    }
    return value;
  }

 private:
  template <int kActions, int kConstraints>
  double Backward(int copy, const std::vector<double>& prices) {
    const Project& project = model_.copy(copy);
    const int states = project.num_states();
    const int size = kConstraints > 0 ? kConstraints : model_.num_constraints();
    std::fill(later_.begin(), later_.end(), 0.0);
    for (int t = scenario_.periods() - 1; t >= 0; --t) {
      const double* const usage = project.stage(t).usage.data();
      const double* const residual = penalty_.Of(model_, copy, t).data();
      const double* const price = prices.data() + t * size;
      const int* const next = &next_[copy][t * project.num_actions()];
      const double* const later = later_.data();
      double* __restrict const now = now_.data();
      int* __restrict const choice = &choice_[t * states];
      const double decay = t > 0 ? scenario_.decay(t - 1) : 1;
      const auto gain_of = [&](ptrdiff_t a) {
        double gain = residual[a] + later[next[a]];
        for (int l = 0; l < size; ++l) gain -= price[l] * usage[a * size + l];
        return gain;
      };
      for (int x = 0; x < states; ++x) {
        const int first = kActions > 0 ? x * kActions : project.first_action[x];
        const int actions =
            kActions > 0 ? kActions : project.first_action[x + 1] - first;
        double value = gain_of(first);
        int best = 0;
#pragma GCC unroll 2
        for (int i = 1; i < actions; ++i) {
          const double gain = gain_of(first + i);
          best += (i - best) * (gain > value);
          value = std::max(value, gain);
        }
        now[x] = decay * value;
        choice[x] = first + best;
      }
      later_.swap(now_);
    }
    return later_[scenario_.initial_state(copy)];
  }

  void Forward(int copy, std::vector<double>* slack) const {
    const Project& project = model_.copy(copy);
    const int size = model_.num_constraints();
    for (int t = 0, x = scenario_.initial_state(copy); t < scenario_.periods();
         ++t) {
      const int a = choice_[t * project.num_states() + x];
      for (int l = 0; l < size; ++l)
        (*slack)[t * size + l] -= project.stage(t).Usage(a)[l];
      x = next_[copy][t * project.num_actions() + a];
    }
  }

  const Model& model_;
  const Penalty& penalty_;
  const Scenario& scenario_;
  // By copy, then period and action.
  std::vector<std::vector<int>> next_;
  // By copy: the number of actions in each state, or 0 if it varies.
  std::vector<int> even_actions_;
  std::vector<double> later_, now_;
  // By period and state.
  std::vector<int> choice_;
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
