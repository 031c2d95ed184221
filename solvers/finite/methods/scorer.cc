#include "solvers/finite/methods/scorer.h"

#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/core/batch_policy.h"
#include "solvers/finite/simulation/evaluate.h"
#include "solvers/finite/simulation/long_run/long_paths.h"

namespace wcdp {
namespace {

// Written out, since a change of a default must not move a stored value.
FiniteOptions ScoringOptions() {
  Settings settings;
  settings.set_coupling(Settings::COMMON);
  settings.set_tail_weight(0.01);
  settings.set_exact_control(false);
  return FiniteOptions::From(settings);
}

}  // namespace

Scorer::Scorer(Model model, bool keep_misfits, const RandomStream& stream,
               const Sample& sample)
    : instance_(std::move(model), stream, {.misfits = keep_misfits}),
      options_(ScoringOptions()),
      sample_(sample) {}

absl::StatusOr<std::unique_ptr<Scorer>> Scorer::Create(
    Model model, bool keep_misfits, const RandomStream& stream,
    const Sample& sample, std::vector<double> multipliers) {
  std::unique_ptr<Scorer> scorer(
      new Scorer(std::move(model), keep_misfits, stream, sample));
  if (scorer->instance_.model().reward_floor())
    return BadInput(
        "a suite's problem must have no prohibitive action, since our policies "
        "never meet one and an entrant could");
  if (multipliers.empty()) {
    WCDP_ASSIGN_OR_RETURN(multipliers, scorer->BestMultipliers());
  }
  scorer->options_.lagrangian.multipliers = std::move(multipliers);
  return scorer;
}

absl::StatusOr<std::vector<double>> Scorer::BestMultipliers() {
  std::shared_ptr<const Lagrangian> best;
  if (instance_.average()) {
    WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                          instance_.RelaxAverage(options_));
    best = relaxed->lagrangian;
  } else {
    WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                          instance_.Relax(options_.lagrangian));
    best = relaxed->lagrangian;
  }
  const Model& model = instance_.model();
  std::vector<double> listed;
  for (const Node node :
       model.Nodes(model.horizon().value_or(1) * model.num_signals()))
    listed.insert(listed.end(), best->multipliers[node].begin(),
                  best->multipliers[node].end());
  return listed;
}

absl::StatusOr<std::vector<double>> Scorer::Rewards(const Policy& policy) {
  if (instance_.average()) {
    WCDP_ASSIGN_OR_RETURN(AverageSimulation simulation,
                          instance_.AverageSimulator(options_));
    simulation.draws = AverageSimulation::Draws::kByCopy;
    WCDP_ASSIGN_OR_RETURN(
        LongPaths paths,
        FollowLongPaths(simulation, policy, simulation.relaxed.shaped,
                        sample_.span, 0, sample_.paths));
    return std::move(paths.means);
  }
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance_.Simulator(options_));
  std::vector<double> rewards;
  WCDP_RETURN_IF_ERROR(
      PolicySampler(simulation, policy, options_.evaluation().horizon)
          .Extend(sample_.scenarios, &rewards));
  return rewards;
}

absl::StatusOr<std::vector<double>> Scorer::Score(const Policy& policy) {
  WCDP_ASSIGN_OR_RETURN(std::vector<double> values, Rewards(policy));
  if (instance_.model().in_costs()) {
    for (double& value : values) value = -value;
  }
  return values;
}

absl::StatusOr<std::vector<double>> Scorer::Score(RowPolicy& policy) {
  absl::StatusOr<std::vector<double>> values;
  WithThreads(1,
              [&] { values = Score(BatchPolicy(instance_.model(), policy)); });
  return values;
}

}  // namespace wcdp
