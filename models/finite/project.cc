#include "models/finite/project.h"

#include <cmath>
#include <utility>

namespace wcdp {

void Stage::CopyAction(const Stage& from, int action) {
  const auto used = from.Usage(action);
  reward.push_back(from.reward[action]);
  usage.insert(usage.end(), used.begin(), used.end());
  listed.push_back(from.listed[action]);
  for (const Stage::Arc arc : from.Arcs(action)) {
    next_state.push_back(arc.state);
    probability.push_back(arc.probability);
  }
  first_next.push_back(static_cast<int>(next_state.size()));
}

int Project::MostActions() const {
  int most = 0;
  for (int x = 0; x < num_states(); ++x)
    most = std::max(most, first_action[x + 1] - first_action[x]);
  return most;
}

std::vector<Project::Start> Project::Starts() const {
  if (initial_distribution.empty()) return {{initial_state, 1}};
  return initial_distribution;
}

double Project::AtStart(absl::Span<const double> values) const {
  if (initial_distribution.empty()) return values[initial_state];
  double mean = 0;
  for (const auto [state, probability] : initial_distribution)
    mean += probability * values[state];
  return mean;
}

std::optional<int> Project::FindAction(Node node, int state, int listed) const {
  for (int a = first_action[state]; a < first_action[state + 1]; ++a) {
    if (stage(node).listed[a] == listed) return a;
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
        kept[t].CopyAction(stages[t], stays(t) ? a : best[t]);
    }
    first_kept.push_back(static_cast<int>(kept[0].reward.size()));
  }
  stages = std::move(kept);
  first_action = std::move(first_kept);
}

}  // namespace wcdp
