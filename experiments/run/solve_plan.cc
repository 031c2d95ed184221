#include "experiments/run/solve_plan.h"

#include <filesystem>
#include <utility>

#include "experiments/ye_zhu_zhou/preset.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"
#include "models/tables/table_files.h"

namespace wcdp {
namespace {

// A folder's path may end in a slash, or be a dot.
std::string CaseName(const std::string& path) {
  if (!IsFolder(path)) return std::filesystem::path(path).stem();
  std::error_code error;
  const std::string name = std::filesystem::canonical(path, error).filename();
  return name.empty() ? "problem" : name;
}

}  // namespace

absl::StatusOr<Plan> PlanSolve(const std::string& path, Preset preset,
                               const std::vector<std::string>& methods,
                               const Overrides& overrides) {
  ModelDefinition file;
  file.set_file(path);
  WCDP_ASSIGN_OR_RETURN(ModelDefinition model,
                        LoadModel(file, {}, overrides.row_tolerance));
  // A problem's projects are set aside, since planning would copy and check
  // them again and again. Model::Create checks them.
  google::protobuf::RepeatedPtrField<Problem::Project> projects;
  if (model.has_problem()) {
    projects.Swap(model.mutable_problem()->mutable_projects());

    // Here, so that the error gives the place as the user's file has it.
    WCDP_RETURN_IF_ERROR(At(path, CheckRanges(model.problem())));
  }
  WCDP_ASSIGN_OR_RETURN(
      Plan plan, PlanSolve(CaseName(path), path, std::move(model), preset,
                           methods, overrides));
  *plan.cases[0].definition.mutable_model() = file;
  if (!projects.empty())
    projects.Swap(
        plan.cases[0].loaded_model.mutable_problem()->mutable_projects());
  return plan;
}

absl::StatusOr<Plan> PlanSolve(const std::string& name,
                               const std::string& source, ModelDefinition model,
                               Preset preset,
                               const std::vector<std::string>& methods,
                               const Overrides& overrides) {
  Experiment experiment;
  *experiment.mutable_model() = std::move(model);
  experiment.set_title(experiment.model().problem().name());
  if (experiment.model().has_problem()) {
    *experiment.mutable_settings() =
        preset != Preset::kPaper ? FamilyOf<Model>().defaults
                                 : PaperSettings(experiment.model().problem(),
                                                 overrides.settings.penalty());
  }
  for (const std::string& method : methods)
    experiment.add_methods()->set_name(method);
  Experiment::Case& only = *experiment.add_cases();
  only.set_name(name);
  only.set_stream(kSolveStream);
  Overrides planned = overrides;
  WCDP_ASSIGN_OR_RETURN(
      planned.settings,
      WithUsualTarget(overrides.settings,
                      /*named=*/!methods.empty() || preset != Preset::kTight));
  WCDP_ASSIGN_OR_RETURN(
      Plan plan, MakePlan(name, source, std::move(experiment), {}, planned));
  plan.cases[0].definition.clear_model();
  plan.experiment.clear_model();
  return plan;
}

}  // namespace wcdp
