#include "experiments/render/index_table.h"

#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "experiments/render/node_writer.h"
#include "models/common/status_macros.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"
#include "solvers/finite/policies/indices/whittle.h"

namespace wcdp {
namespace {

std::string NameOr(const std::string& name, int number) {
  return name.empty() ? absl::StrCat(number) : name;
}

// Not finite where there is none.
std::vector<double> WhittleOrWarn(const Model& model, int n,
                                  std::vector<std::string>* warnings) {
  const Project& project = model.projects()[n];
  const absl::StatusOr<WhittleIndices> whittle =
      ComputeWhittleIndices(model, n);
  if (whittle.ok() && whittle->indexable) return whittle->index;
  const std::string warning =
      whittle.ok()
          ? absl::StrCat("project ", NameOr(project.name, n),
                         " is not indexable, so it has no Whittle index")
          : absl::StrCat("no Whittle index: ", whittle.status().message());
  if (!absl::c_linear_search(*warnings, warning)) warnings->push_back(warning);
  return std::vector<double>(project.num_states(), NAN);
}

}  // namespace

absl::StatusOr<IndexTable> MakeIndexTable(const Model& model,
                                          const Lagrangian& lagrangian,
                                          IndexLayout layout,
                                          DataWriter::Format format) {
  const bool brief = layout == IndexLayout::kBrief;
  NodeWriter writer =
      brief ? NodeWriter(
                  model, format,
                  {"project", "state", "lagrangian_index", "whittle_index"},
                  /*digits=*/12)
            : NodeWriter(model, format,
                         {"period", "project", "state", "lagrangian_index",
                          "whittle_index", "project_name", "state_name"});
  IndexTable table;
  std::vector<std::vector<double>> whittle(model.num_projects());
  for (int n = 0; n < model.num_projects(); ++n)
    whittle[n] = WhittleOrWarn(model, n, &table.warnings);
  const SeparablePenalty penalty(model, lagrangian.value,
                                 lagrangian.multipliers,
                                 /*supersolution=*/true);
  for (const Node node : model.Nodes(brief ? model.num_signals()
                                           : lagrangian.multipliers.size())) {
    for (int n = 0; n < model.num_projects(); ++n) {
      const Project& project = model.projects()[n];
      const std::vector<double> index =
          LagrangianIndex(model, penalty, n, node);
      for (int x = 0; x < project.num_states(); ++x) {
        if (brief) {
          writer.Add(node,
                     {NameOr(project.name, n), NameOr(project.StateName(x), x),
                      index[x], whittle[n][x]});
        } else {
          writer.Add(node, {node.period(), n, x, index[x], whittle[n][x],
                            project.name, project.StateName(x)});
        }
      }
    }
  }
  WCDP_ASSIGN_OR_RETURN(table.text, writer.Finish());
  return table;
}

}  // namespace wcdp
