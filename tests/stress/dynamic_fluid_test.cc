#include "solvers/finite/lagrangian/dynamic/dynamic_fluid.h"

#include <cmath>
#include <string>
#include <vector>

#include "api/wcdp.h"
#include "gtest/gtest.h"
#include "models/common/testing.h"
#include "solvers/common/linear_program.h"
#include "solvers/common/parallel.h"
#include "tests/stress/awkward_problems.h"
#include "tests/stress/features.h"
#include "tests/support/small_problems.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

absl::StatusOr<SolveResult> SolveByCuts(const Problem& problem,
                                        const std::string& method,
                                        const std::string& settings) {
  return Solve(problem,
               {.methods = {method}, .settings = Parse<Settings>(settings)});
}

// Adds a block of the dynamic fluid LP for this node, and for all that may
// follow it. `arriving` has the terms of each state's inflow, by project, and
// `spending` those of the balance.
using Terms = std::vector<LinearProgram::Term>;
void AddHistory(const Model& model, Node node, double weight,
                const std::vector<std::vector<Terms>>& arriving, Terms spending,
                LinearProgram* lp) {
  std::vector<std::vector<Terms>> leaving;
  for (int n = 0; const Project& project : model.projects()) {
    const Stage& stage = project.stage(node);
    leaving.emplace_back(project.num_states());
    for (int x = 0; x < project.num_states(); ++x) {
      Terms flow = arriving.empty() ? Terms() : arriving[n][x];
      for (const int a : project.Actions(x)) {
        const int column =
            lp->AddColumn(0, kInfinity, weight * stage.reward[a]);
        flow.push_back({column, 1});
        spending.push_back({column, stage.Usage(a)[0]});
        for (const auto [next, chance] : stage.Arcs(a))
          leaving[n][next].push_back({column, -chance});
      }
      const double start =
          arriving.empty() && x == project.initial_state ? project.copies : 0;
      lp->AddRow(start, start, flow);
    }
    ++n;
  }
  const int left = lp->AddColumn(0, kInfinity, 0);
  spending.push_back({left, 1});
  lp->AddRow(model.constraints()[0].budget(node),
             model.constraints()[0].budget(node), spending);
  if (node.period() + 1 == model.horizon()) return;
  for (const auto [next, chance] : model.Successors(node))
    AddHistory(model, next, weight * model.discount() * chance, leaving,
               model.carries_over() ? Terms{{left, -1}} : Terms(), lp);
}

// Twelve roofs of the example, in two classes, over six years.
Problem FewRoofs(bool carry_over) {
  Problem problem = Must(ReadProblem("examples/roofs"));
  problem.mutable_projects()->DeleteSubrange(2, problem.projects_size() - 2);
  for (Problem::Project& project : *problem.mutable_projects()) {
    project.set_copies(6);
    project.set_initial_state(1);
  }
  problem.set_horizon(6);
  problem.clear_period_names();
  problem.mutable_constraints(0)->clear_budget_by_period();
  problem.mutable_constraints(0)->set_budget(50000);
  problem.mutable_constraints(0)->set_carry_over(carry_over);
  return problem;
}

TEST(DynamicFluid, ReachesTheLpOverAllHistories) {
  for (const bool carry_over : {false, true}) {
    const Problem problem = FewRoofs(carry_over);
    const Model model = Must(Model::Create(problem));
    LinearProgram lp(model.reward_scale());
    AddHistory(model, model.signal().Starts()[0].node, 1, {}, {}, &lp);
    ASSERT_TRUE(lp.Solve().ok());
    const double cost = -lp.objective();
    const auto bound = [&](const std::string& method) {
      return Must(SolveByCuts(problem, method, "keep_misfits: true"))
          .methods[0]
          .estimate.value;
    };
    EXPECT_LE(bound("dynamic_fluid"), cost * (1 + 1e-9));
    EXPECT_LT(cost - bound("dynamic_fluid"),
              0.02 * (cost - bound("lagrangian")));
    EXPECT_GT(cost - bound("lagrangian"), 1e-4 * cost);
  }
}

TEST(DynamicFluid, BoundsAwkwardProblems) {
  int checked = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    const Problem plain = AwkwardProblem(seed);
    if (!plain.has_horizon() || plain.horizon() > 12) continue;
    Problem problem =
        WithSignal(seed % 3 == 0 ? WithRandomStart(plain, seed) : plain, seed);
    if (seed % 2 == 0)
      problem = WithCarryOver(WithTerminalValues(problem, seed), seed);
    const auto solved = SolveByCuts(problem, "dynamic_fluid", "effort: 0.05");
    const double optimum = TrueOptimum(problem);
    if (std::isinf(optimum)) continue;
    ASSERT_TRUE(solved.ok()) << seed << ": " << solved.status();
    // Rewards may cancel, and brute force rounds too.
    const double rounding =
        1e-10 * std::abs(optimum) +
        1e-14 * Must(Model::Create(problem)).typical_reward();
    EXPECT_GE(solved->methods[0].estimate.value, optimum - rounding) << seed;
    ++checked;
  }
  EXPECT_GT(checked, 200);
}

// The control variate depends on the path, and must add no bias.
TEST(DynamicFluid, TheSavedPolicyHasTheSampledValue) {
  for (int seed = 0; seed < 6; ++seed) {
    Problem problem = SmallBandit(seed, 3, 3, 0.9);
    problem.set_horizon(4);
    problem.mutable_constraints(0)->set_sense(Problem::Constraint::AT_MOST);
    problem = WithTerminalValues(
        WithSignal(WithRandomStart(problem, seed), seed), seed);
    if (seed % 2 == 0) problem = WithCarryOver(problem, seed);
    const SolveResult result =
        Must(SolveByCuts(problem, "dynamic_fluid_policy",
                         "effort: 0.05 scenarios: 100 exact_control: false"));
    ASSERT_TRUE(Must(result.policy).has_cuts());
    Agent agent = Must(Agent::Create(Must(result.policy)));
    const double truth =
        TrueFullValue(problem, [&](int period, int signal,
                                   const std::vector<double>& balances,
                                   const std::vector<int>& states) {
          const Decision decision =
              Must(agent.ActIn({period, signal, balances}, states));
          return std::vector<int>(decision.actions().begin(),
                                  decision.actions().end());
        });
    const Interval& sampled = result.methods[0].estimate;
    EXPECT_NEAR(sampled.value, truth, 4 * sampled.standard_error + 1e-9)
        << seed;
  }
}

TEST(DynamicFluid, ThreadsAndEarlierEffortsChangeNoDigit) {
  const Problem problem = Must(ReadProblem("examples/roofs"));
  const Model model = Must(Model::Create(problem));
  const Classes classes = Classes::Merged(model);
  const auto bound = [&](int threads, const std::vector<int>& rounds) {
    DynamicFluid fluid(classes, Multipliers(1, {0.0}), RandomStream(1));
    double last = 0;
    WithThreads(threads, [&] {
      for (const int count : rounds)
        last = Must(fluid.CutsAfter(count, HUGE_VAL))->AtStart(classes);
    });
    return last;
  };
  EXPECT_EQ(bound(1, {4}), bound(2, {2, 6, 4}));
  EXPECT_LT(bound(1, {4}), bound(1, {1}));
}

TEST(DynamicFluid, RefusesDamagedCuts) {
  SavedPolicy saved =
      Must(Must(SolveByCuts(FewRoofs(true), "dynamic_fluid_policy",
                            "effort: 0.01 scenarios: 2"))
               .policy);
  saved.mutable_cuts()->mutable_nodes()->mutable_periods(3)->add_values(1);
  ExpectError(Agent::Create(saved).status(), "for each of one or more cuts");
  saved.mutable_cuts()->mutable_nodes()->mutable_periods()->RemoveLast();
  ExpectError(Agent::Create(saved).status(), "periods has length 11");
}

}  // namespace
}  // namespace wcdp
