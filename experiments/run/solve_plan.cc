#include "experiments/run/solve_plan.h"

#include <filesystem>
#include <utility>

#include "experiments/ye_zhu_zhou/preset.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"

namespace wcdp {

absl::StatusOr<Plan> PlanSolve(const std::string& path, Preset preset,
                               const std::vector<std::string>& methods,
                               const Overrides& overrides) {
  ModelDefinition file;
  file.set_file(path);
  Experiment experiment;
  WCDP_ASSIGN_OR_RETURN(*experiment.mutable_model(), LoadModel(file, {}));
  // Checked here, so that the error gives the place as the user's file has it.
  if (experiment.model().has_problem())
    WCDP_RETURN_IF_ERROR(At(path, CheckRanges(experiment.model().problem())));
  const std::string name = std::filesystem::path(path).stem();
  experiment.set_title(experiment.model().problem().name());
  if (experiment.model().has_problem()) {
    *experiment.mutable_settings() =
        preset == Preset::kTight ? FamilyOf<Model>().defaults
                                 : PaperSettings(experiment.model().problem(),
                                                 overrides.settings.penalty());
  }
  for (const std::string& method : methods)
    experiment.add_methods()->set_name(method);
  Experiment::Case& only = *experiment.add_cases();
  only.set_name(name);
  only.set_stream(kSolveStream);
  WCDP_ASSIGN_OR_RETURN(
      Plan plan, MakePlan(name, path, std::move(experiment), {}, overrides));
  *plan.cases[0].definition.mutable_model() = file;
  plan.experiment.clear_model();
  return plan;
}

}  // namespace wcdp
