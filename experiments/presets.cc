#include "experiments/presets.h"

#include <filesystem>
#include <utility>

#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

Settings TightSettings(const ModelDefinition& model) {
  Settings settings;
  settings.set_scenarios(200);
  settings.set_policy_scenarios(2000);
  settings.set_policy_control(true);
  if (!model.has_problem()) return settings;
  settings.set_penalty(Settings::FITTED);
  settings.set_inner_horizon(Settings::DISCOUNTED);
  settings.set_coupling(Settings::SORTED);
  settings.set_patience(30);
  settings.set_iterations(500);
  return settings;
}

Settings PaperSettings(const ModelDefinition& model, const Settings& chosen) {
  Settings settings;
  if (!model.has_problem()) return settings;
  // The paper has three discounts. Others take the next one up, or the last.
  const double discount = model.problem().discount();
  settings.set_weights(Settings::UNIFORM);
  settings.set_iterations(discount <= 0.9    ? 200
                          : discount <= 0.95 ? 400
                                             : 1000);
  if (!model.problem().has_horizon() && chosen.penalty() != Settings::ZERO) {
    settings.set_truncation(discount <= 0.9    ? 50
                            : discount <= 0.95 ? 100
                                               : 150);
  }
  return settings;
}

}  // namespace

Settings PresetSettings(Preset preset, const ModelDefinition& model,
                        const Settings& chosen) {
  return preset == Preset::kTight ? TightSettings(model)
                                  : PaperSettings(model, chosen);
}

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
  *experiment.mutable_settings() =
      PresetSettings(preset, experiment.model(), overrides.settings);
  for (const std::string& method : methods)
    experiment.add_methods()->set_name(method);
  Experiment::Case& only = *experiment.add_cases();
  only.set_name(name);
  // Renaming the file must not change the numbers.
  only.set_stream("solve");
  WCDP_ASSIGN_OR_RETURN(
      Plan plan, MakePlan(name, path, std::move(experiment), {}, overrides));
  *plan.cases[0].definition.mutable_model() = file;
  plan.experiment.clear_model();
  return plan;
}

}  // namespace wcdp
