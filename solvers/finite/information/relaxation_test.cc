#include "solvers/finite/information/relaxation.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "models/common/testing.h"
#include "models/common/vector_targets.h"
#include "models/finite/hard_problems.h"
#include "solvers/finite/information/inner/by_graph/graph_solver.h"
#include "solvers/finite/information/penalty/trained_penalty.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"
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
        learnt(Must(instance.Learn(options))->demand),
        layout(model),
        grid(RoundedGrid::Create(layout, cells,
                                 RoundedGrid::Rounding::kOutward)),
        penalty({layout, instance.knapsack(), learnt.lagrangian.residuals,
                 learnt.rows, *learnt.value, *learnt.policy,
                 grid ? &*grid : nullptr},
                std::make_shared<Coupling>(
                    model, learnt.rows,
                    choice / 2 % 2 == 0 ? Coupling::Kind::kQuantile
                                        : Coupling::Kind::kSameState,
                    [&](int n, int row) {
                      return RankNextStates(model, simulation.control, n, row);
                    })),
        plan{4, 10, grid ? &*grid : nullptr, 10, 0.005},
        rule(HorizonRule::ForPolicy(model, options.evaluation().horizon)) {
    PenaltyTerms::Parameters parameters = penalty.terms().StepSizes();
    for (int i = 0; i < parameters.size(); ++i)
      parameters[i] = i < PenaltyTerms::kCommon
                          ? 1
                          : 10 * parameters[i] * RandomStream(choice).Normal(i);
    penalty.terms().set_parameters(parameters);
  }

  Scenario Draw(int number) const { return simulation.Draw(rule, number); }

  std::vector<Layer> Layers(const Scenario& scenario) const {
    const std::unique_ptr<InnerGraph> graph = Must(penalty.Pose(scenario));
    std::vector<Layer> layers;
    layers.reserve(scenario.periods());
    for (int t = 0; t < scenario.periods(); ++t)
      layers.push_back(Must(graph->Next()));
    return layers;
  }

  // In reward scales.
  std::vector<double> Gaps(int count) const {
    const GraphSolver solver(layout, plan);
    std::vector<double> gaps;
    EXPECT_TRUE(RelaxationSampler(simulation, rule, penalty, solver)
                    .Extend(count, &gaps)
                    .ok());
    for (double& gap : gaps) gap /= model.reward_scale();
    return gaps;
  }

  // The best feasible paths, by every combination of the copies' edges.
  double Optimum(const std::vector<Layer>& layers) const {
    Joint start(model.num_copies());
    std::iota(start.begin(), start.end(), 0);
    std::map<Joint, double> reach = {{start, 0}};
    double weight = 1;
    for (const Layer& layer : layers) {
      std::map<Joint, double> next;
      for (const auto& [vertices, so_far] : reach)
        Combine(layer, vertices, 0,
                std::vector<double>(model.num_constraints()), so_far, weight,
                &next);
      reach = std::move(next);
      weight *= layer.decay;
    }
    double best = -HUGE_VAL;
    for (const auto& [vertices, gain] : reach) best = std::max(best, gain);
    return best;
  }

  // NOLINTNEXTLINE(misc-no-recursion): once for each copy.
  void Combine(const Layer& layer, Joint vertices, int copy,
               const std::vector<double>& totals, double gain, double weight,
               std::map<Joint, double>* next) const {
    if (copy == vertices.size()) {
      if (!model.Allows(layer.node, totals)) return;
      double& best = next->try_emplace(vertices, gain).first->second;
      best = std::max(best, gain);
      return;
    }
    const int from = vertices[copy];
    for (const Layer::Edge& edge : layer.edges) {
      if (edge.from != from) continue;
      std::vector<double> more = totals;
      for (int l = 0; l < more.size(); ++l)
        more[l] +=
            layout.classes(copy, layer.node)
                .usages.Usage(edge.usage_class - layout.first_class(copy))[l];
      vertices[copy] = edge.to;
      Combine(layer, vertices, copy + 1, more, gain + weight * edge.gain,
              weight, next);
    }
  }

  const BruteForce brute;
  FiniteInstance instance;
  const Model& model;
  const FiniteOptions options;
  const GuidedSimulation simulation;
  const LearntDemand& learnt;
  const ClassLayout layout;
  const std::optional<RoundedGrid> grid;
  TrainedPenalty penalty;
  SweepPlan plan;
  const HorizonRule rule;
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
    const std::vector<double> gaps = inner.Gaps(4);
    inner.plan.grid = nullptr;
    const std::vector<double> priced = inner.Gaps(4);
    for (int i = 0; i < gaps.size(); ++i) {
      const double optimum = inner.Optimum(inner.Layers(inner.Draw(i)));
      EXPECT_GE(optimum, 0);
      EXPECT_GE(gaps[i], optimum - 1e-11);
      EXPECT_GE(priced[i], optimum - 1e-11);
      slack += gaps[i] - optimum;
      priced_slack += priced[i] - optimum;
    }
  }
  EXPECT_LT(slack, priced_slack / 2);
}

TEST(TrainedRelaxation, WindowsCostLittleAndKeepTheBoundValid) {
  Problem problem = LumpyProblem("QUEUES", 3);
  problem.set_discount(0.99);
  InnerFixture inner(problem, 0);
  ASSERT_GT(inner.Draw(0).periods(), 100);
  const double whole = inner.Gaps(1)[0];
  inner.plan.window_edges = 1;
  const double windowed = inner.Gaps(1)[0];
  EXPECT_NE(windowed, whole);
  EXPECT_LT(windowed, 1.05 * whole);
  EXPECT_GE(windowed, inner.Optimum(inner.Layers(inner.Draw(0))) - 1e-11);
}

// The sum of the gains of a policy that sees only the vertices that it comes
// to. At each it takes the last edge, and so mostly leaves the reference. It
// ignores the budgets, as a charge's mean of 0 does not depend on them.
double GainOfLastEdges(const std::vector<Layer>& layers) {
  std::vector<int> vertices(layers[0].vertices);
  std::iota(vertices.begin(), vertices.end(), 0);
  double sum = 0, weight = 1;
  for (const Layer& layer : layers) {
    for (int& vertex : vertices) {
      const Layer::Edge& edge = *std::ranges::find(
          layer.edges.rbegin(), layer.edges.rend(), vertex, &Layer::Edge::from);
      sum += weight * edge.gain;
      vertex = edge.to;
    }
    weight *= layer.decay;
  }
  return sum;
}

// What that policy is worth, from the problem alone.
double ValueOfLastActions(const Model& model, const ActionTables& residuals) {
  double value = 0;
  for (int c = 0; c < model.num_copies(); ++c) {
    const Project& project = model.copy(c);
    std::vector<double> presence(project.num_states());
    presence[project.initial_state] = 1;
    for (int t = 0; t < model.horizon().value_or(300); ++t) {
      std::vector<double> next(presence.size());
      for (int x = 0; x < presence.size(); ++x) {
        if (presence[x] == 0) continue;
        int a = project.first_action[x + 1] - 1;
        while (!project.usable[a]) --a;
        value += presence[x] * residuals.Row(model.project_of(c), Node(t))[a];
        for (const Stage::Arc arc : project.stage(Node(t)).Arcs(a))
          next[arc.state] += model.discount() * presence[x] * arc.probability;
      }
      presence = std::move(next);
    }
  }
  return value;
}

// With the first test, this is all that the bound's validity rests on. It is
// far sharper than a test of the bound itself, whose slack could hide a bias.
TEST(TrainedRelaxation, AnotherPolicyGainsOnAverageWhatItIsWorth) {
  int choice = 0;
  for (const Problem& problem : SurelyFeasibleProblems()) {
    SCOPED_TRACE(++choice);
    InnerFixture inner(problem, choice);
    const Model& model = inner.model;
    const auto gains = [&] {
      std::vector<double> found(2500);
      for (int i = 0; i < found.size(); ++i)
        found[i] = GainOfLastEdges(inner.Layers(inner.Draw(i)));
      return SampleMean(std::move(found));
    };
    const SampleMean charged = gains();
    inner.penalty.terms().set_parameters(inner.penalty.terms().Only({}));
    const SampleMean plain = gains(), charge = charged - plain;
    EXPECT_NEAR(charge.value(), 0, 4 * charge.standard_error() + 1e-5);

    // The residuals' constants are common to both policies.
    const SeparablePenalty& lagrangian = inner.simulation.control;
    double reference =
        inner.brute.PolicyValue(RuleOf(model, *inner.learnt.policy)) -
        lagrangian.start_value;
    for (int t = 0; t < model.horizon().value_or(300); ++t)
      reference -= std::pow(model.discount(), t) * lagrangian.constant[Node(t)];
    EXPECT_NEAR(plain.value() * model.reward_scale(),
                ValueOfLastActions(model, lagrangian.residuals) - reference,
                4 * plain.standard_error() * model.reward_scale() + 1e-5);
  }
}

// Passes a graph on, and keeps its flows.
struct FlowKeeper : InnerGraph {
  explicit FlowKeeper(InnerGraph& graph) : graph(graph) {}

  absl::StatusOr<Layer> Next() override { return graph.Next(); }
  bool wants_solution() const override { return true; }
  void Solved(const Layer& layer, const std::vector<Flow>& found) override {
    flows.push_back(found);
    graph.Solved(layer, found);
  }

  InnerGraph& graph;
  std::vector<std::vector<Flow>> flows;
};

TEST(TrainedRelaxation, TheGradientIsTheSlopeOfTheFlowsGains) {
  for (const int choice : {0, 2}) {
    InnerFixture inner(LumpyProblem("INVENTORY", 3), choice);
    PenaltyTerms& terms = inner.penalty.terms();
    const Scenario scenario = inner.Draw(0);
    PenaltyTerms::Parameters gradient(terms.parameters().size());
    const auto graph = inner.penalty.PoseForGradient(scenario, &gradient);
    FlowKeeper keeper(*graph);
    ASSERT_TRUE(GraphSolver(inner.layout, inner.plan).Solve(keeper).ok());
    const auto earned = [&] {
      const std::vector<Layer> layers = inner.Layers(scenario);
      double sum = 0, weight = 1;
      for (int t = 0; t < layers.size(); weight *= layers[t++].decay) {
        std::map<int, double> totals;
        for (const auto [copy, edge, share] : keeper.flows[t]) {
          sum += weight * share * layers[t].edges[edge].gain;
          totals[copy] += share;
        }
        for (const auto& [copy, total] : totals) EXPECT_NEAR(total, 1, 1e-9);
      }
      return sum;
    };
    const double before = earned();
    PenaltyTerms::Parameters moved = terms.StepSizes();
    double expected = 0;
    for (int i = 0; i < moved.size(); ++i) {
      const double move = moved[i] * RandomStream(3).Normal(i);
      moved[i] = terms.parameters()[i] + move;
      expected += move * gradient[i];
    }
    terms.set_parameters(moved);
    EXPECT_GT(std::abs(expected), 1e-3);
    EXPECT_NEAR(earned() - before, expected, 1e-5);
  }
}

TEST(TrainedRelaxation, TheInstructionSetChangesNoBit) {
  for (const char* family : {"MAINTENANCE", "GRANTS"}) {
    const InnerFixture inner(LumpyProblem(family, 3), 1, /*cells=*/60);
    const std::vector<double> gaps = inner.Gaps(6);
    ForEachVectorTarget(
        [&](const char* target) { EXPECT_EQ(inner.Gaps(6), gaps) << target; });
  }
}

}  // namespace

}  // namespace wcdp
