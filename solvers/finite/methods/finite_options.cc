#include "solvers/finite/methods/finite_options.h"

#include "solvers/common/read_settings.h"

namespace wcdp {
namespace {

Weights WeightsOf(const Settings& settings) {
  return settings.weights() == Settings::UNIFORM ? Weights::kUniform
                                                 : Weights::kInitialState;
}

LagrangianOptions ReadLagrangianOptions(const Settings& settings) {
  using enum MultiplierSolver;
  const Settings::LagrangianSolver solver = settings.lagrangian_solver();
  return {.weights = WeightsOf(settings),
          .multipliers = {settings.multipliers().begin(),
                          settings.multipliers().end()},
          .varying_periods = settings.varying_periods(),
          .solver = solver == Settings::ONE_LP          ? kOneLp
                    : solver == Settings::DECOMPOSITION ? kDecomposition
                                                        : kBySize};
}

RelaxationOptions ReadRelaxationOptions(const Settings& settings) {
  using enum InnerOptions::Algorithm;
  const bool by_lp = settings.inner_solver() == Settings::INNER_LP;
  const HorizonOptions horizon{
      .tail_weight = settings.tail_weight(),
      .discounted_bound = settings.inner_horizon() == Settings::DISCOUNTED,
      .truncation = IfGiven(settings.has_truncation(), settings.truncation())};
  return {.evaluation = {ReadSampleOptions(settings), horizon,
                         settings.exact_control(), settings.work_limit()},
          .penalty = ReadPenaltyOptions(settings),
          .inner = {.algorithm = by_lp ? kLp : kSubgradient,
                    .iterations = settings.iterations(),
                    .patience = settings.patience()},
          .fit_patience = settings.penalty() == Settings::FITTED &&
                          !settings.has_patience() && !by_lp};
}

}  // namespace

FiniteOptions FiniteOptions::From(const Settings& settings) {
  return {
      .lagrangian = ReadLagrangianOptions(settings),
      .alp = {.weights = WeightsOf(settings),
              .error_below = IfGiven(settings.has_bellman_error_below(),
                                     settings.bellman_error_below()),
              .error_above = IfGiven(settings.has_bellman_error_above(),
                                     settings.bellman_error_above())},
      .relaxation = ReadRelaxationOptions(settings),
      .draws = settings.coupling() == Settings::SORTED   ? Draws::kSorted
               : settings.coupling() == Settings::COMMON ? Draws::kCommon
                                                         : Draws::kIndependent,
      .effort = Effort(settings),
      .chooses_base =
          settings.effort() > 0 && settings.penalty() == Settings::FITTED &&
          !settings.has_strength() && settings.varying_periods() == 0 &&
          settings.multipliers().empty(),
      .kept_constraints = {settings.kept_constraints().begin(),
                           settings.kept_constraints().end()},
      .window = IfGiven(settings.has_window(), settings.window()),
      .terminal_value = !settings.drop_terminal_value(),
      .random_rounding = settings.random_rounding(),
      .flip_order =
          settings.flip_order() == Settings::BY_NUMBER   ? FlipOrder::kByNumber
          : settings.flip_order() == Settings::AT_RANDOM ? FlipOrder::kAtRandom
                                                         : FlipOrder::kByRule,
      .periods = IfGiven(settings.has_periods(), settings.periods()),
      .burn_in = IfGiven(settings.has_burn_in(), settings.burn_in())};
}

Settings TightSettings() {
  Settings settings;
  settings.set_scenarios(200);
  settings.set_policy_scenarios(2000);
  settings.set_policy_control(true);
  settings.set_exact_control(true);
  settings.set_penalty(Settings::FITTED);
  settings.set_inner_horizon(Settings::DISCOUNTED);
  settings.set_coupling(Settings::SORTED);
  settings.set_iterations(5000);
  // With the methods' shares, this comes to under a minute on two cores.
  settings.set_work_target(3e10);
  settings.set_effort(1);
  return settings;
}

}  // namespace wcdp
