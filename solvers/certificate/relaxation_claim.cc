#include "solvers/certificate/relaxation_claim.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/certificate/claim_tables.h"
#include "solvers/certificate/guided_graph.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/information/inner/by_graph/graph_solver.h"
#include "solvers/finite/information/tuning.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"

namespace wcdp {
namespace {

// These limit the checker's time too, and the file's size.
constexpr double kMostGridCells = 4000;
constexpr double kMostCellsOnAPath = 1e7;
constexpr double kMostAdvice = 4e6;
constexpr double kMostEdgesOnAPath = 1e7;
constexpr int kFewestCheckedScenarios = 32;
constexpr int kMostPilots = 16;

// What is tried on pilots.
struct Recipe {
  // Whether states are ranked by their first load, or their Lagrangian index.
  bool by_load = false;
  // Of the demand value's slopes; with 0, H is the whole penalty.
  double strength = 0;
  const RoundedGrid* grid = nullptr;
};

class ClaimMaker {
 public:
  // `demand` may be null.
  ClaimMaker(const FiniteInstance::Relaxed& relaxed, const ClassLayout& layout,
             const DemandValue* demand, const MarkovPolicy& reference,
             int periods, uint64_t seed)
      : relaxed_(relaxed),
        layout_(layout),
        model_(layout.model()),
        demand_(demand),
        reference_(reference),
        periods_(periods),
        seed_(seed) {}

  Certificate::Claim Write(const Recipe& recipe) const {
    Certificate::Claim claim;
    claim.set_method("information_certified");
    WriteValues(model_, relaxed_.lagrangian->value,
                relaxed_.penalty.multipliers, &claim);
    WriteUsages(layout_, recipe.grid, &claim);
    Certificate::Penalty& penalty = *claim.mutable_penalty();
    penalty.set_periods(periods_);
    penalty.set_seed(static_cast<uint32_t>(seed_ ^ seed_ >> 32));
    for (const Node node : model_.Nodes(model_.num_stages())) {
      auto& row = *penalty.add_ranks()->mutable_values();
      for (int n = 0; n < model_.num_projects(); ++n) {
        for (const int rank : Ranks(recipe, n, node)) row.Add(rank);
      }
    }
    if (recipe.strength > 0) WriteDemand(recipe.strength, &penalty);
    return claim;
  }

  // The bound on each of the first scenarios of this key. Adds their advice.
  absl::StatusOr<std::vector<double>> Sample(const Recipe& recipe, uint64_t key,
                                             int count,
                                             Certificate::Claim* claim) const {
    const GraphSolver solver(layout_,
                             {.price_rounds = recipe.grid == nullptr ? 5 : 2,
                              .knapsack_rounds = 5,
                              .grid = recipe.grid,
                              .sweeps = 8,
                              .last_share = 0.015});
    std::vector<double> bounds(count);
    std::vector<Certificate::Scenario> advice(count);
    WCDP_RETURN_IF_ERROR(TryParallelFor(count, [&](int i) -> absl::Status {
      GuidedGraph graph({layout_, relaxed_.penalty, reference_, *claim}, key,
                        i);
      WCDP_ASSIGN_OR_RETURN(const double gain, solver.Solve(graph));
      bounds[i] = relaxed_.penalty.start_value + relaxed_.penalty.rounding +
                  graph.reference_value() + gain;
      advice[i] = std::move(graph.advice());
      return absl::OkStatus();
    }));
    for (Certificate::Scenario& own : advice)
      *claim->add_scenarios() = std::move(own);
    return bounds;
  }

  // On scenarios that all recipes share, and no claim uses.
  absl::StatusOr<double> Pilot(const Recipe& recipe, int count) const {
    Certificate::Claim claim = Write(recipe);
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> bounds,
                          Sample(recipe, ~seed_, count, &claim));
    return Mean(bounds);
  }

 private:
  std::vector<int> Ranks(const Recipe& recipe, int project, Node node) const {
    if (!recipe.by_load)
      return RankNextStates(model_, relaxed_.penalty, project,
                            node.RowOf(model_.projects()[project].num_rows()));
    // A single row serves all periods.
    const int period = model_.LastPeriod(model_.num_stages()) == 0
                           ? model_.horizon().value_or(0) / 2
                           : node.period() + 1;
    return RankByFirstLoad((*demand_->in(period).loads)[project]);
  }

  void WriteDemand(double strength, Certificate::Penalty* penalty) const {
    const double scale = model_.reward_scale();
    const auto write = [](const LoadTables& tables, double factor,
                          Certificate::Floats* flat) {
      for (const std::vector<Loads>& project : tables) {
        for (const Loads& state : project) {
          for (const float entry : state)
            flat->add_values(static_cast<float>(factor * entry));
        }
      }
    };
    const DemandValue::Period* before = nullptr;
    for (int t = 0; t == 0 || t + 1 < demand_->periods.size(); ++t) {
      const DemandValue::Period& next = demand_->in(t + 1);
      if (before == nullptr || next.loads != before->loads ||
          next.slopes != before->slopes) {
        write(*next.loads, 1, penalty->add_loads());
        write(*next.slopes, strength * scale, penalty->add_slopes());
      }
      before = &next;
      penalty->add_table_of(penalty->loads_size() - 1);
      auto& offsets = *penalty->add_offsets()->mutable_values();
      for (const std::vector<double>& project : next.offsets) {
        for (const double offset : project) offsets.Add(offset * scale);
      }
      for (int signal = 0; signal < model_.num_signals(); ++signal) {
        Demand centre = Demand::Zero();
        for (const auto [node, chance] :
             model_.Successors(model_.signal().At(t, signal)))
          centre += chance * next.centres[node.signal()];
        penalty->add_centres()->mutable_values()->Add(centre.begin(),
                                                      centre.end());
      }
    }
    penalty->add_guide()->add_values(0x1p-20 * scale);
    Certificate::Numbers& steps = *penalty->add_guide();
    for (const Constraint& constraint : model_.constraints())
      steps.add_values(0.1 * scale / constraint.scale);
  }

  const FiniteInstance::Relaxed& relaxed_;
  const ClassLayout& layout_;
  const Model& model_;
  const DemandValue* const demand_;
  const MarkovPolicy& reference_;
  const int periods_;
  const uint64_t seed_;
};

// Keeps each change that tightens the bound on the pilots.
absl::StatusOr<Recipe> ChooseRecipe(const ClaimMaker& maker, bool has_demand,
                                    const RoundedGrid* grid, double work) {
  const Limits limits;
  Recipe best{.strength = has_demand ? 0.85 : 0};
  WCDP_RETURN_IF_ERROR(maker.Pilot(best, 2).status());
  const int pilots = 2 * static_cast<int>(std::clamp(work / 8 / limits.work(),
                                                     1.0, kMostPilots / 2.0));
  WCDP_ASSIGN_OR_RETURN(double tightest, maker.Pilot(best, pilots));
  const auto consider = [&](const Recipe& recipe) -> absl::Status {
    WCDP_ASSIGN_OR_RETURN(const double bound, maker.Pilot(recipe, pilots));
    if (bound < tightest) std::tie(tightest, best) = std::pair(bound, recipe);
    return absl::OkStatus();
  };
  if (has_demand) {
    WCDP_RETURN_IF_ERROR(consider({true, best.strength}));
    for (const double strength : {0.5, 0.0})
      WCDP_RETURN_IF_ERROR(consider({best.by_load, strength}));
  }
  if (grid != nullptr)
    WCDP_RETURN_IF_ERROR(consider({best.by_load, best.strength, grid}));
  return best;
}

}  // namespace

absl::StatusOr<Certificate::Claim> ClaimRelaxation(FiniteInstance& instance,
                                                   const FiniteOptions& options,
                                                   uint64_t seed) {
  const Model& model = instance.model();
  if (instance.average() || model.carries_over() ||
      model.num_constraints() == 0)
    return absl::FailedPreconditionError(
        "needs a total reward, and a budget that does not carry over");
  const EvaluationOptions& evaluation = options.evaluation();
  const double periods = std::max(
      1.0, HorizonRule::ForPolicy(model, evaluation.horizon).discounted);
  WCDP_RETURN_IF_ERROR(
      CheckSize(periods * CountActions(model, /*with_copies=*/true),
                kMostEdgesOnAPath, "actions on one scenario", "lagrangian"));
  WCDP_ASSIGN_OR_RETURN(
      const auto* relaxed,
      instance.Relax(options.lagrangian, options.work_limit()));
  // Without a demand value, H is the whole penalty.
  const auto learnt = instance.Learn(options);
  if (IsOverdue(learnt.status())) return learnt.status();
  const ClassLayout layout(model);
  const ClaimMaker maker(
      *relaxed, layout, learnt.ok() ? (*learnt)->demand.value.get() : nullptr,
      learnt.ok() ? *(*learnt)->chosen.policy : *relaxed->greedy,
      static_cast<int>(periods), seed);
  const double charges = periods * layout.classes();
  std::optional<RoundedGrid> grid;
  if (!PricesSuffice(instance.knapsack()) &&
      charges * kFewestCheckedScenarios <= kMostAdvice)
    grid = RoundedGrid::Create(
        layout, std::min(kMostGridCells, kMostCellsOnAPath / charges),
        RoundedGrid::Rounding::kOutward);

  const SampleOptions& sample = evaluation.sample;
  const double work =
      std::min(sample.work_target.value_or(HUGE_VAL) * options.effort,
               AffordableWork()) /
      2;
  WCDP_ASSIGN_OR_RETURN(
      const Recipe recipe,
      ChooseRecipe(maker, learnt.ok(), grid ? &*grid : nullptr, work / 2));
  int count = sample.Capped(sample.bound_scenarios);
  if (sample.work_target) {
    const Limits limits;
    WCDP_RETURN_IF_ERROR(maker.Pilot(recipe, 2).status());
    const double affordable =
        std::min(2 * work / limits.work(),
                 kMostAdvice / (recipe.grid != nullptr
                                    ? charges
                                    : periods * (3 + model.num_constraints())));
    count = static_cast<int>(std::min<double>(count, affordable));
  }
  count = std::max(count, kFewestCheckedScenarios);
  Certificate::Claim claim = maker.Write(recipe);
  WCDP_ASSIGN_OR_RETURN(std::vector<double> bounds,
                        maker.Sample(recipe, KeyOfDraws(claim), count, &claim));
  const SampleMean mean(std::move(bounds));
  claim.set_value(mean.value());
  claim.set_standard_error(mean.sampling_error());
  if (learnt.ok() && (*learnt)->demand.trial.rare_events)
    claim.set_note(
        "the sample may have missed a rare event, for which its error does not "
        "allow");
  return claim;
}

}  // namespace wcdp
