#include "solvers/finite/information/relaxation.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "models/common/testing.h"
#include "models/common/vector_targets.h"
#include "models/finite/hard_problems.h"
#include "solvers/finite/information/inner/by_scenario/sweep_solver.h"
#include "solvers/finite/information/penalty/coupling.h"
#include "solvers/finite/information/penalty/trained_penalty.h"
#include "tests/support/brute_force.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/rule_of.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

using Joint = BruteForce::Joint;

// A trained penalty whose parameters are random, since all that is tested here
// must hold for any.
struct InnerFixture {
  InnerFixture(const Problem& problem, int choice, double cells = 400)
      : brute(problem),
        instance(Must(Model::Create(problem)), RandomStream(1)),
        model(instance.model()),
        options(OptionsOf("effort: 0.02 tail_weight: 0.3")),
        simulation(Must(instance.Simulator(options))),
        fitted(*Must(instance.Fit(options))),
        layout(model),
        grid(RoundedGrid::Create(layout, cells,
                                 RoundedGrid::Rounding::kOutward)),
        tracer(layout, simulation.transitions, fitted.value, *fitted.policy,
               grid ? &*grid : nullptr),
        penalty(layout, fitted.value, tracer,
                std::make_shared<Coupling>(
                    MakeCoupling(model, simulation.control, fitted.value,
                                 choice % kCouplingChoices))),
        plan{{30, 0.1, 1e-3}, grid ? &*grid : nullptr, {100, 0.1, 1e-3}},
        rule(HorizonRule::ForPolicy(model, options.evaluation().horizon)),
        batch(layout) {
    penalty.parameters() = penalty.StepSizes();
    for (int i = 0; i < penalty.parameters().size(); ++i)
      penalty.parameters()[i] *= 0.05 * RandomStream(choice).Normal(i);
  }

  std::vector<ReferencePath> Paths(int first, int count) const {
    std::vector<ReferencePath> paths(count);
    for (int i = 0; i < count; ++i)
      paths[i] = *Must(tracer.Trace(Scenarios().Draw(rule, first + i)));
    return paths;
  }

  Simulation Scenarios() const {
    Simulation scenarios = simulation;
    scenarios.stream = RandomStream(7);
    return scenarios;
  }
  SweepSolver Solver() const { return {fitted.value.lagrangian.prices, plan}; }

  // In reward scales.
  std::vector<double> Gaps(int first, int count) const {
    const SweepSolver solver = Solver();
    std::vector<double> gaps = Must(
        Relaxation(Scenarios(), rule, penalty, solver).Values(first, count));
    for (double& gap : gaps) gap /= model.reward_scale();
    return gaps;
  }

  void Pose(const std::vector<ReferencePath>& paths) {
    int periods = 0;
    for (const ReferencePath& path : paths)
      periods = std::max(periods, path.periods());
    std::vector<Node> path;
    path.reserve(periods);
    for (int t = 0; t < periods; ++t) path.emplace_back(t);
    batch.Reset(path);
    for (int lane = 0; lane < paths.size(); ++lane)
      penalty.PoseLane(paths[lane], lane, &batch);
  }

  int Action(int period, int copy, int state, int listed) const {
    return *model.copy(copy).FindAction(Node(period), state, listed);
  }

  // A lane's inner problem, on the joint states.
  double Optimum(int lane) const {
    std::map<Joint, double> later;
    for (int t = static_cast<int>(batch.posed[lane].size()) - 1; t >= 0; --t) {
      std::map<Joint, double> values;
      for (const Joint& states : brute.states()) {
        double best = -HUGE_VAL;
        for (const Joint& listed : brute.Actions(t, states)) {
          double gain = 0;
          Joint next = states;
          for (int c = 0; c < states.size(); ++c) {
            const int a =
                layout.first_action(c) + Action(t, c, states[c], listed[c]);
            gain += batch.gain[t][a][lane];
            next[c] = batch.next[t][a][lane];
          }
          best = std::max(best, gain + batch.posed[lane][t] * later[next]);
        }
        values[states] = best;
      }
      later = std::move(values);
    }
    return later[brute.start()];
  }

  const BruteForce brute;
  FiniteInstance instance;
  const Model& model;
  const FiniteOptions options;
  const GuidedSimulation simulation;
  const FiniteInstance::Fitted& fitted;
  const LaneLayout layout;
  const std::optional<RoundedGrid> grid;
  const PathTracer tracer;
  TrainedPenalty penalty;
  SweepPlan plan;
  const HorizonRule rule;
  InnerBatch batch;
};

Problem LumpyProblem(const std::string& family, int projects) {
  Problem problem =
      Must(MakeHardProblem(Parse<HardProblem>(absl::StrCat(
                               "family: ", family, " projects: ", projects)),
                           RandomStream(1)));
  problem.set_discount(0.8);
  return problem;
}

std::vector<Problem> SurelyFeasibleProblems() {
  std::vector<Problem> problems = {SmallBandit(1, 3, 3, 0.8),
                                   LumpyProblem("QUEUES", 2),
                                   LumpyProblem("GRANTS", 2)};
  for (int seed = 0; seed < 24; ++seed) {
    const Problem problem = SmallProblem(seed, /*finite=*/seed % 2 == 1);
    const Model model = Must(Model::Create(problem));
    if (Must(Knapsack(model).IsSurelyAlwaysFeasible()))
      problems.push_back(problem);
  }
  EXPECT_GE(problems.size(), 15);
  return problems;
}

TEST(TrainedRelaxation, TheGapIsAtLeastTheInnerOptimumAndKnapsacksTightenIt) {
  double priced_slack = 0, slack = 0;
  int choice = 0;
  for (const Problem& problem : SurelyFeasibleProblems()) {
    SCOPED_TRACE(++choice);
    InnerFixture inner(problem, choice);
    const std::vector<ReferencePath> paths = inner.Paths(0, 4);
    const std::vector<double> gaps = inner.Gaps(0, 4);
    inner.plan.grid = nullptr;
    const std::vector<double> priced = inner.Gaps(0, 4);
    inner.Pose(paths);
    for (int lane = 0; lane < paths.size(); ++lane) {
      const double optimum = inner.Optimum(lane);
      EXPECT_GE(optimum, 0);
      EXPECT_GE(gaps[lane], optimum - 1e-12);
      EXPECT_GE(priced[lane], gaps[lane]);
      slack += gaps[lane] - optimum;
      priced_slack += priced[lane] - optimum;
    }
  }
  EXPECT_LT(slack, priced_slack / 2);
}

// With the test above, this is all that the bound's validity rests on. It is
// far sharper than a test of the bound itself, whose slack could hide a bias.
TEST(TrainedRelaxation, AnotherPolicyGainsOnAverageWhatItIsWorth) {
  int choice = 0;
  for (const Problem& problem : SurelyFeasibleProblems()) {
    SCOPED_TRACE(++choice);
    InnerFixture inner(problem, choice);
    const Model& model = inner.model;
    // It takes the last feasible action, and so mostly leaves the reference.
    std::map<std::pair<int, Joint>, Joint> contrary;
    for (int t = 0; t < model.num_stages(); ++t) {
      for (const Joint& states : inner.brute.states())
        contrary[{t, states}] = inner.brute.Actions(t, states).back();
    }
    const auto rule = [&](int period, const Joint& states) {
      return contrary.at({std::min(period, model.num_stages() - 1), states});
    };
    std::vector<double> leads, charges;
    for (int i = 0; i < 4000; ++i) {
      const std::vector<ReferencePath> path = inner.Paths(i, 1);
      inner.Pose(path);
      Joint states = inner.brute.start();
      double weight = model.reward_scale(), gain = 0, residual = 0;
      for (int t = 0; t < path[0].periods(); weight *= path[0].decay[t++]) {
        const Joint listed = rule(t, states);
        for (int c = 0; c < states.size(); ++c) {
          const int a = inner.Action(t, c, states[c], listed[c]);
          const int place = inner.layout.first_action(c) + a;
          const auto residuals = inner.fitted.value.lagrangian.residuals.Row(
              model.project_of(c), Node(t));
          gain += weight * inner.batch.gain[t][place][0];
          residual += weight *
                      (residuals[a] -
                       residuals[path[0].visits[t * states.size() + c].action]);
          states[c] = inner.batch.next[t][place][0];
        }
      }
      leads.push_back(residual);
      charges.push_back(gain - residual);
    }
    const SampleMean charge(charges);
    EXPECT_NEAR(charge.value(), 0, 4 * charge.standard_error() + 1e-5);
    const SampleMean lead(leads);
    EXPECT_NEAR(
        lead.value(),
        inner.brute.PolicyValue(rule) -
            inner.brute.PolicyValue(RuleOf(model, *inner.fitted.policy)),
        4 * lead.standard_error() + 1e-5);
  }
}

TEST(TrainedRelaxation, TheGradientIsTheSlopeOfTheFlowsGains) {
  InnerFixture inner(LumpyProblem("INVENTORY", 3), 0);
  const std::vector<ReferencePath> path = inner.Paths(0, 1);
  inner.Pose(path);
  ASSERT_TRUE(inner.Solver().Sweep(&inner.batch).ok());
  PeriodRows<Lanes> flows;
  FindFlows(1e-3, &inner.batch, &flows);
  TrainedPenalty::Parameters gradient(inner.penalty.parameters().size());
  inner.penalty.AddGradient(path[0], inner.batch, flows, 0, &gradient);
  const auto earned = [&] {
    inner.Pose(path);
    double sum = 0, weight = 1;
    for (int t = 0; t < path[0].periods(); weight *= path[0].decay[t++]) {
      double flow = 0;
      for (int a = 0; a < inner.layout.actions(); ++a) {
        flow += flows[t][a][0];
        if (flows[t][a][0] > 0)
          sum += 1.0 * flows[t][a][0] * inner.batch.gain[t][a][0];
      }
      EXPECT_NEAR(flow, weight * inner.layout.copies(), 1e-4);
    }
    return sum;
  };
  const double before = earned();
  const TrainedPenalty::Parameters step_sizes = inner.penalty.StepSizes();
  double expected = 0;
  for (int i = 0; i < step_sizes.size(); ++i) {
    const double move = 0.01 * step_sizes[i] * RandomStream(3).Normal(i);
    inner.penalty.parameters()[i] += move;
    expected += move * gradient[i];
  }
  EXPECT_GT(std::abs(expected), 1e-3);
  EXPECT_NEAR(earned() - before, expected, 1e-5);
}

TEST(TrainedRelaxation, NeitherTheInstructionSetNorAPathsCompanyChangesABit) {
  for (const char* family : {"MAINTENANCE", "GRANTS"}) {
    const InnerFixture inner(LumpyProblem(family, 3), 1, /*cells=*/60);
    std::vector<double> alone;
    alone.reserve(11);
    for (int i = 0; i < 11; ++i) alone.push_back(inner.Gaps(i, 1)[0]);
    ForEachVectorTarget([&](const char* target) {
      EXPECT_EQ(inner.Gaps(0, alone.size()), alone) << target;
    });
  }
}

}  // namespace

}  // namespace wcdp
