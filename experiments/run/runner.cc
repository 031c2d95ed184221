#include "experiments/run/runner.h"

#include <mutex>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "experiments/run/assemble.h"
#include "experiments/run/task.h"
#include "experiments/summary/average.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

// Stands for all that decides a case's tasks, apart from their numbers.
std::string CaseKey(const Plan& plan, const PlannedCase& planned,
                    const std::string& build) {
  Experiment relevant;
  relevant.set_title(absl::StrCat(
      build, plan.experiment.methods().empty() ? " automatic" : ""));
  relevant.set_seed(plan.experiment.seed());
  *relevant.add_cases() = planned.definition;
  *relevant.mutable_model() = planned.loaded_model;
  if (plan.experiment.has_suite())
    *relevant.mutable_suite() = plan.experiment.suite();
  *relevant.mutable_gaps() = plan.experiment.gaps();
  for (const MethodRequest& method : planned.methods) {
    Experiment::Method& entry = *relevant.add_methods();
    entry.set_name(method.name);
    entry.set_label(method.label);
    entry.set_if_it_fits(method.optional);
    *entry.mutable_settings() = method.settings;
  }
  for (const Entrant& entrant : plan.entrants)
    relevant.add_methods()->set_name(entrant.fingerprint);
  return HexFingerprint(relevant.SerializeAsString());
}

// A saved result follows its own fingerprint, so that a damaged one is run
// again.
absl::StatusOr<TaskResult> ResumeOrRun(
    const std::string& path,
    const std::function<absl::StatusOr<TaskResult>()>& run) {
  constexpr int kHexDigits = 16;
  TaskResult result;
  if (const auto saved = ReadBytes(path);
      saved.ok() && saved->size() > kHexDigits) {
    const std::string bytes = saved->substr(kHexDigits);
    if (saved->starts_with(HexFingerprint(bytes)) &&
        result.ParseFromString(bytes))
      return result;
  }
  WCDP_ASSIGN_OR_RETURN(result, run());
  if (Interrupted()) return result;  // It may lack some methods.
  const std::string bytes = result.SerializeAsString();
  WCDP_RETURN_IF_ERROR(
      WriteFileAtomically(path, HexFingerprint(bytes) + bytes));
  return result;
}

}  // namespace

absl::StatusOr<std::vector<TaskResult>> RunOnThreads(int count,
                                                     const TaskFunction& run) {
  std::vector<TaskResult> results(count);
  WCDP_RETURN_IF_ERROR(TryParallelFor(count, [&](int task) -> absl::Status {
    WCDP_ASSIGN_OR_RETURN(results[task], run(task));
    return absl::OkStatus();
  }));
  return results;
}

Executor ExecutorFor(const std::vector<Entrant>& entrants) {
  if (absl::c_all_of(entrants, [](const Entrant& entrant) {
        return !entrant.make || !entrant.fingerprint.empty();
      }))
    return RunOnThreads;
  return
      [](int count,
         const TaskFunction& run) -> absl::StatusOr<std::vector<TaskResult>> {
        std::vector<TaskResult> results(count);
        for (int task = 0; task < count; ++task) {
          WCDP_ASSIGN_OR_RETURN(results[task], run(task));
        }
        return results;
      };
}

absl::StatusOr<ResultTable> RunPlan(const Plan& plan,
                                    const RunOptions& options) {
  std::vector<std::string> keys;
  if (!options.work_folder.empty()) {
    WCDP_ASSIGN_OR_RETURN(const std::string build, BuildFingerprint());
    for (const PlannedCase& planned : plan.cases)
      keys.push_back(CaseKey(plan, planned, build));
  }
  std::mutex mutex;
  int finished = 0;
  const auto report = [&](const std::string& activity, int more_finished) {
    const std::lock_guard<std::mutex> lock(mutex);
    finished += more_finished;
    if (!options.progress) return;
    options.progress(absl::StrCat(plan.name, ": ", finished, " of ",
                                  plan.num_tasks(), " done", activity));
  };
  Monitor progress{
      [&](const std::string& method) { report(", running " + method, 0); }};
  if (options.finished) {
    progress.finished = [&](const Line& line) {
      const Estimate estimate = ToEstimate(line);
      const std::lock_guard<std::mutex> lock(mutex);
      options.finished(Average({&estimate}));
    };
  }
  progress.round = options.round;
  const auto run_task = [&](int task) {
    const auto run = [&] { return RunTask(plan, task, progress); };
    absl::StatusOr<TaskResult> result =
        keys.empty()
            ? run()
            : ResumeOrRun(absl::StrCat(options.work_folder, "/",
                                       keys[task / plan.experiment.instances()],
                                       "-", plan.instance_of(task)),
                          run);
    report("", 1);
    return result;
  };
  WCDP_ASSIGN_OR_RETURN(const std::vector<TaskResult> results,
                        options.executor(plan.num_tasks(), run_task));
  return Assemble(plan, results);
}

absl::StatusOr<std::string> BuildFingerprint() {
  WCDP_ASSIGN_OR_RETURN(const std::string executable,
                        ReadBytes("/proc/self/exe"));
  return HexFingerprint(executable);
}

}  // namespace wcdp
