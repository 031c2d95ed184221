#include "experiments/run/scoring.h"

#include <memory>
#include <set>
#include <utility>
#include <variant>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "experiments/rows.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/methods/scorer.h"

namespace wcdp {
namespace {

// One case of a suite, ready to score policies.
struct ScoredCase {
  ModelDefinition problem;
  std::unique_ptr<Scorer> scorer;
  // All but the policies'.
  Scores scores;
};

absl::StatusOr<ScoredCase> OpenCase(const Plan& plan, int task,
                                    std::vector<double> multipliers) {
  const Suite& suite = plan.experiment.suite();
  const Experiment::Case& definition = plan.case_of(task).definition;
  ScoredCase opened;
  WCDP_ASSIGN_OR_RETURN(opened.problem, ProblemOfTask(plan, task));
  WCDP_ASSIGN_OR_RETURN(Model model, Model::Create(opened.problem.problem()));
  opened.scores.set_fingerprint(HexFingerprint(absl::StrCat(
      plan.experiment.seed(), " ", definition.name(), " ", definition.stream(),
      " ", suite.scenarios(), " ", suite.paths(), " ", suite.burn_in(), " ",
      suite.periods(), " ", opened.problem.SerializeAsString())));
  opened.scores.set_series(definition.has_series() ? definition.series()
                                                   : definition.name());
  opened.scores.set_quick(definition.quick());
  opened.scores.set_copies(model.num_copies());
  // No policy or bound was fitted or chosen on these scenarios. By the case's
  // name too, since cases may share a stream, and their errors must be
  // independent.
  const RandomStream stream =
      StreamsOf(plan, task).scenarios.Child("suite").Child(definition.name());
  WCDP_ASSIGN_OR_RETURN(
      opened.scorer,
      Scorer::Create(std::move(model), KeepsMisfits(plan, task), stream,
                     {suite.scenarios(),
                      suite.paths(),
                      {suite.burn_in(), suite.periods()}},
                     std::move(multipliers)));
  opened.scores.mutable_multipliers()->Add(opened.scorer->multipliers().begin(),
                                           opened.scorer->multipliers().end());
  return opened;
}

Scores::OfPolicy ScoresOf(const std::string& policy,
                          const std::vector<double>& values) {
  Scores::OfPolicy scores;
  scores.set_policy(policy);
  for (const double value : values)
    scores.add_values(static_cast<float>(value));
  return scores;
}

absl::Status CheckEntrants(const ResultTable& stored,
                           const std::vector<Entrant>& entrants) {
  std::set<std::string> ours = {kBestOfOurs};
  for (const Row& row : stored.rows()) {
    for (const Scores::OfPolicy& policy : row.scores().policies())
      ours.insert(policy.policy());
  }
  std::set<std::string> taken = ours;
  for (const Entrant& entrant : entrants) {
    if (!entrant.make)
      return BadInput("'", entrant.name,
                      "' is one of our policies, which a suite does not run "
                      "again. It has the scores of: ",
                      absl::StrJoin(ours, ", "));
    if (!taken.insert(entrant.name).second)
      return BadInput("the name '", entrant.name,
                      "' is taken by another policy; give this one another");
  }
  return absl::OkStatus();
}

// Fails only if it is interrupted.
absl::Status Enter(const Entrant& entrant, const ScoredCase& opened,
                   Scores* all) {
  const absl::StatusOr<std::unique_ptr<RowPolicy>> policy =
      MakeEntrant(entrant, opened.problem);
  const absl::StatusOr<std::vector<double>> values =
      policy.ok() ? opened.scorer->Score(**policy) : policy.status();
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  if (values.ok()) {
    Scores::OfPolicy& scores = *all->add_policies();
    scores = ScoresOf(entrant.name, *values);
    scores.set_entrant(true);
    if (const std::string note = (*policy)->note(); !note.empty())
      scores.set_note(note);
    return absl::OkStatus();
  }
  Row::Skipped& skipped = *all->add_skipped();
  skipped.set_method(entrant.name);
  skipped.set_reason(std::string(values.status().message()));
  skipped.set_failed(!absl::IsFailedPrecondition(policy.status()));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Scores> ScoreSolution(const Plan& plan, int task,
                                     const Solution& solution) {
  WCDP_ASSIGN_OR_RETURN(ScoredCase opened, OpenCase(plan, task, {}));
  for (const Line& line : solution.lines) {
    const Policy* const policy =
        std::get<FiniteSolution>(line.solution).AnyPolicy();
    if (policy == nullptr || line.entrant || line.role == Role::kExact)
      continue;
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> values,
                          At(line.label, opened.scorer->Score(*policy)));
    *opened.scores.add_policies() = ScoresOf(line.label, values);
  }
  return std::move(opened.scores);
}

absl::StatusOr<ResultTable> EnterSuite(
    const Plan& plan, const ResultTable& stored,
    const std::vector<Entrant>& entrants,
    const std::function<void(int number, const std::string& name)>& began) {
  WCDP_RETURN_IF_ERROR(CheckEntrants(stored, entrants));
  ResultTable table = stored;
  table.clear_rows();
  for (int task = 0; task < plan.num_tasks(); ++task) {
    const std::string& name = plan.case_of(task).definition.name();
    const Row* const ours = FindRow(stored, name);
    if (ours == nullptr)
      return BadInput(plan.name, " has no stored scores for ", name,
                      "; run `wcdp regenerate`");
    Row& row = *table.add_rows();
    row = *ours;
    if (entrants.empty()) continue;
    if (began) began(task, name);
    const auto& multipliers = row.scores().multipliers();
    WCDP_ASSIGN_OR_RETURN(
        const ScoredCase opened,
        At(name,
           OpenCase(plan, task, {multipliers.begin(), multipliers.end()})));
    if (opened.scores.fingerprint() != row.scores().fingerprint())
      return BadInput("the stored scores of ", name,
                      " are for another problem, or other scenarios, than ",
                      plan.name, " now defines");
    for (const Entrant& entrant : entrants)
      WCDP_RETURN_IF_ERROR(Enter(entrant, opened, row.mutable_scores()));
  }
  return table;
}

}  // namespace wcdp
