#include "solvers/finite/information/inner/by_graph/class_layout.h"

#include <algorithm>

#include "models/common/magnitudes.h"

namespace wcdp {

ClassLayout::ClassLayout(const Model& model) : model_(model) {
  for (int l = 0; l < model.num_constraints(); ++l) {
    if (model.constraints()[l].can_bind) resources_.push_back(l);
  }
  for (const Project& project : model.projects()) {
    const int n = usage_.owners();
    std::vector<UsageClasses>& stages = classes_.emplace_back().stages;
    int most = 0;
    for (const Node node : model.Nodes(project.num_rows()))
      most = std::max(
          most, stages.emplace_back(project, node, /*usable_only=*/true).size);
    usage_.Add(stages.size(), most * resources_.size());
    for (int t = 0; t < stages.size(); ++t) {
      double* usage = usage_.Row(n, Node(t)).data();
      for (int k = 0; k < stages[t].size; ++k) {
        for (const int l : resources_)
          *usage++ =
              Snap(stages[t].usages.Usage(k)[l] / model.constraints()[l].scale);
      }
    }
    for (int c = 0; c < project.copies; ++c)
      first_class_.push_back(classes() + most);
  }
}

}  // namespace wcdp
