#ifndef WCDP_EXPERIMENTS_RUN_PLAN_H_
#define WCDP_EXPERIMENTS_RUN_PLAN_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/compare/published_table.h"
#include "experiments/experiment.pb.h"
#include "experiments/run/entrant.h"
#include "experiments/run/model_loader.h"
#include "experiments/run/registry.h"
#include "solvers/solver_options.h"

namespace wcdp {

// What the command line changes in a definition.
struct Overrides {
  std::optional<uint64_t> seed;
  std::optional<int> instances;
  // For a problem that is solved on its own.
  std::optional<double> row_tolerance;
  // None means all. Names that the experiment lacks are ignored.
  std::vector<std::string> cases;
  // Override every other setting: see Override.
  Settings settings;
  std::vector<Entrant> entrants;
};

struct PlannedCase {
  // With the experiment's defaults merged in.
  Experiment::Case definition;
  ModelDefinition loaded_model;
  const ModelKind* kind;
  // The entrants come last, and do not have their policies yet.
  std::vector<MethodRequest> methods;
};

// A checked experiment with its files read, ready to run. A *task* is one
// instance of one case.
struct Plan {
  int num_tasks() const {
    return static_cast<int>(cases.size()) * experiment.instances();
  }
  const PlannedCase& case_of(int task) const {
    return cases[task / experiment.instances()];
  }
  int instance_of(int task) const { return task % experiment.instances(); }

  std::string name;
  // What errors call it: the path of its file.
  std::string source;
  Experiment experiment;
  std::vector<PlannedCase> cases;
  PublishedTable published;
  std::vector<Entrant> entrants;
};

absl::StatusOr<Plan> MakePlan(const std::string& name,
                              const std::string& source, Experiment experiment,
                              const Folders& folders,
                              const Overrides& overrides);

Streams StreamsOf(const Plan& plan, int task);

// One instance's problem, written out in full.
absl::StatusOr<ModelDefinition> ProblemOfTask(const Plan& plan, int task);

// Published bounds are defined with them, and one method's setting holds for
// all.
bool KeepsMisfits(const Plan& plan, int task);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_PLAN_H_
