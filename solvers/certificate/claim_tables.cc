#include "solvers/certificate/claim_tables.h"

#include <algorithm>

namespace wcdp {

std::vector<int> FirstStates(const Model& model) {
  std::vector<int> first = {0};
  for (const Project& project : model.projects())
    first.push_back(first.back() + project.num_states());
  return first;
}

void WriteValues(const Model& model, const SeparableValue& value,
                 const Multipliers& multipliers, Certificate::Claim* claim) {
  int rows = value.constant.size();
  for (const auto& project : value.projects)
    rows = std::max(rows, project.size());
  for (const Node node : model.Nodes(rows)) {
    auto& row = *claim->add_values()->mutable_values();
    for (const auto& project : value.projects)
      row.Add(project[node].begin(), project[node].end());
    row.Add(value.constant[node]);
  }
  for (const std::vector<double>& prices : multipliers.stages)
    claim->add_multipliers()->mutable_values()->Add(prices.begin(),
                                                    prices.end());
}

void WriteUsages(const ClassLayout& layout, const RoundedGrid* grid,
                 Certificate::Claim* claim) {
  const Model& model = layout.model();
  for (int copy = 0; const Project& project : model.projects()) {
    Certificate::Usages& usages = *claim->add_usages();
    for (const Node node : model.Nodes(project.num_rows())) {
      const std::vector<double>& listed =
          layout.classes(copy, node).usages.usage;
      usages.add_rows()->mutable_values()->Add(listed.begin(), listed.end());
    }
    copy += project.copies;
  }
  if (grid == nullptr) return;
  claim->mutable_steps()->Resize(model.num_constraints(), 0);
  for (int i = 0; i < layout.resources().size(); ++i)
    claim->set_steps(layout.resources()[i], grid->budgets().axes()[i].step);
}

}  // namespace wcdp
