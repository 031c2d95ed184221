#include "models/finite/project.h"

#include <cmath>
#include <utility>

namespace wcdp {
namespace {

void CopyAction(const Stage& from, int action, Stage* to) {
  const auto usage = from.Usage(action);
  to->reward.push_back(from.reward[action]);
  to->usage.insert(to->usage.end(), usage.begin(), usage.end());
  to->listed.push_back(from.listed[action]);
  for (int k = from.first_next[action]; k < from.first_next[action + 1]; ++k) {
    to->next_state.push_back(from.next_state[k]);
    to->probability.push_back(from.probability[k]);
  }
  to->first_next.push_back(static_cast<int>(to->next_state.size()));
}

}  // namespace

int Project::MostActions() const {
  int most = 0;
  for (int x = 0; x < num_states(); ++x)
    most = std::max(most, first_action[x + 1] - first_action[x]);
  return most;
}

std::optional<int> Project::FindAction(int period, int state,
                                       int listed) const {
  for (int a = first_action[state]; a < first_action[state + 1]; ++a) {
    if (stage(period).listed[a] == listed) return a;
  }
  return std::nullopt;
}

void Project::DropActions(double floor) {
  std::vector<Stage> kept(stages.size(),
                          {.num_constraints = stages[0].num_constraints});
  std::vector<int> first_kept = {0};
  std::vector<int> best(stages.size());
  for (int x = 0; x < num_states(); ++x) {
    for (int t = 0; t < stages.size(); ++t) {
      const auto rewards = stages[t].reward.begin();
      best[t] =
          static_cast<int>(std::max_element(rewards + first_action[x],
                                            rewards + first_action[x + 1]) -
                           rewards);
    }
    for (int a = first_action[x]; a < first_action[x + 1]; ++a) {
      const auto stays = [&](int t) {
        return stages[t].reward[a] > floor ||
               (stages[t].reward[best[t]] <= floor &&
                std::isfinite(stages[t].reward[a]));
      };
      bool ever = false;
      for (int t = 0; t < stages.size(); ++t) ever = ever || stays(t);
      for (int t = 0; ever && t < stages.size(); ++t)
        CopyAction(stages[t], stays(t) ? a : best[t], &kept[t]);
    }
    first_kept.push_back(static_cast<int>(kept[0].reward.size()));
  }
  stages = std::move(kept);
  first_action = std::move(first_kept);
}

}  // namespace wcdp
