#include "models/finite/survey.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/functional/function_ref.h"
#include "absl/strings/str_format.h"
#include "models/common/magnitudes.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr double kUsageTolerance = 1e-9;

struct UsageRange {
  double least = 0;
  double most = 0;
};

// Of one copy: in an initial state if `at_start`, and otherwise in any.
UsageRange RangeOf(const Project& project, Node node, int index,
                   bool at_start = false) {
  UsageRange range{HUGE_VAL, -HUGE_VAL};
  const auto include = [&](int begin, int end) {
    for (int a = begin; a < end; ++a) {
      range.least = std::min(range.least, project.stage(node).Usage(a)[index]);
      range.most = std::max(range.most, project.stage(node).Usage(a)[index]);
    }
  };
  if (at_start) {
    for (const Project::Start& start : project.Starts())
      include(project.first_action[start.state],
              project.first_action[start.state + 1]);
  } else {
    include(0, project.num_actions());
  }
  return range;
}

UsageRange TotalRange(const std::vector<Project>& projects, Node node,
                      int index, bool at_start = false) {
  UsageRange total;
  for (const Project& project : projects) {
    const UsageRange range = RangeOf(project, node, index, at_start);
    total.least += project.copies * range.least;
    total.most += project.copies * range.most;
  }
  return total;
}

// Clears `fits` for the actions that break the constraint whatever the other
// copies do. It errs towards fitting, by more than any tolerance.
void ExcludeMisfits(const Project& project, Node node,
                    const Constraint& constraint, int index,
                    const UsageRange& total, std::vector<bool>* fits) {
  const UsageRange own = RangeOf(project, node, index);
  const double slack = 2 * kUsageTolerance *
                       (constraint.largest + std::abs(constraint.budget(node)));
  const double least =
      total.least - own.least - slack - kUsageTolerance * std::abs(total.least);
  const double most =
      total.most - own.most + slack + kUsageTolerance * std::abs(total.most);
  for (int a = 0; a < project.num_actions(); ++a) {
    const double usage = project.stage(node).Usage(a)[index];
    if (!constraint.CanBeMet(node, least + usage, most + usage))
      (*fits)[a] = false;
  }
}

// Shows, for each node and project, which of its actions may fit.
void VisitFits(const Signal& signal, int stages,
               const std::vector<Constraint>& constraints,
               const std::vector<Project>& projects,
               absl::FunctionRef<void(Node node, int project,
                                      const std::vector<bool>& fits)>
                   visit) {
  std::vector<UsageRange> totals(constraints.size());
  std::vector<bool> fits;
  for (const Node node : signal.Nodes(stages)) {
    for (int l = 0; l < totals.size(); ++l)
      totals[l] = TotalRange(projects, node, l);
    for (int n = 0; n < projects.size(); ++n) {
      fits.assign(projects[n].num_actions(), true);
      for (int l = 0; l < totals.size(); ++l)
        ExcludeMisfits(projects[n], node, constraints[l], l, totals[l], &fits);
      visit(node, n, fits);
    }
  }
}

void AddFits(const std::vector<bool>& fits, std::vector<bool>* ever) {
  ever->resize(fits.size());
  for (int a = 0; a < fits.size(); ++a) {
    if (fits[a]) (*ever)[a] = true;
  }
}

// Searches breadth first through the actions that `usable` holds, with the rows
// of all periods taken together, and keeps the actions that it meets.
void KeepReachable(std::optional<int> horizon, Project* project) {
  std::vector<int>& first_period = project->first_period;
  first_period.assign(project->num_states(), Project::kNever);
  std::vector<bool> usable(project->num_actions());
  std::vector<int> queue;
  for (const Project::Start& start : project->Starts()) {
    first_period[start.state] = 0;
    queue.push_back(start.state);
  }
  for (int i = 0, end_of_period = 0; i < queue.size(); ++i) {
    if (i == end_of_period) {
      end_of_period = static_cast<int>(queue.size());
      // Many states are read far faster in their own order.
      if (const int period = first_period[queue[i]];
          end_of_period - i > project->num_states() / 16) {
        for (int x = 0, place = i; place < end_of_period; ++x) {
          queue[place] = x;
          place += first_period[x] == period;
        }
      }
    }
    const int x = queue[i];
    for (int a = project->first_action[x]; a < project->first_action[x + 1];
         ++a) {
      usable[a] = project->usable[a];
      if (!usable[a] || first_period[x] + 1 == horizon ||
          queue.size() == first_period.size())
        continue;
      for (const Stage& stage : project->stages) {
        for (const int next : stage.Successors(a)) {
          if (first_period[next] != Project::kNever) continue;
          first_period[next] = first_period[x] + 1;
          queue.push_back(next);
        }
      }
    }
  }
  project->usable = std::move(usable);
}

std::vector<double> Usages(const std::vector<Project>& projects, int index,
                           bool only_usable) {
  std::vector<double> usages;
  for (const Project& project : projects) {
    for (const Stage& stage : project.stages) {
      for (int a = 0; a < project.num_actions(); ++a) {
        const double usage = stage.Usage(a)[index];
        if (usage == 0 || (only_usable && !project.usable[a])) continue;
        if (usages.empty() || usages.back() != usage) usages.push_back(usage);
      }
    }
  }
  return usages;
}

void SetScale(const std::vector<double>& usages, double copies,
              Constraint* constraint) {
  const Magnitudes sizes = Magnitudes::Of(usages);
  double least_budget = HUGE_VAL;
  double largest_budget = 0;
  for (const double budget : constraint->budgets) {
    if (budget != 0) least_budget = std::min(least_budget, std::abs(budget));
    largest_budget = std::max(largest_budget, std::abs(budget));
  }
  constraint->scale = sizes.scale;
  // Usages that could never add up to the budget are not the ones that matter.
  if (largest_budget > 0 && least_budget <= copies * sizes.largest)
    constraint->scale = std::max(sizes.scale, least_budget / copies);

  // How large a sum can grow on its way to a total near the budget.
  double cancelling = 0;
  if (!usages.empty()) {
    const auto [low, high] = std::minmax_element(usages.begin(), usages.end());
    cancelling = std::max(0.0, std::min(-*low, *high));
  }
  const double sum =
      std::min(largest_budget, copies * sizes.largest) + cancelling;
  const auto is_whole = [](double number) {
    return number == std::rint(number);
  };
  const bool exact = absl::c_all_of(usages, is_whole) &&
                     absl::c_all_of(constraint->budgets, is_whole) &&
                     sum + copies * cancelling < 1e15;
  constraint->tolerance =
      exact ? 0
            : kUsageTolerance * std::min(constraint->scale, least_budget) +
                  copies * sum * std::numeric_limits<double>::epsilon();
}

// If a project's usages differ by multiples of one step, so do the totals.
absl::Status CheckDivisible(const std::vector<Project>& projects, double copies,
                            const Constraint& constraint, int index, Node node,
                            const std::string& when) {
  std::vector<double> differences;
  double base = 0;
  for (const Project& project : projects) {
    std::optional<double> first;
    for (int a = 0; a < project.num_actions(); ++a) {
      if (!project.usable[a]) continue;
      const double usage = project.stage(node).Usage(a)[index];
      if (!first || std::abs(usage) < std::abs(*first)) first = usage;
    }
    if (!first) return absl::OkStatus();
    base += project.copies * *first;
    for (int a = 0; a < project.num_actions(); ++a) {
      if (project.usable[a])
        differences.push_back(project.stage(node).Usage(a)[index] - *first);
    }
  }
  const double step = CommonStep(differences, constraint.tolerance,
                                 constraint.tolerance / (2 * copies));
  const double budget = constraint.budget(node);
  const double rounding =
      2 * constraint.tolerance + kUsageTolerance * std::abs(base);
  if (step == 0 || std::abs(std::remainder(budget - base, step)) <= rounding)
    return absl::OkStatus();
  const double below = base + step * std::floor((budget - base) / step);
  const bool whole = step == std::rint(step) && base == std::rint(base);
  return BadInput(absl::StrFormat(
      "cannot be met %s: no joint action meets the budget, since %s "
      "usages cannot add up to exactly %.10g; the nearest totals are %.10g and "
      "%.10g",
      when, whole && budget != std::rint(budget) ? "whole" : "these", budget,
      below, below + step));
}

}  // namespace

std::vector<Constraint> WithLargestBalances(
    const Signal& signal, int stages, std::vector<Constraint> constraints,
    const std::vector<Project>& projects) {
  for (int l = 0; l < constraints.size(); ++l) {
    if (!constraints[l].carries_over()) continue;
    std::vector<double> budgets;
    double balance = 0, left = 0;
    for (const Node node : signal.Nodes(stages)) {
      if (node.signal() == 0) balance = std::exchange(left, 0);
      budgets.push_back(balance + constraints[l].budget(node));
      left =
          std::max(left, budgets.back() - TotalRange(projects, node, l).least);
    }
    constraints[l].budgets = std::move(budgets);
  }
  return constraints;
}

void FindReachable(std::optional<int> horizon, Project* project) {
  std::vector<bool> fits = std::exchange(
      project->usable, std::vector<bool>(project->num_actions(), true));
  KeepReachable(horizon, project);
  project->connected.clear();
  for (const int period : project->first_period)
    project->connected.push_back(period != Project::kNever);
  // Where all fit, that search has found what is usable.
  if (!absl::c_linear_search(fits, false)) return;
  project->usable = std::move(fits);
  KeepReachable(horizon, project);
}

void FindUsable(const Signal& signal, std::optional<int> horizon, int stages,
                std::vector<Constraint>* constraints,
                std::vector<Project>* projects) {
  const int size = static_cast<int>(constraints->size());
  for (int l = 0; l < size; ++l) {
    double largest = 0;
    for (const double usage : Usages(*projects, l, /*only_usable=*/false))
      largest = std::max(largest, std::abs(usage));
    (*constraints)[l].largest = largest > 0 ? largest : 1;
  }
  for (Project& project : *projects)
    project.usable.assign(project.num_actions(), size == 0);
  if (size > 0)
    VisitFits(signal, stages, *constraints, *projects,
              [&](Node /*node*/, int n, const std::vector<bool>& fits) {
                AddFits(fits, &(*projects)[n].usable);
              });
  for (Project& project : *projects) FindReachable(horizon, &project);
}

std::vector<Misfit> FindMisfits(const Signal& signal, int stages,
                                const std::vector<Constraint>& constraints,
                                const std::vector<Project>& projects) {
  std::vector<Misfit> misfits;
  if (constraints.empty()) return misfits;
  // By project and stage.
  std::vector<std::vector<std::vector<bool>>> ever_fits(projects.size());
  VisitFits(signal, stages, constraints, projects,
            [&](Node node, int n, const std::vector<bool>& fits) {
              ever_fits[n].resize(projects[n].stages.size());
              AddFits(fits, &ever_fits[n][projects[n].StageIndex(node)]);
            });
  for (int n = 0; n < projects.size(); ++n) {
    const Project& project = projects[n];
    for (int stage = 0; stage < project.stages.size(); ++stage) {
      const std::vector<bool>& ever = ever_fits[n][stage];
      for (int x = 0; x < project.num_states(); ++x) {
        const int begin = project.first_action[x];
        const int end = project.first_action[x + 1];
        if (std::count(ever.begin() + begin, ever.begin() + end, true) == 0)
          continue;
        for (int a = begin; a < end; ++a) {
          if (!ever[a]) misfits.push_back({n, stage, a});
        }
      }
    }
  }
  return misfits;
}

absl::Status SurveyConstraint(const Signal& signal, std::optional<int> horizon,
                              const std::vector<Project>& projects, int stages,
                              int index, Constraint* constraint) {
  double copies = 0;
  for (const Project& project : projects) copies += project.copies;
  std::vector<double> usages = Usages(projects, index, /*only_usable=*/true);
  if (usages.empty()) usages = Usages(projects, index, /*only_usable=*/false);
  SetScale(usages, copies, constraint);
  constraint->can_bind = false;
  const std::vector<bool> reached = signal.Reached(stages, horizon);
  const std::vector<bool> at_start = signal.Reached(stages, /*horizon=*/1);
  for (const Node node : signal.Nodes(stages)) {
    const UsageRange any = TotalRange(projects, node, index);
    constraint->can_bind = constraint->can_bind ||
                           any.least < constraint->Floor(node) ||
                           any.most > constraint->Ceiling(node);
    const int row = node.RowOf(stages);
    if (!reached[row]) continue;
    const UsageRange range =
        at_start[row] ? TotalRange(projects, node, index, /*at_start=*/true)
                      : any;
    std::string when = at_start[row] || stages > signal.size()
                           ? absl::StrCat("in period ", node.period())
                           : "after the start";
    if (signal.size() > 1)
      absl::StrAppend(&when, " under signal ", signal.Describe(node.signal()));
    if (!constraint->CanBeMet(node, range.least, range.most)) {
      return BadInput(
          "cannot be met ", when, ": the budget is ", constraint->budget(node),
          " and the projects can use from ", range.least, " to ", range.most);
    }
    if (constraint->sense == Problem::Constraint::EXACTLY)
      WCDP_RETURN_IF_ERROR(
          CheckDivisible(projects, copies, *constraint, index, node, when));
  }
  return absl::OkStatus();
}

std::vector<double> ListRewards(const std::vector<Project>& projects,
                                bool only_usable) {
  std::vector<double> rewards;
  for (const Project& project : projects) {
    const bool all =
        !only_usable || !absl::c_linear_search(project.usable, false);
    for (const Stage& stage : project.stages) {
      if (all) {
        rewards.insert(rewards.end(), stage.reward.begin(), stage.reward.end());
        continue;
      }
      for (int a = 0; a < project.num_actions(); ++a) {
        if (project.usable[a]) rewards.push_back(stage.reward[a]);
      }
    }
  }
  return rewards;
}

}  // namespace wcdp
