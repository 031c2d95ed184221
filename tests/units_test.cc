// No line, sampled or not, moves with the units of reward or with a prohibitive
// action.

#include <cmath>
#include <string>
#include <vector>

#include "experiments/rows.h"
#include "experiments/run/runner.h"
#include "experiments/ye_zhu_zhou/preset.h"
#include "models/common/testing.h"
#include "models/finite/resource_allocation.h"
#include "models/network/hub_and_spoke.h"
#include "models/queueing/queue_benchmark.h"
#include "solvers/finite/methods/finite_options.h"
#include "tests/support/change_units.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

Row Solve(const ModelDefinition& model, const Settings& settings) {
  Experiment experiment;
  *experiment.mutable_model() = model;
  *experiment.mutable_settings() = settings;
  experiment.mutable_settings()->set_scenarios(20);
  experiment.mutable_settings()->set_policy_scenarios(40);
  experiment.add_cases()->set_name("units");
  return Must(RunPlan(Must(MakePlan("units", "units", experiment, {}, {}))))
      .rows(0);
}

void ExpectSame(const Row& row, double factor, const Row& other) {
  ASSERT_EQ(other.estimates_size(), row.estimates_size());
  ASSERT_GE(row.estimates_size(), 4);
  for (const Estimate& estimate : row.estimates()) {
    const Estimate& same = *FindNumber(other, estimate.method());
    const double tolerance = 1e-6 * std::abs(estimate.value());
    EXPECT_NEAR(same.value() / factor, estimate.value(), tolerance)
        << estimate.method() << " times " << factor;
    EXPECT_NEAR(same.standard_error() / factor, estimate.standard_error(),
                tolerance)
        << estimate.method() << " times " << factor;
  }
}

void ExpectUnitsChangeNothing(const ModelDefinition& model,
                              const Settings& settings) {
  const Row row = Solve(model, settings);
  for (const double factor : {1e-10, 1e8})
    ExpectSame(row, factor, Solve(Scaled(model, factor), settings));
  if (model.has_problem())
    ExpectSame(row, 1, Solve(WithProhibitiveActions(model, -1e11), settings));
}

TEST(Units, FiniteProjects) {
  std::vector<Problem> problems = {
      SmallBandit(1, 20, 10, 0.9, 2), SmallBandit(2, 8, 20, 0.8, 1),
      Must(MakeResourceAllocation(
          Parse<ResourceAllocation>("projects: 15 discount: 0.8"),
          RandomStream(1)))};
  problems.push_back(SmallBandit(3, 2, 5, 0.8));
  problems.back().mutable_constraints(0)->set_budget(6);
  for (Problem::Project& project : *problems.back().mutable_projects())
    project.set_copies(15);
  for (int seed = 0; seed < 12; ++seed)
    problems.push_back(SmallProblem(seed, /*finite=*/seed % 2 == 1));
  for (int i = 0; i < problems.size(); ++i) {
    SCOPED_TRACE(i);
    ModelDefinition model;
    *model.mutable_problem() = problems[i];
    Settings tight = TightSettings();
    // Just enough for a few steps of training.
    tight.set_effort(0.05);
    ExpectUnitsChangeNothing(model, tight);
    ExpectUnitsChangeNothing(model,
                             PaperSettings(problems[i], Settings::LAGRANGIAN));
  }
}

TEST(Units, Networks) {
  for (int seed = 0; seed < 3; ++seed) {
    ModelDefinition model;
    *model.mutable_network() = Must(
        MakeHubAndSpoke(Parse<HubAndSpoke>("periods: 40"), RandomStream(seed)));
    ExpectUnitsChangeNothing(model, {});
  }
}

TEST(Units, Queues) {
  ModelDefinition model;
  *model.mutable_multiclass_queue() = Must(MakeQueueBenchmark(
      Parse<QueueBenchmark>("classes: 10 buffer: 4"), RandomStream(1)));
  ExpectUnitsChangeNothing(model, Parse<Settings>("effort: 0.01"));
}

TEST(Units, LinearQuadraticControl) {
  const auto model = Parse<ModelDefinition>(
      "linear_quadratic { projects: 3 horizon: 4 terminal_cost: [1, 2, 1.5] "
      "every_period { action_cost: 1 budget: 4 } }");
  ExpectUnitsChangeNothing(model, {});
  ExpectUnitsChangeNothing(
      model,
      Parse<Settings>(
          "multiplier_domain: CONVEX penalty: FITTED policy_control: true"));
}

}  // namespace
}  // namespace wcdp
