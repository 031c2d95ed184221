#include "solvers/finite/information/inner/by_scenario/lane_layout.h"

#include <algorithm>

#include "absl/algorithm/container.h"
#include "models/common/magnitudes.h"
#include "solvers/finite/information/inner/by_scenario/lanes.h"

namespace wcdp {

LaneLayout::LaneLayout(const Model& model) : model_(model) {
  for (int l = 0; l < model.num_constraints(); ++l) {
    if (model.constraints()[l].can_bind) resources_.push_back(l);
  }
  for (const Project& project : model.projects()) {
    const int n = usage_.owners();
    std::vector<UsageClasses>& stages = classes_.emplace_back().stages;
    int most_classes = 0;
    size_t most_moves = 0;
    for (const Node node : model.Nodes(project.num_rows())) {
      most_classes = std::max(
          most_classes,
          stages.emplace_back(project, node, /*usable_only=*/true).size);
      most_moves = std::max(most_moves, project.stage(node).next_state.size());
    }
    usage_.Add(stages.size(), most_classes * resources_.size());
    for (int t = 0; t < stages.size(); ++t) {
      float* usage = usage_.Row(n, Node(t)).data();
      for (int k = 0; k < stages[t].size; ++k) {
        for (const int l : resources_)
          *usage++ = static_cast<float>(Snap(stages[t].usages.Usage(k)[l] /
                                             model.constraints()[l].scale));
      }
    }
    for (int c = 0; c < project.copies; ++c) {
      first_state_.push_back(states() + project.num_states());
      first_action_.push_back(actions() + project.num_actions());
      first_class_.push_back(classes() + most_classes);
      moves_ += most_moves;
    }
  }
}

bool FitsInLanes(const Model& model) {
  return absl::c_all_of(model.projects(), [](const Project& project) {
    return project.num_states() <= kMostLaneStates;
  });
}

}  // namespace wcdp
