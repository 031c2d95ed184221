#include "solvers/finite/simulation/regret.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/magnitudes.h"
#include "models/common/portable_math.h"

namespace wcdp {
namespace {

// A state's usable actions, but for those that one of higher score can replace.
void ListCandidates(const Model& model, int n, int period, int state,
                    const ActionTables* scores, std::vector<int>* candidates) {
  const Project& project = model.projects()[n];
  candidates->clear();
  for (int a = project.first_action[state]; a < project.first_action[state + 1];
       ++a) {
    if (project.usable[a]) candidates->push_back(a);
  }
  if (scores == nullptr) return;
  const absl::Span<const double> score = scores->Row(n, period);
  const Stage& stage = project.stage(period);
  std::sort(candidates->begin(), candidates->end(),
            [&](int a, int b) { return score[a] > score[b]; });
  auto kept = candidates->begin();
  for (const int a : *candidates) {
    if (std::none_of(candidates->begin(), kept, [&](int b) {
          return score[b] > score[a] &&
                 model.CanReplace(stage.Usage(b), stage.Usage(a));
        }))
      *kept++ = a;
  }
  candidates->erase(kept, candidates->end());
}

struct Exposure {
  // For each state that can be reached, its worst regret in any period.
  std::vector<double> regrets;
  // Whether any transition on the way is left to chance.
  bool random = false;
};

void AddProject(const Model& model, const Penalty& penalty,
                const ActionTables* scores, int n, Exposure* exposure) {
  const Project& project = model.projects()[n];
  std::vector<bool> reached(project.num_states());
  std::vector<int> queue;
  for (const Project::Start& start : project.Starts()) {
    reached[start.state] = true;
    queue.push_back(start.state);
  }
  std::vector<int> candidates;
  const int stages = std::max(penalty.constant.size(),
                              scores == nullptr ? 1 : scores->stages(n));
  for (int i = 0; i < queue.size(); ++i) {
    const int x = queue[i];
    double regret = 0;
    for (int t = std::min(project.first_period[x], stages - 1); t < stages;
         ++t) {
      const Stage& stage = project.stage(t);
      const auto priced = [&](int a) {
        return penalty.residuals.Row(n, t)[a] -
               Dot(penalty.multipliers[t], stage.Usage(a));
      };
      // A penalty other than the Lagrangian's can also differ between states.
      double best = 0;
      for (int a = project.first_action[x]; a < project.first_action[x + 1];
           ++a)
        best = std::max(best, priced(a));
      ListCandidates(model, n, t, x, scores, &candidates);
      for (const int a : candidates) {
        regret = std::max({regret, best, best - priced(a)});
        exposure->random = exposure->random ||
                           stage.first_next[a + 1] - stage.first_next[a] > 1;
        for (int k = stage.first_next[a]; k < stage.first_next[a + 1]; ++k) {
          if (!reached[stage.next_state[k]])
            queue.push_back(stage.next_state[k]);
          reached[stage.next_state[k]] = true;
        }
      }
    }
    if (regret > 1e-9 * model.reward_scale())
      exposure->regrets.push_back(regret);
  }
}

}  // namespace

Risk RiskOfRegret(const Model& model, const Penalty& penalty,
                  const ActionTables* scores, const HorizonRule& rule) {
  // Nothing but the start is left to chance in the first period.
  if ((model.EffectivePeriods() == 1 || rule.truncation == 0) &&
      !model.random_start())
    return {};
  Exposure exposure{.random = model.random_start()};
  for (int n = 0; n < model.num_projects(); ++n)
    AddProject(model, penalty, scores, n, &exposure);
  for (const std::vector<double>& prices : penalty.multipliers.stages) {
    for (int l = 0; l < prices.size(); ++l) {
      const Constraint& constraint = model.constraints()[l];
      const double unused = std::abs(prices[l]) * constraint.scale;
      if (!(constraint.has_floor() && constraint.has_ceiling()) &&
          unused > 1e-9 * model.reward_scale())
        exposure.regrets.push_back(unused);
    }
  }
  if (exposure.regrets.empty()) return {};
  const Magnitudes regrets = Magnitudes::Of(std::move(exposure.regrets));
  const double tail_weight =
      model.horizon() ? 0 : PortablePow(model.discount(), rule.discounted);
  // With certain transitions, only the length of the tail is left to chance.
  return {.loss = (exposure.random ? 1 : tail_weight) * regrets.largest,
          .periods = model.EffectivePeriods(),
          .ordinary = std::min(regrets.typical, model.typical_reward()),
          .tail = {penalty.start_value, tail_weight, model.discount()}};
}

}  // namespace wcdp
