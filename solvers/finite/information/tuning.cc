#include "solvers/finite/information/tuning.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "models/common/magnitudes.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/information/inner/by_graph/cell_knapsack.h"
#include "solvers/finite/information/relaxation.h"
#include "solvers/finite/information/training.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

using Parameters = PenaltyTerms::Parameters;
using Rounding = RoundedGrid::Rounding;

// A regression overrates what it has seen little of.
constexpr PenaltyTerms::Strengths kFirstStrengths = {
    .offsets = 1, .slopes = 0.85, .prices = 0.55, .lumps = 0.25};
constexpr PenaltyTerms::Strengths kWeakStrengths = {
    .offsets = 1, .slopes = 0.5, .prices = 0.3};

// Shares of the work target: for one comparison, for a brief training and for a
// full one.
constexpr double kComparisonShare = 0.03;
constexpr double kBriefShare = 0.2;
constexpr double kTrainingShare = 1;
// The latter is at an effort of 1.
constexpr double kBriefSteps = 30;
constexpr double kTrainingSteps = 250;
// The share of the bound that the projects' own parameters must take off.
constexpr double kOwnGain = 0.005;
// Fewer are of no use.
constexpr double kFewestSteps = 10;
// The periods of all paths: in a comparison, and in a step of training for each
// table of loads.
constexpr double kComparedPeriods = 2000;
constexpr double kStepPeriods = 350;

// A coarse grid has at most so many cells, and so many for all copies together.
constexpr double kCoarseCells = 250;
constexpr double kCoarseCopyCells = 1e4;
// A fine one is the largest that leaves room for so many scenarios.
constexpr double kWantedScenarios = 32;
constexpr double kFineCells = 8000;
constexpr double kFineCopyCells = 4e6;
// Knapsacks on any but the coarse grid must take this share off the bound.
constexpr double kKnapsacksGain = 0.05;

// In pilots and in training.
SweepPlan QuickPlan(const RoundedGrid* grid) {
  return {.price_rounds = grid == nullptr ? 2 : 1,
          .knapsack_rounds = 2,
          .grid = grid,
          .sweeps = 5,
          .last_share = 0.2};
}

SweepPlan FinalPlan(const Model& model, const RoundedGrid* grid,
                    double effort) {
  // With certain moves there is nothing to train, and only the search counts.
  const double length = std::max(std::sqrt(std::sqrt(effort)), 0.6) *
                        (model.IsDeterministic() ? 3 : 1);
  const int rounds = static_cast<int>(std::round(5 * length));
  return {.price_rounds = grid == nullptr ? rounds : rounds / 2,
          .knapsack_rounds = rounds,
          .grid = grid,
          .sweeps = static_cast<int>(std::round(8 * length)),
          .last_share = 0.015 / (length * length)};
}

// Long enough to carry nine tenths of the weight.
HorizonRule ShortRule(const Model& model) {
  constexpr double kLongest = 200;
  const int periods = model.horizon().value_or(static_cast<int>(
      std::min(std::ceil(2.25 * model.EffectivePeriods()), kLongest)));
  return {.discounted = 1.0 * periods, .truncation = periods - 1};
}

// Each kind of coupling, with the states in order of their first load or of
// their Lagrangian index. None is best on every problem.
constexpr int kCouplings = 4;

std::shared_ptr<const Coupling> MakeCoupling(const Simulation& simulation,
                                             const LearntDemand& learnt,
                                             int choice) {
  const Model& model = simulation.model;
  const auto by_load = [&](int n, int row) {
    // A single stage serves all periods.
    const int period = model.LastPeriod(model.projects()[n].num_rows()) == 0
                           ? model.horizon().value_or(0) / 2
                           : model.signal().AtRow(row).period() + 1;
    return RankByFirstLoad((*learnt.value->in(period).loads)[n]);
  };
  return std::make_shared<const Coupling>(
      model, learnt.rows,
      choice % 2 == 0 ? Coupling::Kind::kQuantile : Coupling::Kind::kSameState,
      [&](int n, int row) {
        return choice < 2 ? by_load(n, row)
                          : RankNextStates(model, simulation.control, n, row);
      });
}

// Of all parameters but the common ones.
Parameters ScaleOwn(Parameters parameters, double factor) {
  for (size_t i = PenaltyTerms::kCommon; i < parameters.size(); ++i)
    parameters[i] *= factor;
  return parameters;
}

class Tuner {
 public:
  Tuner(const Simulation& simulation, const LearntDemand& learnt,
        const TuningOptions& options, TunedRelaxation* tuned)
      : model_(simulation.model),
        pilot_(simulation.Pilot()),
        learnt_(learnt),
        options_(options),
        rule_(ShortRule(model_)),
        tuned_(*tuned),
        penalty_(*tuned->penalty) {}

  absl::Status Run(const MarkovPolicy& reference) {
    WCDP_RETURN_IF_ERROR(SizePilots());
    // Even the fewest pilots would then take many times the target.
    if (path_work_ > options_.work_target / 2) return absl::OkStatus();
    const bool random = !model_.IsDeterministic();
    if (random) WCDP_RETURN_IF_ERROR(ChooseCoupling());
    WCDP_RETURN_IF_ERROR(ChooseKnapsacks());
    if (!random) return absl::OkStatus();
    WCDP_RETURN_IF_ERROR(ChooseParameters());
    return ChooseControl(reference);
  }

 private:
  absl::StatusOr<std::vector<double>> Gaps(const SweepPlan& plan,
                                           int scenarios) const {
    const GraphSolver solver(tuned_.layout, plan);
    std::vector<double> gaps;
    WCDP_RETURN_IF_ERROR(RelaxationSampler(pilot_, rule_, penalty_, solver)
                             .Extend(scenarios, &gaps));
    return gaps;
  }
  absl::StatusOr<double> Bound(const SweepPlan& plan, int scenarios) const {
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> gaps,
                          Gaps(plan, scenarios));
    return Mean(gaps);
  }

  // An even number, which keeps two cores busy.
  int Affordable(double path_work) const {
    const double paths =
        std::min(kComparisonShare * options_.work_target / path_work,
                 kComparedPeriods / rule_.discounted);
    return 2 * static_cast<int>(std::max(paths / 2, 1.0));
  }

  absl::Status SizePilots() {
    const std::optional<RoundedGrid>& coarse = tuned_.coarse_grid;
    quick_ = QuickPlan(
        coarse && coarse->exact() && !PricesSuffice(pilot_.knapsack) ? &*coarse
                                                                     : nullptr);
    return MeasurePaths();
  }

  absl::Status MeasurePaths() {
    const Limits limits;
    WCDP_RETURN_IF_ERROR(Bound(quick_, 2).status());
    path_work_ = limits.work() / 2;
    return absl::OkStatus();
  }

  absl::Status ChooseCoupling() {
    std::shared_ptr<const Coupling> best;
    double tightest = HUGE_VAL;
    // The order matters less than the kind.
    const int choices =
        path_work_ > kComparisonShare * options_.work_target ? 2 : kCouplings;
    for (int choice = 0; choice < choices; ++choice) {
      const std::shared_ptr<const Coupling> coupling =
          MakeCoupling(pilot_, learnt_, choice);
      penalty_.set_coupling(coupling);
      WCDP_ASSIGN_OR_RETURN(const double bound,
                            Bound(quick_, Affordable(path_work_)));
      if (best != nullptr && !(bound < tightest)) continue;
      tightest = bound;
      best = coupling;
    }
    penalty_.set_coupling(best);
    return absl::OkStatus();
  }

  absl::Status ChooseKnapsacks() {
    if (PricesSuffice(pilot_.knapsack)) return absl::OkStatus();
    const ClassLayout& layout = tuned_.layout;
    SweepPlan kept = FinalPlan(model_, nullptr, options_.effort);
    const double sweeps = kept.knapsack_rounds * kept.sweeps;
    const double each =
        options_.work_target /
        (kWantedScenarios * options_.rule.TypicalPeriods(model_) * sweeps);
    const double base = CellKnapsack::Work(layout, 0);
    const double cells =
        std::min({(each - base) / (CellKnapsack::Work(layout, 1) - base),
                  kFineCells * std::sqrt(std::max(options_.effort, 1.0)),
                  kFineCopyCells / layout.copies()});
    // One that is cheap beside the rest of the work is always affordable.
    const bool coarse_is_exact = quick_.grid != nullptr;
    tuned_.fine_grid = coarse_is_exact ? tuned_.coarse_grid
                                       : RoundedGrid::Create(
                                             layout, cells, Rounding::kOutward);
    if (!tuned_.fine_grid) return absl::OkStatus();
    kept = FinalPlan(model_, &*tuned_.fine_grid, options_.effort);
    const int scenarios = Affordable(
        path_work_ +
        sweeps * rule_.discounted *
            CellKnapsack::Work(layout, tuned_.fine_grid->cells().size()));
    WCDP_ASSIGN_OR_RETURN(const double priced, Bound(tuned_.plan, scenarios));
    WCDP_ASSIGN_OR_RETURN(const double bound, Bound(kept, scenarios));
    const bool keeps =
        bound < (coarse_is_exact ? 1 : 1 - kKnapsacksGain) * priced;
    if (keeps) tuned_.plan = kept;
    // Training needs only the knapsacks' shape.
    quick_ =
        QuickPlan(keeps && tuned_.coarse_grid ? &*tuned_.coarse_grid : nullptr);
    return (quick_.grid != nullptr) == coarse_is_exact ? absl::OkStatus()
                                                       : MeasurePaths();
  }

  // Where work is short, steps and their paths give way alike.
  TrainingOptions PlanTraining(double steps, double work) const {
    const std::vector<DemandValue::Period>& periods = learnt_.value->periods;
    int tables = 1;
    for (int t = 1; t < periods.size(); ++t)
      tables += periods[t].loads != periods[t - 1].loads ? 1 : 0;
    const double paths = work / path_work_;
    const double wanted = kStepPeriods * tables / rule_.discounted;
    const double shortage = std::min(1.0, paths / (steps * wanted));
    const double pairs =
        std::min(wanted * std::sqrt(shortage), paths / kFewestSteps) / 2;
    const int each = 2 * static_cast<int>(std::max(pairs, 1.0));
    return {static_cast<int>(std::min(steps, paths / each)), each, rule_};
  }

  // Leaves the penalty with the best of these parameters. Returns their bounds.
  absl::StatusOr<std::vector<double>> KeepBest(
      const std::vector<Parameters>& rivals) {
    std::vector<double> bounds;
    for (const Parameters& rival : rivals) {
      penalty_.terms().set_parameters(rival);
      WCDP_ASSIGN_OR_RETURN(bounds.emplace_back(),
                            Bound(quick_, Affordable(path_work_)));
    }
    penalty_.terms().set_parameters(
        rivals[std::ranges::min_element(bounds) - bounds.begin()]);
    return bounds;
  }

  // The common parameters see every copy, and soon settle. The others need far
  // more paths, so a short training shows whether a long one could pay.
  absl::Status ChooseParameters() {
    const PenaltyTerms& terms = penalty_.terms();
    const auto train = [&](const char* name, const TrainingOptions& training) {
      return Train(pilot_.Pilot(name), GraphSolver(tuned_.layout, quick_),
                   training, &penalty_);
    };
    const double target = options_.work_target;
    const TrainingOptions brief =
        PlanTraining(kBriefSteps, kBriefShare * target);
    if (brief.steps < kFewestSteps)
      return KeepBest({terms.parameters(), terms.Only(kWeakStrengths),
                       terms.Only({})})
          .status();
    WCDP_RETURN_IF_ERROR(train("brief", brief));
    WCDP_ASSIGN_OR_RETURN(
        const std::vector<double> bounds,
        KeepBest({ScaleOwn(terms.parameters(), 0.5),
                  ScaleOwn(terms.parameters(), 0), terms.Only({})}));
    const TrainingOptions full = PlanTraining(
        kTrainingSteps * std::min(options_.effort, std::sqrt(options_.effort)),
        kTrainingShare * target);
    if (!(bounds[0] < (1 - kOwnGain) * std::min(bounds[1], bounds[2])) ||
        full.steps < 2 * brief.steps)
      return absl::OkStatus();
    const Parameters before = terms.parameters();
    WCDP_RETURN_IF_ERROR(train("full", full));
    return KeepBest({before, terms.parameters(),
                     ScaleOwn(terms.parameters(), 0.5),
                     ScaleOwn(terms.parameters(), 0)})
        .status();
  }

  // It doubles the reference's sample, so it must halve the variance.
  absl::Status ChooseControl(const MarkovPolicy& reference) {
    constexpr int kFewestPilots = 6;
    constexpr double kUsualSlope = 0.7;
    const int pilots = Affordable(path_work_);
    if (pilots < kFewestPilots) return absl::OkStatus();
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> gaps, Gaps(quick_, pilots));
    std::vector<double> left;
    WCDP_RETURN_IF_ERROR(
        ReferenceRegret(pilot_, reference, rule_).Extend(pilots, &left));
    for (int i = 0; i < pilots; ++i) left[i] = gaps[i] - kUsualSlope * left[i];
    tuned_.follows_regret = Variance(left) < Variance(gaps) / 2;
    return absl::OkStatus();
  }

  const Model& model_;
  const Simulation pilot_;
  const LearntDemand& learnt_;
  const TuningOptions& options_;
  const HorizonRule rule_;
  TunedRelaxation& tuned_;
  TrainedPenalty& penalty_;
  SweepPlan quick_;
  // Of one pilot, under that plan.
  double path_work_ = 0;
};

}  // namespace

bool PricesSuffice(const Knapsack& knapsack) {
  if (!knapsack.rankable()) return false;
  const Constraint& constraint = knapsack.model().constraints()[0];
  return std::ranges::all_of(constraint.budgets, [&](double budget) {
    const double copies = Snap(budget / constraint.largest);
    return copies == std::floor(copies);
  });
}

std::vector<int> RankByFirstLoad(const std::vector<Loads>& loads) {
  std::vector<int> order(loads.size()), ranks(loads.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](int x) { return loads[x][kLoads - 1]; });
  for (int i = 0; i < order.size(); ++i) ranks[order[i]] = i;
  return ranks;
}

Sampler ReferenceRegret(const Simulation& simulation,
                        const MarkovPolicy& reference,
                        const HorizonRule& rule) {
  return [simulation, &reference, rule](int number) -> absl::StatusOr<double> {
    WCDP_ASSIGN_OR_RETURN(
        const double residuals,
        Simulate(simulation.model, reference, simulation.control,
                 simulation.Draw(rule, number)));
    return -residuals;
  };
}

absl::StatusOr<std::shared_ptr<const TunedRelaxation>> TuneRelaxation(
    const Simulation& simulation, const LearntDemand& learnt,
    const MarkovPolicy& reference, const TuningOptions& options) {
  const Model& model = simulation.model;
  const auto tuned = std::make_shared<TunedRelaxation>(model);
  if (!options.rough && !model.IsDeterministic())
    tuned->coarse_grid = RoundedGrid::Create(
        tuned->layout,
        std::min(kCoarseCells, kCoarseCopyCells / model.num_copies()),
        Rounding::kNearest);
  TrainedPenalty& penalty = tuned->penalty.emplace(
      TrainedPenalty::Parts{
          tuned->layout, simulation.knapsack, learnt.lagrangian.residuals,
          learnt.rows, *learnt.value, reference,
          tuned->coarse_grid ? &*tuned->coarse_grid : nullptr},
      MakeCoupling(simulation, learnt, 0));
  penalty.terms().set_parameters(penalty.terms().Only(kFirstStrengths));
  tuned->plan = options.rough ? QuickPlan(nullptr)
                              : FinalPlan(model, nullptr, options.effort);
  if (!options.rough)
    WCDP_RETURN_IF_ERROR(
        Tuner(simulation, learnt, options, tuned.get()).Run(reference));
  return tuned;
}

}  // namespace wcdp
