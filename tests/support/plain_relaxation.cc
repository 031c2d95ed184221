#include "tests/support/plain_relaxation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"

namespace wcdp {
namespace {

// The number of actions in each state of each project, if that is always the
// same and so are their usages, as for bandits. Otherwise 0.
int CountEvenActions(const Model& model) {
  const Project& first = model.projects()[0];
  const int actions = first.MostActions();
  for (const Project& project : model.projects()) {
    if (project.MostActions() != actions ||
        actions * project.num_states() != project.num_actions())
      return 0;
    for (const Stage& stage : project.stages) {
      for (int a = 0; a < project.num_actions(); ++a) {
        if (stage.Usage(a) != first.stages[0].Usage(a % actions)) return 0;
      }
    }
  }
  return actions;
}

// A slow baseline would flatter the tuned path. So the moves are drawn once,
// and the steps allocate nothing. The backward pass has no branch and keeps
// only values, since the forward pass needs the choice of just one state. Both
// go period by period, so that no copy waits for its own last result.
class PlainInnerProblem {
 public:
  PlainInnerProblem(const Model& model, const SeparablePenalty& penalty,
                    const Scenario& scenario)
      : model_(model),
        penalty_(penalty),
        scenario_(scenario),
        even_actions_(CountEvenActions(model)),
        starts_(scenario.InitialStates()) {
    for (int c = 0; c < model.num_copies(); ++c) {
      first_state_.push_back(first_state_.back() + model.copy(c).num_states());
      starts_[c] += first_state_[c];
      const int before = first_action_.back();
      for (int x = 1; x <= model.copy(c).num_states(); ++x)
        first_action_.push_back(before + model.copy(c).first_action[x]);
    }
    for (int t = 0; t < scenario.periods(); ++t) {
      const bool repeats =
          t >= std::max(model.num_stages(), penalty.constant.size());
      if (!repeats) stages_.stages.emplace_back();
      for (int c = 0; c < model.num_copies(); ++c) {
        Scenario::Moves moves = scenario.MovesOf(c, t);
        for (int a = 0; a < model.copy(c).num_actions(); ++a)
          next_.push_back(first_state_[c] + moves.Next(a));
        if (repeats) continue;
        Actions& all = stages_.stages.back();
        absl::c_copy(penalty.Of(model, c, scenario.node(t)),
                     std::back_inserter(all.residuals));
        absl::c_copy(model.copy(c).stage(scenario.node(t)).usage,
                     std::back_inserter(all.usage));
      }
    }
    values_.resize((scenario.periods() + 1) * first_state_.back());
  }

  // Prices and slack go by period and constraint.
  double Value(const std::vector<double>& prices, std::vector<double>* slack) {
    const int size = model_.num_constraints();
    double value = 0;
    for (int t = 0, i = 0; t < scenario_.periods(); ++t) {
      value += scenario_.weight(t) * penalty_.constant[scenario_.node(t)];
      for (int l = 0; l < size; ++l, ++i) {
        (*slack)[i] = model_.constraints()[l].budget(scenario_.node(t));
        value += scenario_.weight(t) *
                 model_.constraints()[l].Income(scenario_.node(t), prices[i]);
      }
    }
    if (even_actions_ == 2 && size == 1)
      return value + BestPaths<2, 1>(prices.data(), slack->data());
    if (even_actions_ == 3 && size == 2)
      return value + BestPaths<3, 2>(prices.data(), slack->data());
    return value + BestPaths<0, 0>(prices.data(), slack->data());
  }

 private:
  // Of all copies in one period.
  struct Actions {
    std::vector<double> residuals, usage;
  };

  // A function that gives a state's best gain in period t, and that action. A
  // size of 0 is left to run time.
  template <int kActions, int kConstraints>
  auto Chooser(ptrdiff_t t, const double* prices) const {
    const ptrdiff_t size =
        kConstraints > 0 ? kConstraints : model_.num_constraints();
    const auto cost_of = [=,
                          usage = stages_[Node(t)].usage.data()](ptrdiff_t a) {
      double cost = 0;
      for (int l = 0; l < size; ++l)
        cost += prices[t * size + l] * usage[a * size + l];
      return cost;
    };
    std::array<double, kActions> costs = {};
    for (int i = 0; i < kActions; ++i) costs[i] = cost_of(i);
    return [=, firsts = first_action_.data(),
            residuals = stages_[Node(t)].residuals.data(),
            next = &next_[t * first_action_.back()],
            later = &values_[(t + 1) * first_state_.back()]](ptrdiff_t x) {
      const ptrdiff_t first = kActions > 0 ? x * kActions : firsts[x];
      const int count = kActions > 0 ? kActions : firsts[x + 1] - first;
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
  }

  // Returns the paths' value, and takes their usage off `slack`.
  template <int kActions, int kConstraints>
  double BestPaths(const double* prices, double* slack) {
    const ptrdiff_t states = first_state_.back();
    const ptrdiff_t size =
        kConstraints > 0 ? kConstraints : model_.num_constraints();
    for (int t = scenario_.periods() - 1; t >= 0; --t) {
      const auto choose = Chooser<kActions, kConstraints>(t, prices);
      const double decay = t > 0 ? scenario_.decay(t - 1) : 1;
      double* __restrict const now = &values_[t * states];
      for (ptrdiff_t x = 0; x < states; ++x) now[x] = decay * choose(x).first;
    }
    path_ = starts_;
    for (ptrdiff_t t = 0; t < scenario_.periods(); ++t) {
      const auto choose = Chooser<kActions, kConstraints>(t, prices);
      const double* const usage = stages_[scenario_.node(t)].usage.data();
      double* __restrict const left = slack + t * size;
      for (int& x : path_) {
        const ptrdiff_t a = choose(x).second;
        for (int l = 0; l < size; ++l) left[l] -= usage[a * size + l];
        x = next_[t * first_action_.back() + a];
      }
    }
    double value = 0;
    for (const int start : starts_) value += values_[start];
    return value;
  }

  const Model& model_;
  const SeparablePenalty& penalty_;
  const Scenario& scenario_;
  const int even_actions_;
  // States and actions are numbered across all copies. These go by copy.
  std::vector<int> starts_, path_, first_state_ = {0};
  // By state.
  std::vector<int> first_action_ = {0};
  ByNode<Actions> stages_;
  // By period, and then by action or state.
  std::vector<int> next_;
  std::vector<double> values_;
};

}  // namespace

double PlainInnerValue(const Model& model, const SeparablePenalty& penalty,
                       const Scenario& scenario, int iterations) {
  PlainInnerProblem inner(model, penalty, scenario);
  std::vector<double> prices;
  for (int t = 0; t < scenario.periods(); ++t)
    prices.insert(prices.end(), penalty.multipliers[scenario.node(t)].begin(),
                  penalty.multipliers[scenario.node(t)].end());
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
