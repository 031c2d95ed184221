#ifndef WCDP_MODELS_FINITE_SURVEY_H_
#define WCDP_MODELS_FINITE_SURVEY_H_

#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "models/finite/constraint.h"
#include "models/finite/project.h"
#include "models/finite/signal.h"

namespace wcdp {

// Works out, once for a model, what can happen in it and at what scale. The
// steps must come in this order.

// The constraints with the most that could have been carried over in their
// budgets. The other steps take these.
std::vector<Constraint> WithLargestBalances(
    const Signal& signal, int stages, std::vector<Constraint> constraints,
    const std::vector<Project>& projects);

// Sets each constraint's `largest`, and each project's `first_period`,
// `connected` and `usable`.
void FindUsable(const Signal& signal, std::optional<int> horizon, int stages,
                std::vector<Constraint>* constraints,
                std::vector<Project>* projects);

// The same for one project, whose `usable` says which actions may fit.
void FindReachable(std::optional<int> horizon, Project* project);

// An action that breaks a constraint whatever the other copies do, at every
// node that its stage stands for.
struct Misfit {
  int project;
  int stage;
  int action;
};

// Leaves out those of a state in which nothing fits, since a state needs an
// action.
std::vector<Misfit> FindMisfits(const Signal& signal, int stages,
                                const std::vector<Constraint>& constraints,
                                const std::vector<Project>& projects);

// Sets the `scale`, `tolerance` and `can_bind` of constraint number `index`.
// Refuses a budget that lies outside what the projects could use, or that their
// usages cannot add up to. Whether all constraints can be met together is a
// knapsack problem, and is left to the solvers.
absl::Status SurveyConstraint(const Signal& signal, std::optional<int> horizon,
                              const std::vector<Project>& projects, int stages,
                              int index, Constraint* constraint);

// The rewards, in all periods, of the usable actions or of all.
std::vector<double> ListRewards(const std::vector<Project>& projects,
                                bool only_usable);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_SURVEY_H_
