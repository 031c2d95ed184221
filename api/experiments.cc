#include "api/experiments.h"

#include "experiments/render/result_sheet.h"
#include "experiments/run/catalog.h"
#include "experiments/run/runner.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

Overrides OverridesOf(const ExperimentOptions& options) {
  return {.seed = options.seed,
          .instances = options.instances,
          .cases = options.cases,
          .settings = options.settings,
          .entrants = options.policies};
}

// A definition in a file needs no root, unless one was asked for.
absl::StatusOr<std::string> RootOf(const ExperimentOptions& options) {
  const absl::StatusOr<std::string> root = LocateRoot(options.root);
  return options.root.empty() ? root.value_or("") : root;
}

}  // namespace

absl::StatusOr<ResultTable> RunExperiment(const std::string& experiment,
                                          const ExperimentOptions& options) {
  if (options.threads < 0)
    return BadInput("threads is ", options.threads, "; it must be at least 0");
  WCDP_RETURN_IF_ERROR(CheckRanges(options.settings));
  WCDP_ASSIGN_OR_RETURN(const std::string root, RootOf(options));
  WCDP_ASSIGN_OR_RETURN(
      const Plan plan,
      LoadCases(root, experiment, LocateDataFolder(options.data_dir),
                OverridesOf(options)));
  absl::StatusOr<ResultTable> table;
  WithThreads(options.threads,
              [&] { table = RunPlan(plan, {ExecutorFor(plan.entrants)}); });
  return table;
}

absl::StatusOr<ModelDefinition> LoadCase(const std::string& experiment,
                                         const std::string& case_name,
                                         int instance,
                                         const ExperimentOptions& options) {
  Overrides overrides = OverridesOf(options);
  overrides.cases = {case_name};
  WCDP_ASSIGN_OR_RETURN(const std::string root, RootOf(options));
  return LoadInstance(root, experiment, LocateDataFolder(options.data_dir),
                      overrides, instance);
}

absl::StatusOr<std::string> FormatTable(const ResultTable& table,
                                        const std::string& format) {
  return Render(table, format);
}

}  // namespace wcdp
