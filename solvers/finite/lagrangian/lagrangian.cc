#include "solvers/finite/lagrangian/lagrangian.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/lagrangian_cuts.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/lagrangian/lagrangian_smoothing.h"
#include "solvers/finite/lagrangian/unfold.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {
namespace {

constexpr double kMostLpColumns = 2e6;
// With slow mixing and rare disasters, CLP can take many minutes over more.
constexpr double kMostSafeColumns = 1e4;
// Every cut is dense in them.
constexpr int kMostCutMultipliers = 5000;
constexpr int kFewMultipliers = 8;
constexpr double kLeastCutWork = 5e7;
constexpr double kAgreement = 1e-7;
constexpr char kNotOnAverage[] = "even on average over the periods";

double WeightedBound(const Model& model, const SeparableValue& value,
                     Weights weights) {
  double sum = value.constant[kFirstNode];
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    sum += project.copies * Dot(StartDistribution(project, weights),
                                value.projects[n][kFirstNode]);
  }
  return sum;
}

// Fits the multipliers of the first `fitted` of `stages` stages. The others
// repeat the last.
class MultiplierSearch {
 public:
  using Solver = LagrangianOptions::Solver;

  MultiplierSearch(const Model& model, Solver solver, double work_limit,
                   int fitted, int stages)
      : model_(model),
        solver_(solver),
        work_limit_(work_limit),
        fitted_(fitted),
        stages_(stages) {}

  // FailedPrecondition if the budgets cannot hold on average.
  absl::StatusOr<Lagrangian> Fit(Weights weights) const {
    const double columns =
        CountActions(model_, /*with_copies=*/false) * fitted_;
    // Cutting planes need few rounds for few multipliers, and many for many.
    const int multipliers = fitted_ * model_.num_constraints();
    const bool can_cut = multipliers <= kMostCutMultipliers;
    const bool lp_is_faster =
        !can_cut || columns <= (multipliers <= kFewMultipliers ? 100 : 100000);
    if (solver_ == Solver::kDecomposition ||
        (solver_ == Solver::kBySize && !lp_is_faster)) {
      WCDP_RETURN_IF_ERROR(CheckSize(multipliers, kMostCutMultipliers,
                                     "multipliers",
                                     "lagrangian_solver: ONE_LP"));
      return model_.horizon() && multipliers > kFewMultipliers
                 ? BySmoothing(weights)
                 : ByCuts(weights, work_limit_, {});
    }
    WCDP_RETURN_IF_ERROR(CheckSize(columns, kMostLpColumns, "LP columns",
                                   "lagrangian_solver: DECOMPOSITION, given "
                                   "multipliers, or a shorter horizon"));
    if (solver_ == Solver::kBySize && model_.horizon() &&
        columns > kMostSafeColumns) {
      std::optional<MultiplierFit> fit = Smooth(weights, work_limit_ / 2);
      if (fit && fit->stop_reason == CONVERGED)
        return Evaluate(*std::move(fit));
    }
    return ByLp(weights, can_cut);
  }

 private:
  // CLP's answer is checked against the true bound. Where it fails, as it can
  // with numbers of very different sizes, the best of several repairs is taken.
  absl::StatusOr<Lagrangian> ByLp(Weights weights, bool can_cut) const {
    const double most_work = work_limit_ / 2;
    const absl::StatusOr<MultiplierFit> fit = SolveLp(weights, most_work);
    if (!fit.ok())
      return can_cut ? ByCuts(weights, most_work, {}) : Unpriced(fit.status());
    Lagrangian best = Evaluate(*fit);
    const auto bound = [&](const Lagrangian& lagrangian) {
      return WeightedBound(model_, lagrangian.value, weights) +
             lagrangian.value.Rounding(model_);
    };
    if (std::abs(bound(best) - fit->objective) <=
        kAgreement * std::max(std::abs(bound(best)), model_.typical_reward())) {
      best.occupancies = fit->occupancies;
      return best;
    }
    const auto consider = [&](Lagrangian other) {
      if (bound(other) < bound(best)) best = std::move(other);
    };
    // A price too small for CLP to see is enough to rule out a huge usage.
    for (const double nudge : {1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7})
      consider(Evaluate(Nudged(*fit, nudge)));
    if (!can_cut) {
      best.note = "CLP lost precision, so other multipliers may be better";
      return best;
    }
    for (const Multipliers& start : {fit->multipliers, Multipliers()}) {
      WCDP_ASSIGN_OR_RETURN(Lagrangian other,
                            ByCuts(weights, most_work / 2, start));
      consider(std::move(other));
    }
    return best;
  }

  MultiplierFit Nudged(MultiplierFit fit, double share) const {
    for (std::vector<double>& stage : fit.multipliers.stages) {
      for (int l = 0; l < stage.size(); ++l) {
        const Constraint& constraint = model_.constraints()[l];
        stage[l] += (constraint.has_ceiling() ? share : -share) *
                    model_.reward_scale() / constraint.scale;
      }
    }
    return fit;
  }

  Lagrangian Evaluate(MultiplierFit fit) const {
    fit.multipliers.stages.resize(
        stages_, std::vector<double>(fit.multipliers.stages.back()));
    Lagrangian lagrangian =
        EvaluateLagrangian(model_, std::move(fit.multipliers));
    if (fit.stop_reason != CONVERGED) lagrangian.stop_reason = fit.stop_reason;
    return lagrangian;
  }

  // Each leaves time for what comes after it.
  absl::StatusOr<MultiplierFit> SolveLp(Weights weights,
                                        double most_work) const {
    const Limits limits(SecondsLeft() / 2);
    return FitMultipliersByLp(model_, fitted_, weights, most_work);
  }

  std::optional<MultiplierFit> Smooth(Weights weights, double most_work) const {
    const Limits limits(0.8 * SecondsLeft());
    return FitMultipliersBySmoothing(model_, fitted_, weights, most_work);
  }

  absl::StatusOr<Lagrangian> BySmoothing(Weights weights) const {
    // Where few budgets bind, cutting planes are done at once.
    WCDP_ASSIGN_OR_RETURN(
        Lagrangian brief,
        ByCuts(weights, std::min(kLeastCutWork, work_limit_ / 10), {}));
    if (brief.stop_reason == CONVERGED) return brief;
    const Limits limits;
    std::optional<MultiplierFit> fit = Smooth(weights, work_limit_);
    const double spent = limits.work();
    if (!fit) return ByCuts(weights, work_limit_ - spent, brief.multipliers);
    if (fit->stop_reason == CONVERGED) return Evaluate(*std::move(fit));
    // Numbers of very different sizes suit cutting planes better.
    const double most_work =
        std::min(fit->remaining ? spent : HUGE_VAL, work_limit_ - spent);
    WCDP_ASSIGN_OR_RETURN(
        Lagrangian polished,
        ByCuts(weights, most_work + kLeastCutWork, fit->multipliers));
    if (polished.stop_reason != CONVERGED && fit->remaining)
      polished.note = absl::StrFormat(
          "better multipliers could lower it by about %.2g at most",
          *fit->remaining);
    return polished;
  }

  absl::StatusOr<Lagrangian> ByCuts(Weights weights, double most_work,
                                    const Multipliers& start) const {
    absl::StatusOr<MultiplierFit> fit;
    {
      const Limits limits(0.8 * SecondsLeft());
      fit = FitMultipliersByCuts(model_, fitted_, weights, most_work, start);
    }
    WCDP_RETURN_IF_ERROR(fit.status());
    return Evaluate(*std::move(fit));
  }

  // Multipliers of 0 always give a bound.
  absl::StatusOr<Lagrangian> Unpriced(const absl::Status& failure) const {
    Lagrangian lagrangian =
        Evaluate({Multipliers(1, std::vector<double>(model_.num_constraints())),
                  0, IsOverdue(failure) ? TIME_LIMIT : ITERATION_LIMIT});
    lagrangian.note = absl::StrCat(
        "the budgets are ignored, since no multipliers were found: ",
        failure.message());
    return lagrangian;
  }

  const Model& model_;
  const Solver solver_;
  const double work_limit_;
  const int fitted_;
  const int stages_;
};

Lagrangian EvaluateGiven(const Model& model, const Multipliers& given) {
  Lagrangian lagrangian = EvaluateLagrangian(model, given);
  if (lagrangian.multipliers.stages != given.stages)
    lagrangian.note =
        "some multipliers were raised, since the discounted price of a budget "
        "that carries over may not be expected to rise";
  return lagrangian;
}

// Tables give each asset a project of its own, however many are alike. The same
// multipliers are best with each class as one project. Nothing unless that
// saves much work.
std::optional<Model> PoolAlike(const Model& model, int stages) {
  if (model.num_projects() == 1 ||
      CountActions(model, /*with_copies=*/false) * stages <= kMostSafeColumns)
    return std::nullopt;
  const Classes classes = Classes::Merged(model);
  if (2 * classes.size() > model.num_projects()) return std::nullopt;
  std::vector<Project> pools = classes.Pools();
  for (int n = 0; const int k : classes.OfProjects()) {
    const Project& project = model.projects()[n++];
    if (pools[k].stages.empty()) {
      pools[k].stages = project.stages;
      pools[k].stage_of = project.stage_of;
      pools[k].usable = project.usable;
    }
    for (int a = 0; a < project.num_actions(); ++a) {
      if (project.usable[a]) pools[k].usable[a] = true;
    }
  }
  return model.Regrouped(std::move(pools));
}

// An optimiser may leave any price at a node that cannot come, and a huge one
// would look like a risk. Returns whether there was one to clear.
bool ClearUnreached(const Model& model, Multipliers* folded) {
  const int rows = folded->size() * model.num_signals(),
            width = model.num_constraints();
  const std::vector<bool> reached =
      model.signal().Reached(rows, model.horizon());
  bool cleared = false;
  for (const Node node : model.Nodes(rows)) {
    for (int l = 0; l < width && !reached[node.RowOf(rows)]; ++l)
      cleared |=
          std::exchange(
              folded->stages[node.period()][node.signal() * width + l], 0) != 0;
  }
  return cleared;
}

absl::StatusOr<Lagrangian> SolveWithSignal(const Model& model,
                                           const LagrangianOptions& options,
                                           int stages, double work_limit) {
  WCDP_ASSIGN_OR_RETURN(const Model folded, model.Folded());
  if (!options.multipliers.empty()) {
    WCDP_ASSIGN_OR_RETURN(const Multipliers given,
                          GivenMultipliers(model, options.multipliers, stages));
    return Unfold(model, EvaluateGiven(folded, given));
  }
  absl::StatusOr<Lagrangian> found =
      SolveLagrangian(folded, options, work_limit);
  // Its error would name each constraint once for each signal.
  if (absl::IsInvalidArgument(found.status()))
    return CannotBeMet(model, kNotOnAverage);
  WCDP_RETURN_IF_ERROR(found.status());
  if (options.weights == Weights::kInitialState &&
      ClearUnreached(model, &found->multipliers)) {
    Lagrangian cleared = EvaluateLagrangian(folded, found->multipliers);
    found->multipliers = std::move(cleared.multipliers);
    found->value = std::move(cleared.value);
  }
  return Unfold(model, *found);
}

}  // namespace

absl::StatusOr<Multipliers> GivenMultipliers(const Model& model,
                                             const std::vector<double>& list,
                                             int stages) {
  const int size = model.num_constraints();
  const int given = static_cast<int>(list.size());
  const int width = size * model.num_signals();
  if (given != size && given != width && given != width * stages) {
    return BadInput(
        "multipliers has length ", given, "; it must have one for each of the ",
        size, " constraints",
        model.has_signal() ? absl::StrCat(", or that for each of ",
                                          model.num_signals(), " signals")
                           : "",
        stages > 1 ? absl::StrCat(", or that for each of ", stages, " periods")
                   : "");
  }
  Multipliers multipliers(stages);
  for (int i = 0; i < stages * width; ++i) {
    const double multiplier = list[i % given];
    const Constraint& constraint = model.constraints()[i % size];
    if (constraint.ClampMultiplier(multiplier) != multiplier) {
      return BadInput("multipliers[", i % given, "] is ", multiplier,
                      "; for an ",
                      Problem::Constraint::Sense_Name(constraint.sense),
                      " constraint it must be ",
                      multiplier < 0 ? "at least 0" : "at most 0");
    }
    multipliers.stages[i / width].push_back(multiplier);
  }
  return multipliers;
}

Lagrangian EvaluateLagrangian(const Model& model, Multipliers multipliers) {
  for (const Node node : model.NodesBackward(multipliers.size())) {
    for (const int l : model.carried())
      multipliers.at(node)[l] = std::max(
          multipliers[node][l], NextPrice(model, multipliers, node, l));
  }
  SeparableValue value{.constant = ByNode<double>(multipliers.size() +
                                                  (model.horizon() ? 1 : 0)),
                       .projects = ProjectTables(model.num_projects())};
  for (const Node node : model.NodesBackward(multipliers.size())) {
    double income = 0;
    for (int l = 0; l < model.num_constraints(); ++l)
      income += model.constraints()[l].Income(node, multipliers[node][l]);
    const bool stationary = node.period() + 1 == value.constant.size();
    value.constant.at(node) =
        stationary ? income / (1 - model.discount())
                   : income + model.discount() *
                                  MeanAfter(model, node, value.constant);
  }
  ParallelFor(model.num_projects(), [&](int n) {
    PricedProject project(model, model.projects()[n]);
    project.Solve(multipliers);
    value.projects[n] = project.values();
  });
  return {std::move(multipliers), std::move(value),
          !model.horizon() && TimeIsUp() ? TIME_LIMIT : CONVERGED};
}

absl::StatusOr<Lagrangian> SolveLagrangian(const Model& model,
                                           const LagrangianOptions& options,
                                           double work_limit) {
  const int stages = model.horizon().value_or(options.varying_periods + 1);
  WCDP_RETURN_IF_ERROR(CheckSize(
      CountActions(model, /*with_copies=*/false) * stages, Model::kMostNumbers,
      "actions over all periods", "a shorter horizon, or none"));
  if (model.has_signal())
    return SolveWithSignal(model, options, stages, work_limit);
  // Without constraints, the LP is good only for its occupancies.
  if (!options.multipliers.empty() ||
      (model.constraints().empty() &&
       options.solver != LagrangianOptions::Solver::kOneLp)) {
    WCDP_ASSIGN_OR_RETURN(const Multipliers given,
                          GivenMultipliers(model, options.multipliers, stages));
    return EvaluateGiven(model, given);
  }
  if (const std::optional<Model> pooled =
          options.solver == LagrangianOptions::Solver::kBySize
              ? PoolAlike(model, stages)
              : std::nullopt) {
    WCDP_ASSIGN_OR_RETURN(Lagrangian found,
                          SolveLagrangian(*pooled, options, work_limit));
    found.value = EvaluateLagrangian(model, found.multipliers).value;
    found.occupancies.reset();
    return found;
  }
  // Periods discounted to nothing cannot move the bound, and would only make
  // the LP large and badly scaled. They take the last multipliers that were
  // fitted.
  const double fitted = model.horizon() && model.discount() < 1
                            ? 1 + std::log(1e-10) / std::log(model.discount())
                            : stages;
  const MultiplierSearch search(
      model, options.solver, work_limit,
      static_cast<int>(std::min<double>(stages, fitted)), stages);
  absl::StatusOr<Lagrangian> lagrangian = search.Fit(options.weights);
  if (absl::IsFailedPrecondition(lagrangian.status()) &&
      options.weights == Weights::kUniform) {
    lagrangian = search.Fit(Weights::kInitialState);
    if (lagrangian.ok())
      lagrangian->note =
          "fitted to the initial state, since uniform weights on the states "
          "gave no least bound";
  }
  if (absl::IsFailedPrecondition(lagrangian.status()))
    return CannotBeMet(model, kNotOnAverage);
  return lagrangian;
}

}  // namespace wcdp
