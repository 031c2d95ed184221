#include "solvers/finite/lagrangian/unfold.h"

#include <vector>

namespace wcdp {
ActionTables Unfold(const Model& model, const ActionTables& folded) {
  ActionTables tables;
  for (int n = 0; n < model.num_projects(); ++n) {
    const int width = model.projects()[n].num_actions();
    tables.Add(folded.stages(n) * model.num_signals(), width);
    for (const Node node : model.Nodes(tables.stages(n)))
      tables.SetRow(n, node,
                    folded.Row(n, Node(node.period()))
                        .subspan(node.signal() * width, width));
  }
  return tables;
}

Lagrangian Unfold(const Model& model, const Lagrangian& folded) {
  const int signals = model.num_signals();
  Lagrangian lagrangian{.multipliers = SplitRows(folded.multipliers, signals),
                        .stop_reason = folded.stop_reason,
                        .note = folded.note};
  for (int n = 0; n < model.num_projects(); ++n)
    lagrangian.value.projects.push_back(
        SplitRows(folded.value.projects[n], signals));
  for (const Node node : model.Nodes(folded.value.constant.size() * signals)) {
    const Node period(node.period());
    lagrangian.value.constant.stages.push_back(
        folded.value.constant[period] +
        folded.value.projects.back()[period][node.signal()]);
  }
  if (folded.occupancies)
    lagrangian.occupancies = Unfold(model, *folded.occupancies);
  return lagrangian;
}

}  // namespace wcdp
