#include "python/core/jobs.h"

#include <memory>
#include <utility>

#include "absl/strings/str_join.h"
#include "experiments/ranking/rank.h"
#include "experiments/render/answer.h"
#include "experiments/render/result_sheet.h"
#include "experiments/run/assemble.h"
#include "experiments/run/catalog.h"
#include "experiments/run/certify_plan.h"
#include "experiments/run/model_loader.h"
#include "experiments/run/runner.h"
#include "experiments/run/scoring.h"
#include "experiments/run/setting_text.h"
#include "experiments/run/solve_plan.h"
#include "experiments/run/task.h"
#include "models/common/check_ranges.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

absl::StatusOr<Overrides> ReadOverrides(const JobOptions& options) {
  Overrides overrides{.seed = options.seed};
  const google::protobuf::Descriptor& fields = *Settings::descriptor();
  for (const auto& [name, value] : options.settings) {
    if (const auto* field = fields.FindFieldByName(name)) {
      WCDP_RETURN_IF_ERROR(SetSetting(*field, value, &overrides.settings));
      continue;
    }
    std::vector<std::string> names(fields.field_count());
    for (int i = 0; i < names.size(); ++i) names[i] = fields.field(i)->name();
    return BadInput("unknown setting '", name,
                    "'; the settings are: ", absl::StrJoin(names, ", "));
  }
  return overrides;
}

}  // namespace

void Watch::Report(Progress progress) {
  const std::lock_guard<std::mutex> lock(mutex_);
  progress_ = std::move(progress);
}

Watch::Progress Watch::progress() const {
  const std::lock_guard<std::mutex> lock(mutex_);
  return progress_;
}

absl::StatusOr<ReadyModel> ReadyModel::Create(
    const ModelDefinition& definition) {
  WCDP_ASSIGN_OR_RETURN(const ModelKind* kind, KindOf(definition));
  WCDP_ASSIGN_OR_RETURN(AnyModel model,
                        kind->create(definition, RandomStream(0)));
  ModelDefinition frame = definition;
  if (frame.has_problem()) frame.mutable_problem()->clear_projects();
  // Copied, since a cleared list keeps its memory.
  return ReadyModel{std::move(model), frame};
}

absl::StatusOr<SolvedModel> SolveModel(const ReadyModel& model,
                                       const SolveJob& job,
                                       const JobOptions& options,
                                       Watch* watch) {
  WCDP_ASSIGN_OR_RETURN(const Overrides overrides, ReadOverrides(options));
  WCDP_ASSIGN_OR_RETURN(Plan plan,
                        PlanSolve("problem", "solve", model.frame,
                                  job.paper_preset   ? Preset::kPaper
                                  : job.given_policy ? Preset::kTightUnplanned
                                                     : Preset::kTight,
                                  job.methods, overrides));
  PlannedCase& planned = plan.cases[0];
  if (job.given_policy) {
    // It goes first, so that a mistake in it shows at once.
    planned.methods.insert(planned.methods.begin(),
                           {.name = kGivenPolicy,
                            .label = kGivenPolicy,
                            .settings = planned.definition.settings(),
                            .row_policy = job.given_policy});
    plan.experiment.add_gaps()->set_policy(kGivenPolicy);
  }
  // The planner does not know how many rounds are to come.
  const bool in_rounds = planned.definition.settings().has_target_gap_percent();
  const int total = in_rounds ? 0 : static_cast<int>(planned.methods.size());
  int begun = 0;
  std::string bracket;
  const Monitor monitor{
      .running =
          [&](const std::string& activity) {
            watch->Report(
                {begun++, total, bracket.empty() ? activity : bracket});
          },
      .round =
          [&](const Round& round) {
            if (round.gap) bracket = RoundLine(round.number, ToSummary(round));
          },
      .interrupt = watch->interrupt()};
  WCDP_ASSIGN_OR_RETURN(
      Solution solution,
      Solve(model.model,
            {.methods = planned.methods,
             .scenarios = Streams(plan.experiment.seed()).scenarios,
             .threads = options.threads,
             .exact = {.all_periods = job.all_periods, .policy = true}},
            monitor));
  if (job.given_policy)
    WCDP_RETURN_IF_ERROR(solution.Require(kGivenPolicy).status());
  ResultTable table = Assemble(plan, {ToTaskResult(plan.experiment, solution)});
  return SolvedModel{std::move(solution), std::move(table)};
}

absl::StatusOr<Certified> CertifySolve(const ModelDefinition& definition,
                                       const SolveJob& job,
                                       const JobOptions& options,
                                       const Row& row) {
  if (!definition.has_problem())
    return BadInput("a certificate needs finite projects");
  WCDP_ASSIGN_OR_RETURN(const Overrides overrides, ReadOverrides(options));
  WCDP_ASSIGN_OR_RETURN(
      const Plan plan,
      PlanSolve("problem", "solve", definition,
                job.paper_preset ? Preset::kPaper : Preset::kTight, job.methods,
                overrides));
  absl::StatusOr<Certified> certified;
  WithThreads(options.threads, [&] {
    certified = Certify(definition.problem(), CertificateOptionsOf(plan, row));
  });
  return certified;
}

absl::StatusOr<ResultTable> RunExperiment(const ExperimentJob& job,
                                          std::vector<Entrant> entrants,
                                          const JobOptions& options,
                                          Watch* watch) {
  WCDP_ASSIGN_OR_RETURN(Overrides overrides, ReadOverrides(options));
  overrides.cases = job.cases;
  overrides.instances = job.instances;
  overrides.entrants = std::move(entrants);
  WCDP_ASSIGN_OR_RETURN(const Plan plan, LoadCases(job.root, job.name_or_path,
                                                   job.data_folder, overrides));
  std::atomic<int> done = 0;
  const auto counting = [&](int count, const TaskFunction& run) {
    watch->Report({0, count, plan.name});
    return ExecutorFor(plan.entrants)(count, [&](int task) {
      absl::StatusOr<TaskResult> result = run(task);
      watch->Report({++done, count, plan.name});
      return result;
    });
  };
  const Limits limits(HUGE_VAL, watch->interrupt());
  absl::StatusOr<ResultTable> table;
  WithThreads(options.threads, [&] { table = RunPlan(plan, {counting}); });
  return table;
}

absl::StatusOr<Ranking> RunSuite(const ExperimentJob& job,
                                 const std::string& set,
                                 const std::vector<Entrant>& entrants,
                                 Watch* watch) {
  WCDP_ASSIGN_OR_RETURN(Plan plan,
                        LoadCases(job.root, job.name_or_path, job.data_folder,
                                  {.cases = job.cases}));
  if (set == "quick" &&
      std::erase_if(plan.cases,
                    [](const PlannedCase& planned) {
                      return !planned.definition.quick();
                    }) > 0 &&
      !job.cases.empty())
    return BadInput(
        "some of these instances are not in the quick set; take \"full\"");
  WCDP_ASSIGN_OR_RETURN(const ResultTable stored,
                        ReadTable(TablePath(job.root + "/results", plan.name)));
  const Limits limits(HUGE_VAL, watch->interrupt());
  WCDP_ASSIGN_OR_RETURN(
      ResultTable table,
      EnterSuite(plan, stored, entrants,
                 [&](int number, const std::string& name) {
                   watch->Report({number, plan.num_tasks(), name});
                 }));
  EscapeInvalidUtf8(&table);
  return Rank(table, job.cases.empty() ? set : "chosen by hand");
}

absl::StatusOr<ModelDefinition> GenerateModel(const std::string& generator,
                                              const std::string& parameters,
                                              uint64_t seed,
                                              const std::string& stream,
                                              int instance) {
  std::vector<std::string> names;
  for (const ModelKind& kind : ModelKinds()) {
    if (kind.generate == nullptr) continue;
    names.push_back(kind.name());
    if (kind.name() != generator) continue;
    ModelDefinition definition;
    google::protobuf::Message* const message =
        ModelDefinition::GetReflection()->MutableMessage(
            &definition,
            ModelDefinition::descriptor()->FindFieldByNumber(kind.field));
    WCDP_RETURN_IF_ERROR(At(generator, ParseMessage(parameters, message)));
    WCDP_RETURN_IF_ERROR(CheckRanges(definition));
    WCDP_ASSIGN_OR_RETURN(definition, LoadModel(definition, {}));
    return At(generator,
              kind.generate(definition, Streams(seed, stream, instance).model));
  }
  return BadInput("unknown generator '", generator,
                  "'; the generators are: ", absl::StrJoin(names, ", "));
}

absl::StatusOr<std::string> RenderTable(const ResultTable& table,
                                        const std::string& format,
                                        bool one_solve, bool verbose) {
  const bool for_people = format == "text" || format == "markdown" ||
                          format == "latex" || format == "html";
  if (!for_people) return Render(table, format);
  const Sheet sheet = one_solve && table.rows_size() == 1
                          ? SolveSheet(table, {format == "text", verbose})
                          : ResultSheet(table);
  return format == "html" ? ToHtml(sheet) : Render(sheet, format);
}

}  // namespace wcdp
