#include "experiments/render/index_table.h"

#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/str_format.h"
#include "experiments/render/sheet.h"
#include "experiments/run/model_loader.h"
#include "models/common/status_macros.h"
#include "solvers/finite/finite_instance.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"
#include "solvers/finite/policies/whittle.h"

namespace wcdp {
namespace {

std::string NameOr(const std::string& name, int number) {
  return name.empty() ? absl::StrCat(number) : name;
}

std::string Cell(const std::vector<double>& index, int state) {
  return index.empty() || std::isinf(index[state])
             ? ""
             : absl::StrFormat("%.12g", index[state]);
}

}  // namespace

absl::StatusOr<IndexTable> MakeIndexTable(const std::string& problem_path,
                                          const Settings& settings) {
  ModelDefinition file;
  file.set_file(problem_path);
  WCDP_ASSIGN_OR_RETURN(const ModelDefinition loaded, LoadModel(file, {}));
  if (!loaded.has_problem())
    return BadInput(problem_path, ": a network has no indices");
  WCDP_ASSIGN_OR_RETURN(Model created,
                        At(problem_path, Model::Create(loaded.problem())));
  FiniteInstance instance(std::move(created), RandomStream(0));
  const Model& model = instance.model();
  WCDP_ASSIGN_OR_RETURN(
      const auto* relaxed,
      At(problem_path, instance.Relax(FiniteOptions::From(settings).lagrangian,
                                      settings.work_limit())));
  IndexTable table{"project,state,lagrangian_index,whittle_index\n"};
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    const std::vector<double> lagrangian =
        LagrangianIndex(model, relaxed->penalty, n, 0);
    const absl::StatusOr<WhittleIndices> whittle =
        ComputeWhittleIndices(model, n);
    const std::vector<double> index =
        whittle.ok() ? whittle->index : std::vector<double>();
    if (index.empty()) {
      const std::string warning =
          whittle.ok()
              ? absl::StrCat("project ", NameOr(project.name, n),
                             " is not indexable, so it has no Whittle index")
              : absl::StrCat("no Whittle index: ", whittle.status().message());
      if (!absl::c_linear_search(table.warnings, warning))
        table.warnings.push_back(warning);
    }
    for (int x = 0; x < project.num_states(); ++x) {
      absl::StrAppend(&table.csv, CsvText(NameOr(project.name, n)), ",",
                      CsvText(NameOr(project.state_names[x], x)), ",",
                      Cell(lagrangian, x), ",", Cell(index, x), "\n");
    }
  }
  return table;
}

}  // namespace wcdp
