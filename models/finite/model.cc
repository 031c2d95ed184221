#include "models/finite/model.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr double kRowSumTolerance = 1e-6;
constexpr double kUsageTolerance = 1e-9;

std::string Place(absl::string_view list, int index, const std::string& name) {
  return absl::StrCat(list, "[", index, "]",
                      name.empty() ? "" : " '" + name + "'");
}

absl::Status CheckPeriods(absl::string_view field, int size,
                          const Problem& problem) {
  if (size == 0 || size == problem.horizon()) return absl::OkStatus();
  if (!problem.has_horizon()) return BadInput(field, " needs a horizon");
  return BadInput(field, " has length ", size,
                  "; it must have one entry for each of the ",
                  problem.horizon(), " periods");
}

absl::Status AppendRow(absl::Span<const double> next,
                       absl::Span<const int> next_states, int num_states,
                       Stage* stage) {
  const bool sparse = !next_states.empty();
  const size_t length = sparse ? next_states.size() : num_states;
  if (next.size() != length) {
    return BadInput("next has length ", next.size(),
                    "; it must have one probability for each of the ", length,
                    sparse ? " next_states" : " states");
  }
  std::vector<std::pair<int, double>> row;
  double sum = 0;
  for (int k = 0; k < length; ++k) {
    row.emplace_back(sparse ? next_states[k] : k, next[k]);
    sum += next[k];
  }
  std::sort(row.begin(), row.end());
  if (row.back().first >= num_states) {
    return BadInput("next_states has ", row.back().first,
                    ", which is out of range; states run from 0 to ",
                    num_states - 1);
  }
  // The slack keeps 0.333333 three times inside the tolerance.
  if (std::abs(sum - 1) > kRowSumTolerance + 1e-12) {
    return BadInput(
        absl::StrFormat("next sums to %.9g; it must sum to 1 within %g", sum,
                        kRowSumTolerance));
  }
  for (int k = 0; k < length; ++k) {
    if (k > 0 && row[k].first == row[k - 1].first) {
      return BadInput("next_states has ", row[k].first,
                      " repeated; list each state once");
    }
    if (row[k].second == 0) continue;
    stage->next_state.push_back(row[k].first);
    stage->probability.push_back(row[k].second / sum);
  }
  stage->first_next.push_back(static_cast<int>(stage->next_state.size()));
  return absl::OkStatus();
}

absl::Status AppendAction(const Problem::Action& action,
                          const Problem::Period& period, int num_states,
                          Stage* stage) {
  stage->reward.push_back(period.has_reward() ? period.reward()
                                              : action.reward());
  const auto& usage = period.usage().empty() ? action.usage() : period.usage();
  if (usage.size() != stage->num_constraints) {
    return BadInput("usage has length ", usage.size(),
                    "; it must have one number for each of the ",
                    stage->num_constraints, " constraints");
  }
  stage->usage.insert(stage->usage.end(), usage.begin(), usage.end());
  if (period.next().empty() && period.next_states().empty()) {
    return AppendRow(action.next(), action.next_states(), num_states, stage);
  }
  return AppendRow(period.next(),
                   period.next_states().empty() ? action.next_states()
                                                : period.next_states(),
                   num_states, stage);
}

absl::Status AppendToStages(const Problem& problem,
                            const Problem::Action& action, int num_states,
                            Project* project) {
  WCDP_RETURN_IF_ERROR(
      CheckPeriods("by_period", action.by_period_size(), problem));
  const bool varies = !action.by_period().empty();
  for (int t = 0; t < project->stages.size(); ++t) {
    const absl::Status status = AppendAction(
        action,
        varies ? action.by_period(t) : Problem::Period::default_instance(),
        num_states, &project->stages[t]);
    if (!status.ok())
      return varies ? At(Place("by_period", t, ""), status) : status;
  }
  return absl::OkStatus();
}

// `numbers` counts what the projects so far will store.
absl::StatusOr<Project> MakeProject(const Problem& problem,
                                    const Problem::Project& source,
                                    int64_t* numbers) {
  const int num_states = source.states_size();
  if (num_states == 0 || num_states > Model::kMostStates) {
    return BadInput("has ", num_states, " states; it must have from 1 to ",
                    Model::kMostStates);
  }
  if (source.initial_state() >= num_states) {
    return BadInput("initial_state is ", source.initial_state(),
                    ", which is out of range; states run from 0 to ",
                    num_states - 1);
  }
  int num_stages = 1;
  int64_t numbers_a_stage = 0;
  for (const Problem::State& state : source.states()) {
    for (const Problem::Action& action : state.actions()) {
      if (!action.by_period().empty())
        num_stages = std::max(1, problem.horizon());
      numbers_a_stage += 2 + problem.constraints_size() + action.next_size();
    }
  }
  *numbers += numbers_a_stage * num_stages;
  if (*numbers > Model::kMostNumbers) {
    return BadInput("the problem needs more than the limit of ",
                    Model::kMostNumbers, " numbers over all its periods");
  }

  Project project{.name = source.name(),
                  .copies = source.copies(),
                  .initial_state = source.initial_state()};
  project.stages.resize(num_stages,
                        {.num_constraints = problem.constraints_size()});
  for (int x = 0; x < num_states; ++x) {
    const Problem::State& state = source.states(x);
    if (state.actions().empty()) {
      return BadInput(Place("states", x, state.name()),
                      ": has no action; it needs at least one");
    }
    for (int a = 0; a < state.actions_size(); ++a) {
      const absl::Status status =
          AppendToStages(problem, state.actions(a), num_states, &project);
      if (!status.ok()) {
        return At(Place("states", x, state.name()),
                  At(Place("actions", a, state.actions(a).name()), status));
      }
    }
    project.first_action.push_back(project.num_actions() +
                                   state.actions_size());
    project.state_names.push_back(state.name());
  }
  return project;
}

// Refuses a budget that lies outside what the projects could use, from their
// initial states in period 0 and from any state later. Whether the constraints
// can be met together is a knapsack problem, and is left to the solvers.
absl::Status CheckAttainable(const Constraint& constraint, int index,
                             const std::vector<Project>& projects, int period) {
  double least = 0;
  double most = 0;
  for (const Project& project : projects) {
    const int begin =
        period == 0 ? project.first_action[project.initial_state] : 0;
    const int end = period == 0
                        ? project.first_action[project.initial_state + 1]
                        : project.num_actions();
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (int a = begin; a < end; ++a) {
      low = std::min(low, project.stage(period).Usage(a)[index]);
      high = std::max(high, project.stage(period).Usage(a)[index]);
    }
    least += project.copies * low;
    most += project.copies * high;
  }
  if (constraint.CanBeMet(period, least, most)) return absl::OkStatus();
  return BadInput("cannot be met in period ", period, ": the budget is ",
                  constraint.budget(period), " and the projects can use from ",
                  least, " to ", most);
}

absl::StatusOr<Constraint> MakeConstraint(const Problem& problem, int index,
                                          const std::vector<Project>& projects,
                                          int num_stages) {
  const Problem::Constraint& source = problem.constraints(index);
  if (source.has_budget() != source.budget_by_period().empty()) {
    return BadInput("give exactly one of budget and budget_by_period");
  }
  WCDP_RETURN_IF_ERROR(CheckPeriods("budget_by_period",
                                    source.budget_by_period_size(), problem));
  Constraint constraint{.name = source.name(), .sense = source.sense()};
  constraint.budgets.assign(source.budget_by_period().begin(),
                            source.budget_by_period().end());
  if (source.has_budget()) constraint.budgets = {source.budget()};
  double largest = 0;
  for (const Project& project : projects) {
    for (const Stage& stage : project.stages) {
      for (int a = 0; a < project.num_actions(); ++a) {
        largest = std::max(largest, std::abs(stage.Usage(a)[index]));
      }
    }
  }
  if (largest > 0) constraint.scale = largest;
  constraint.tolerance = kUsageTolerance * constraint.scale;
  for (int t = 0; t < num_stages; ++t) {
    WCDP_RETURN_IF_ERROR(CheckAttainable(constraint, index, projects, t));
  }
  return constraint;
}

}  // namespace

int Project::MostActions() const {
  int most = 0;
  for (int x = 0; x < num_states(); ++x)
    most = std::max(most, first_action[x + 1] - first_action[x]);
  return most;
}

double Constraint::Floor(int period) const {
  return has_floor() ? budget(period) : -HUGE_VAL;
}

double Constraint::Ceiling(int period) const {
  return has_ceiling() ? budget(period) : HUGE_VAL;
}

absl::StatusOr<Model> Model::Create(const Problem& problem) {
  WCDP_RETURN_IF_ERROR(CheckRanges(problem));
  if (!problem.has_horizon() && problem.discount() == 1) {
    return BadInput("discount is ", problem.has_discount() ? "1" : "missing",
                    "; without a horizon it must be below 1");
  }
  if (problem.projects().empty())
    return BadInput("projects is empty; give at least one");
  if (problem.constraints_size() > kMostConstraints) {
    return BadInput("there are ", problem.constraints_size(),
                    " constraints; the limit is ", kMostConstraints);
  }
  Model model;

  model.discount_ = problem.discount();
  if (problem.has_horizon()) model.horizon_ = problem.horizon();
  int64_t numbers = 0;
  for (int n = 0; n < problem.projects_size(); ++n) {
    const Problem::Project& source = problem.projects(n);
    if (model.num_units() + source.copies() > kMostUnits) {
      return BadInput("the projects' copies add up to more than the limit of ",
                      kMostUnits);
    }
    WCDP_ASSIGN_OR_RETURN(Project project,
                          At(Place("projects", n, source.name()),
                             MakeProject(problem, source, &numbers)));
    model.num_stages_ = std::max<int>(model.num_stages_, project.stages.size());
    model.project_of_.insert(model.project_of_.end(), project.copies, n);
    model.usage_.Add(project.stages.size(), project.stages[0].usage.size());
    for (int t = 0; t < project.stages.size(); ++t)
      model.usage_.SetRow(n, t, project.stages[t].usage);
    model.projects_.push_back(std::move(project));
  }
  for (const Problem::Constraint& constraint : problem.constraints()) {
    model.num_stages_ =
        std::max(model.num_stages_, constraint.budget_by_period_size());
  }
  for (int l = 0; l < problem.constraints_size(); ++l) {
    WCDP_ASSIGN_OR_RETURN(
        Constraint constraint,
        At(Place("constraints", l, problem.constraints(l).name()),
           MakeConstraint(problem, l, model.projects_, model.num_stages_)));
    model.constraints_.push_back(std::move(constraint));
  }
  return model;
}

std::vector<int> Model::InitialStates() const {
  std::vector<int> states(num_units());
  for (int u = 0; u < num_units(); ++u) states[u] = unit(u).initial_state;
  return states;
}

void Model::AddUsage(int period, int first_unit, absl::Span<const int> actions,
                     absl::Span<double> totals) const {
  const int size = num_constraints();
  for (int l = 0; l < size; ++l) {
    double total = totals[l];
    for (int i = 0; i < actions.size(); ++i)
      total += usage_.Row(project_of_[first_unit + i],
                          period)[actions[i] * size + l];
    totals[l] = total;
  }
}

bool Model::Allows(int period, absl::Span<const double> totals) const {
  for (int l = 0; l < num_constraints(); ++l) {
    if (constraints_[l].Violation(period, totals[l]) > 0) return false;
  }
  return true;
}

bool Model::IsFeasible(int period, absl::Span<const int> actions) const {
  std::vector<double> totals(num_constraints());
  AddUsage(period, 0, actions, absl::MakeSpan(totals));
  return Allows(period, totals);
}

}  // namespace wcdp
