#include "models/finite/model.h"

#include <cmath>
#include <utility>

#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"
#include "models/finite/folded_project.h"
#include "models/finite/project_builder.h"
#include "models/finite/read_constraint.h"
#include "models/finite/survey.h"

namespace wcdp {
namespace {

// A project of one state, whose usage is minus the budgets.
Project BudgetsAsProject(const Signal& signal,
                         const std::vector<Constraint>& constraints) {
  Project project{.first_action = {0, 1}, .usable = {true}};
  size_t rows = 1;
  for (const Constraint& constraint : constraints)
    rows = std::max(rows, constraint.budgets.size());
  for (const Node node : signal.Nodes(static_cast<int>(rows))) {
    Stage& stage = project.stages.emplace_back(Signal().chain().stages[0]);
    stage.num_constraints = static_cast<int>(constraints.size());
    for (const Constraint& constraint : constraints)
      stage.usage.push_back(0 - constraint.budget(node));
  }
  return project;
}

}  // namespace

absl::StatusOr<Model> Model::Create(const Problem& problem) {
  return CreateFrom(problem, problem.projects_size(),
                    [&](int n, int64_t* numbers) {
                      const Problem::Project& source = problem.projects(n);
                      return At(Place("projects", n, source.name()),
                                ReadProject(problem, source, numbers));
                    });
}

absl::StatusOr<Model> Model::CreateFrom(
    const Problem& frame, int num_projects,
    absl::FunctionRef<absl::StatusOr<Project>(int, int64_t*)> read) {
  WCDP_RETURN_IF_ERROR(CheckRanges(frame));
  const bool average = frame.criterion() == Problem::AVERAGE;
  if (average && (frame.has_horizon() || frame.discount() != 1))
    return BadInput("criterion is AVERAGE, which takes no ",
                    frame.has_horizon() ? "horizon" : "discount");
  if (!average && !frame.has_horizon() && frame.discount() == 1) {
    return BadInput(
        "discount is ", frame.has_discount() ? "1" : "missing",
        "; without a horizon it must be below 1, unless criterion is AVERAGE");
  }
  if (num_projects == 0)
    return BadInput("projects is empty; give at least one");
  if (frame.constraints_size() > kMostConstraints) {
    return BadInput("there are ", frame.constraints_size(),
                    " constraints; the limit is ", kMostConstraints);
  }
  WCDP_RETURN_IF_ERROR(
      CheckPeriods("period_names", frame.period_names_size(), frame));
  Model model;
  WCDP_ASSIGN_OR_RETURN(model.signal_, Signal::Read(frame));
  model.num_stages_ = model.num_signals();
  if (int64_t{model.num_signals()} * frame.horizon() > kMostNodes)
    return BadInput(
        "the horizon times the signal's states is more than the limit of ",
        kMostNodes);
  model.discount_ = frame.discount();
  if (average) model.criterion_ = Criterion::kAverage;
  if (frame.has_horizon()) {
    model.criterion_ = Criterion::kFinite;
    model.horizon_ = frame.horizon();
  }
  int64_t numbers = 0;
  std::optional<bool> in_costs;
  std::vector<Project> projects;
  projects.reserve(num_projects);
  for (int n = 0; n < num_projects; ++n) {
    WCDP_ASSIGN_OR_RETURN(Project project, read(n, &numbers));
    if (model.num_copies() + project.copies > kMostCopies) {
      return BadInput("the projects' copies add up to more than the limit of ",
                      kMostCopies);
    }
    if (project.in_costs)
      WCDP_RETURN_IF_ERROR(At(Place("projects", n, project.name),
                              AgreeOnCosts(*project.in_costs, &in_costs)));
    model.project_of_.insert(model.project_of_.end(), project.copies, n);
    projects.push_back(std::move(project));
  }
  model.in_costs_ = in_costs.value_or(false);
  for (int l = 0; l < frame.constraints_size(); ++l) {
    WCDP_ASSIGN_OR_RETURN(
        Constraint constraint,
        At(Place("constraints", l, frame.constraints(l).name()),
           ReadConstraint(frame, frame.constraints(l))));
    if (CarriesOver(frame.constraints(l))) {
      constraint.balance = static_cast<int>(model.carried_.size());
      constraint.carried_to = {{l, 1}};
      model.carried_.push_back(l);
      model.num_stages_ = frame.horizon() * model.num_signals();
    }
    model.constraints_.push_back(std::move(constraint));
  }
  WCDP_RETURN_IF_ERROR(model.Finish(std::move(projects)));
  return model;
}

absl::StatusOr<Model> Model::CreateFrom(const Problem& frame,
                                        std::vector<Project> projects) {
  return CreateFrom(
      frame, static_cast<int>(projects.size()),
      [&](int n, int64_t* /*numbers*/) -> absl::StatusOr<Project> {
        return std::move(projects[n]);
      });
}

Problem Model::Frame() const {
  Problem frame;
  if (criterion_ == Criterion::kAverage) {
    frame.set_criterion(Problem::AVERAGE);
  } else {
    frame.set_discount(discount_);
  }
  if (horizon_) frame.set_horizon(*horizon_);
  signal_.Write(&frame);
  for (const Constraint& constraint : constraints_)
    WriteConstraint(constraint, &frame);
  return frame;
}

Model Model::WithSignalHeld(int periods) const {
  Model model = *this;
  model.signal_ = signal_.HeldFor(periods);
  return model;
}

absl::StatusOr<Model> Model::Folded() const {
  const Project budgets = BudgetsAsProject(signal_, constraints_);
  double numbers = CountFoldedNumbers(signal_, budgets);
  for (const Project& project : projects())
    numbers += CountFoldedNumbers(signal_, project);
  if (numbers > kMostNumbers)
    return absl::ResourceExhaustedError(absl::StrCat(
        "too large: with the signal in their states the projects need ",
        numbers, " numbers, and the limit is ", kMostNumbers,
        "; use a signal with fewer states, or fewer moves"));
  std::vector<Project> projects;
  for (const Project& project : *projects_)
    projects.push_back(FoldSignal(signal_, project));
  projects.push_back(FoldSignal(signal_, budgets));
  for (Project& project : projects) FindReachable(horizon_, &project);

  // Its scales and tolerances stay as they are.
  Model folded = *this;
  folded.signal_ = Signal();
  folded.num_stages_ = 1;
  folded.project_of_.push_back(num_projects());
  folded.constraints_.clear();
  folded.carried_.clear();
  for (const Node node : Nodes(num_signals())) {
    for (int l = 0; l < num_constraints(); ++l) {
      Constraint& own = folded.constraints_.emplace_back(constraints_[l]);
      own.budgets = {0};
      if (!own.carries_over()) continue;
      folded.carried_.push_back(folded.num_constraints() - 1);
      own.carried_to.clear();
      for (const auto [next, chance] : Successors(node))
        own.carried_to.push_back(
            {next.signal() * num_constraints() + l, chance});
    }
  }
  folded.ListUsage(projects);
  folded.projects_ =
      std::make_shared<const std::vector<Project>>(std::move(projects));
  return folded;
}

Model Model::Regrouped(std::vector<Project> projects) const {
  Model model = *this;
  model.project_of_.clear();
  for (int n = 0; n < projects.size(); ++n) {
    FindReachable(horizon_, &projects[n]);
    model.project_of_.insert(model.project_of_.end(), projects[n].copies, n);
  }
  model.ListUsage(projects);
  model.projects_ =
      std::make_shared<const std::vector<Project>>(std::move(projects));
  return model;
}

absl::StatusOr<Model> Model::WithoutRewardsUpTo(double floor) const {
  Model model = *this;
  model.reward_floor_ = floor;
  std::vector<Project> projects = *projects_;
  for (Project& project : projects) project.DropActions(floor);
  WCDP_RETURN_IF_ERROR(model.Finish(std::move(projects)));
  return model;
}

absl::StatusOr<Model> Model::WithoutMisfits() const {
  Model model = *this;
  // Losing one can leave less room for the others.
  while (true) {
    const std::vector<Misfit> misfits =
        FindMisfits(signal_, num_stages_,
                    WithLargestBalances(signal_, num_stages_,
                                        model.constraints_, model.projects()),
                    model.projects());
    if (misfits.empty()) return model;
    std::vector<Project> projects = model.projects();
    for (const auto& [n, stage, action] : misfits)
      projects[n].stages[stage].reward[action] = -HUGE_VAL;
    for (Project& project : projects) DropForbidden(&project);
    model.lost_misfits_ = true;
    WCDP_RETURN_IF_ERROR(model.Finish(std::move(projects)));
  }
}

void Model::ListUsage(const std::vector<Project>& projects) {
  usage_ = {};
  for (int n = 0; n < projects.size(); ++n) {
    const Project& project = projects[n];
    num_stages_ = std::max(num_stages_, project.num_rows());
    random_start_ = random_start_ || !project.initial_distribution.empty();
    usage_.Add(project.num_rows(), project.stages[0].usage.size());
    for (const Node node : signal_.Nodes(project.num_rows()))
      usage_.SetRow(n, node, project.stage(node).usage);
  }
}

absl::Status Model::Finish(std::vector<Project> projects) {
  ListUsage(projects);
  for (Constraint& constraint : constraints_) {
    num_stages_ = std::max<int>(num_stages_, constraint.budgets.size());
    constraint.tolerance = 0;
  }
  std::vector<Constraint> widest =
      WithLargestBalances(signal_, num_stages_, constraints_, projects);
  FindUsable(signal_, horizon_, num_stages_, &widest, &projects);
  for (int l = 0; l < num_constraints(); ++l) {
    WCDP_RETURN_IF_ERROR(At(Place("constraints", l, widest[l].name),
                            SurveyConstraint(signal_, horizon_, projects,
                                             num_stages_, l, &widest[l])));
    widest[l].budgets = std::move(constraints_[l].budgets);
    widest[l].can_bind = widest[l].can_bind || widest[l].carries_over();
  }
  constraints_ = std::move(widest);
  std::vector<double> rewards = ListRewards(projects, /*only_usable=*/true);
  rewards.push_back(0);
  least_reward_ = *std::min_element(rewards.begin(), rewards.end());
  greatest_reward_ = *std::max_element(rewards.begin(), rewards.end());
  if (least_reward_ == greatest_reward_)
    rewards = ListRewards(projects, /*only_usable=*/false);
  rewards_ = Magnitudes::Of(std::move(rewards));
  // A gain is never prohibitive, so the scale must not fall far below one.
  rewards_.scale = std::max(rewards_.scale, 1e-6 * greatest_reward_);
  projects_ = std::make_shared<const std::vector<Project>>(std::move(projects));
  return absl::OkStatus();
}

bool Model::IsDeterministic() const {
  for (const Project& project : projects()) {
    for (const Stage& stage : project.stages) {
      if (stage.next_state.size() > project.num_actions()) return false;
    }
  }
  return !random_start_ && !has_signal();
}

double Model::EffectivePeriods() const {
  return std::min(discount_ < 1 ? 1 / (1 - discount_) : HUGE_VAL,
                  horizon_ ? *horizon_ : HUGE_VAL);
}

std::vector<int> Model::InitialStates() const {
  std::vector<int> states(num_copies());
  for (int c = 0; c < num_copies(); ++c) states[c] = copy(c).initial_state;
  return states;
}

absl::Status Model::CheckStates(int period,
                                absl::Span<const int> states) const {
  WCDP_RETURN_IF_ERROR(CheckPeriodWithin(period, horizon_));
  if (states.size() != num_copies())
    return BadInput("states has length ", states.size(),
                    "; it must have one for each of the ", num_copies(),
                    " copies");
  for (int c = 0; c < num_copies(); ++c) {
    if (states[c] < 0 || states[c] >= copy(c).num_states())
      return BadInput("states[", c, "] is ", states[c], "; for this copy of ",
                      Place("projects", project_of(c), copy(c).name),
                      " it must be from 0 to ", copy(c).num_states() - 1);
  }
  return absl::OkStatus();
}

void Model::AddUsage(Node node, int first_copy, absl::Span<const int> actions,
                     absl::Span<double> totals) const {
  const int size = num_constraints();
  for (int l = 0; l < size; ++l) {
    double total = totals[l];
    for (int i = 0; i < actions.size(); ++i)
      total +=
          usage_.Row(project_of_[first_copy + i], node)[actions[i] * size + l];
    totals[l] = total;
  }
}

bool Model::Allows(Node node, absl::Span<const double> totals) const {
  for (int l = 0; l < num_constraints(); ++l) {
    if (constraints_[l].Violation(node, totals[l]) > 0) return false;
  }
  return true;
}

bool Model::CanReplace(absl::Span<const double> usage,
                       absl::Span<const double> other) const {
  for (int l = 0; l < num_constraints(); ++l) {
    const Constraint& constraint = constraints_[l];
    if (constraint.can_bind &&
        (usage[l] > other[l] ? constraint.has_ceiling()
                             : usage[l] < other[l] && constraint.has_floor()))
      return false;
  }
  return true;
}

bool Model::IsFeasible(Node node, absl::Span<const int> actions) const {
  std::vector<double> totals(num_constraints());
  AddUsage(node, 0, actions, absl::MakeSpan(totals));
  return Allows(node, totals);
}

}  // namespace wcdp
