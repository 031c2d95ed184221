#include "models/finite/folded_project.h"

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "absl/algorithm/container.h"

namespace wcdp {
namespace {

int CountFoldedPeriods(const Signal& signal, const Project& project) {
  return std::max(project.num_rows() / signal.size(),
                  signal.held_periods() + 1);
}

// All that decides a period's folded stage.
std::vector<int> PartsOf(const Signal& signal, const Project& project,
                         int period) {
  std::vector<int> parts = {period < signal.held_periods()};
  for (int s = 0; s < signal.size(); ++s)
    parts.push_back(project.StageIndex(signal.At(period, s)));
  return parts;
}

Stage FoldStage(const Signal& signal, const Project& project, int period) {
  const int width = project.stages[0].num_constraints;
  Stage folded{.num_constraints = signal.size() * width};
  for (int s = 0; s < signal.size(); ++s) {
    const Node node = signal.At(period, s);
    const Stage& stage = project.stage(node);
    for (int a = 0; a < project.num_actions(); ++a) {
      folded.reward.push_back(stage.reward[a]);
      folded.listed.push_back(stage.listed[a]);
      folded.usage.resize(folded.usage.size() + folded.num_constraints);
      absl::c_copy(stage.Usage(a),
                   folded.usage.end() - folded.num_constraints + s * width);
      for (const auto [next, probability] : signal.Successors(node)) {
        for (const Stage::Arc arc : stage.Arcs(a)) {
          folded.next_state.push_back(next.signal() * project.num_states() +
                                      arc.state);
          folded.probability.push_back(Both(probability, arc.probability));
        }
      }
      folded.first_next.push_back(static_cast<int>(folded.next_state.size()));
    }
  }
  return folded;
}

}  // namespace

Project FoldSignal(const Signal& signal, const Project& project) {
  const int states = project.num_states();
  Project folded{.name = project.name,
                 .copies = project.copies,
                 .in_costs = project.in_costs,
                 .initial_state = signal.chain().initial_state * states +
                                  project.initial_state};
  for (int s = 0; s < signal.size(); ++s) {
    for (int x = 0; x < states; ++x)
      folded.first_action.push_back(s * project.num_actions() +
                                    project.first_action[x + 1]);
    folded.usable.insert(folded.usable.end(), project.usable.begin(),
                         project.usable.end());
  }
  for (const auto [node, chance] : signal.Starts()) {
    for (const auto [state, probability] : project.Starts())
      folded.initial_distribution.push_back(
          {node.signal() * states + state, Both(chance, probability)});
  }
  if (folded.initial_distribution.size() == 1)
    folded.initial_distribution.clear();
  std::map<std::vector<int>, int> known;
  for (int t = 0; t < CountFoldedPeriods(signal, project); ++t) {
    const auto [entry, added] =
        known.emplace(PartsOf(signal, project, t), known.size());
    if (added) folded.stages.push_back(FoldStage(signal, project, t));
    folded.stage_of.push_back(entry->second);
  }
  if (folded.stage_of.size() == folded.stages.size()) folded.stage_of.clear();
  return folded;
}

double CountFoldedNumbers(const Signal& signal, const Project& project) {
  const int periods = CountFoldedPeriods(signal, project);
  double numbers = 1.0 * periods * signal.size() * signal.size() *
                   project.stages[0].usage.size();
  std::set<std::vector<int>> known;
  for (int t = 0; t < periods; ++t) {
    if (!known.insert(PartsOf(signal, project, t)).second) continue;
    for (int s = 0; s < signal.size(); ++s) {
      const Node node = signal.At(t, s);
      numbers += 1.0 * signal.Successors(node).size() *
                 project.stage(node).next_state.size();
    }
  }
  return numbers;
}

}  // namespace wcdp
