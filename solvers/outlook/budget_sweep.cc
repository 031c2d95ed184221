#include "solvers/outlook/budget_sweep.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "models/common/status_macros.h"
#include "models/finite/read_project.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/read_settings.h"
#include "solvers/common/statistics.h"
#include "solvers/solve.h"

namespace wcdp {
namespace {

constexpr std::array<int, 5> kSweptPercents = {80, 90, 100, 110, 120};
// For all points together: some half a minute of one core.
constexpr double kSweepWork = 3e10;

// Scales a constraint's budgets, and returns their mean. An equality in whole
// numbers stays one that whole numbers can meet.
double ScaleBudgets(int percent, int periods, Problem::Constraint* constraint) {
  std::vector<double> all;
  const auto scale = [&](double budget) {
    const bool whole = constraint->sense() == Problem::Constraint::EXACTLY &&
                       budget == std::floor(budget);
    const double scaled = percent == 100 ? budget : budget * percent / 100;
    return all.emplace_back(whole ? std::round(scaled) : scaled);
  };
  if (constraint->has_budget())
    constraint->set_budget(scale(constraint->budget()));
  if (constraint->has_total_budget())
    constraint->set_total_budget(scale(constraint->total_budget()));
  for (auto* list : {constraint->mutable_budget_by_period(),
                     constraint->mutable_budget_by_signal(),
                     constraint->mutable_budget_by_period_and_signal()}) {
    for (double& budget : *list) budget = scale(budget);
  }
  return Mean(all) / (constraint->has_total_budget() ? periods : 1);
}

// What is kept of a solve, whose instance may be large.
struct SweptValue {
  SampleMean value;
  std::optional<double> bound;
  std::string note;
};

class Sweeper {
 public:
  Sweeper(const Problem& problem, const Settings& settings,
          const RandomStream& scenarios)
      : problem_(problem),
        frame_(problem),
        settings_(settings),
        scenarios_(scenarios) {
    frame_.clear_projects();
    // Copied, since a cleared list keeps its memory.
    frame_ = Problem(frame_);
  }

  const Problem& frame() const { return frame_; }

  absl::StatusOr<SweptValue> SolveUnder(const Problem& frame,
                                        const std::string& method) const {
    WCDP_ASSIGN_OR_RETURN(
        Model model,
        Model::CreateFrom(
            frame, problem_.projects_size(), [&](int n, int64_t* numbers) {
              return ReadProject(frame, problem_.projects(n), numbers);
            }));
    WCDP_ASSIGN_OR_RETURN(const Solution solution,
                          SolveAgain(std::move(model), {"lagrangian", method},
                                     settings_, scenarios_));
    WCDP_ASSIGN_OR_RETURN(const Line* line, solution.Require(method));
    SweptValue swept{line->outcome.estimate};
    if (!line->outcome.bounds_optimum) swept.note = line->outcome.note;
    if (const Line* bound = solution.Find("lagrangian"))
      swept.bound = bound->figure().value;
    return swept;
  }

 private:
  const Problem& problem_;
  Problem frame_;
  const Settings settings_;
  const RandomStream scenarios_;
};

void FillPoint(const absl::StatusOr<SweptValue>& swept, const SampleMean& base,
               BudgetSweep::Point* point) {
  if (!swept.ok()) {
    point->note = std::string(swept.status().message());
    return;
  }
  point->value = Report(swept->value);
  point->change =
      point->percent == 100 ? Figure() : Report(swept->value - base);
  point->bound = swept->bound;
  point->note = swept->note;
}

}  // namespace

absl::StatusOr<Solution> SolveAgain(Model model,
                                    const std::vector<std::string>& methods,
                                    Settings settings,
                                    const RandomStream& scenarios) {
  settings.clear_target_gap_percent();
  settings.clear_rounds();
  settings.clear_total_seconds();
  return Solve(
      std::move(model),
      {RequestMethods(FamilyOf<Model>(), methods, settings), scenarios});
}

absl::StatusOr<BudgetSweep> SweepBudgets(const Problem& problem,
                                         const Line& line,
                                         const RandomStream& scenarios) {
  BudgetSweep sweep{line.label};
  if (problem.constraints().empty()) return sweep;
  const double share = kSweepWork / (1 + problem.constraints_size() *
                                             (kSweptPercents.size() - 1));
  Settings settings = line.settings;
  const Family& family = FamilyOf<Model>();
  WCDP_ASSIGN_OR_RETURN(const int method, family.FindMethod(line.label));
  if (settings.has_work_target() && settings.work_target() > share) {
    // An effort scales a method's samples as well as its fit.
    if (family.methods[method].takes_effort) {
      settings.set_effort(Effort(settings) * share / settings.work_target());
    } else {
      settings.set_work_target(share);
    }
  }
  const Sweeper sweeper(problem, settings, scenarios);

  const Limits limits;
  absl::StatusOr<SweptValue> base =
      sweeper.SolveUnder(sweeper.frame(), sweep.method);
  if (sweep.method != "greedy_policy" &&
      (!base.ok() || limits.work() > 2 * share)) {
    // It may fail where the plan's own method did not, as at a dead end.
    if (auto greedy = sweeper.SolveUnder(sweeper.frame(), "greedy_policy");
        greedy.ok()) {
      sweep.method = "greedy_policy";
      base = std::move(greedy);
    }
  }
  WCDP_RETURN_IF_ERROR(base.status());

  for (int l = 0; l < problem.constraints_size(); ++l) {
    for (const int percent : kSweptPercents)
      sweep.points.push_back({l, percent});
  }
  ParallelFor(static_cast<int>(sweep.points.size()), [&](int i) {
    BudgetSweep::Point& point = sweep.points[i];
    Problem frame = sweeper.frame();
    point.budget = ScaleBudgets(point.percent, frame.horizon(),
                                frame.mutable_constraints(point.constraint));
    FillPoint(
        point.percent == 100 ? base : sweeper.SolveUnder(frame, sweep.method),
        base->value, &point);
  });
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  return sweep;
}

}  // namespace wcdp
