#include "solvers/finite/information/inner/by_state/path_search.h"

#include <vector>

#include "models/common/testing.h"
#include "models/common/vector_targets.h"
#include "models/finite/resource_allocation.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

Problem ProblemToScreen(int number) {
  if (number == 0) return SmallBandit(1, 150, 10, 0.9, 15);
  if (number == 3) return SparseBandit(1, 100, 40, 0.9, 10);
  Problem problem = Must(MakeResourceAllocation(
      Parse<ResourceAllocation>(number == 1
                                    ? "projects: 101 states: 5 budget: 30"
                                    : "projects: 90 states: 4 constraints: 3 "
                                      "budget: 20 horizon: 9 discount: 1"),
      RandomStream(1)));
  // A radius must follow each constraint's own scale.
  Problem::Constraint& first = *problem.mutable_constraints(0);
  first.set_budget(100 * first.budget());
  for (auto& project : *problem.mutable_projects()) {
    for (auto& state : *project.mutable_states()) {
      for (auto& action : *state.mutable_actions())
        action.set_usage(0, 100 * action.usage(0));
    }
  }
  return problem;
}

// Prices walk straight towards a corner of each box and out of it, in ever
// smaller steps, and then in large ones again.
TEST(PathSearch, SkipsMostCopiesAndAgreesWithSolvingAll) {
  constexpr int kSteps = 90;
  for (int number = 0; number < 4; ++number) {
    FiniteInstance instance(Must(Model::Create(ProblemToScreen(number))),
                            RandomStream(2));
    const Model& model = instance.model();
    const GuidedSimulation simulation = Must(instance.Simulator(OptionsOf()));
    const HorizonRule rule{.discounted = 8, .truncation = 11};
    const Decomposition parts =
        Must(Decomposition::Create(model, simulation.control, {}, rule, true));
    const Scenario scenario = simulation.Draw(rule, 0);
    std::vector<double> totals;
    ForEachVectorTarget([&](const char* target) {
      SCOPED_TRACE(testing::Message() << target << ", problem " << number);
      PackedPaths paths(parts.packed[0], scenario);
      PathSearch search(&paths);
      std::vector<double> prices = InnerProblem(parts, scenario).start();
      double total = 0;
      for (int k = 0; k < kSteps; ++k) {
        for (int i = 0; i < prices.size(); ++i) {
          const double sign = RandomStream(3).Uniform(i, k / 5) < 0.5 ? -1 : 1;
          prices[i] += sign * 0.01 * std::pow(0.9, k % 45) /
                       model.constraints()[i % model.num_constraints()].scale;
        }
        std::vector<double> usage(prices.size()), expected(prices.size());
        const double value = search.Sum(prices, absl::MakeSpan(usage));
        ASSERT_NEAR(value, paths.Evaluate(prices), 1e-4) << "step " << k;
        for (int c = 0; c < model.num_copies(); ++c)
          BestPaths(paths.Block({c}), expected.data());
        ASSERT_EQ(usage, expected) << "step " << k;
        total += value;
      }
      EXPECT_LT(search.solved(), 0.75 * kSteps * model.num_copies());
      totals.push_back(total);
    });
    ASSERT_FALSE(totals.empty());
    EXPECT_THAT(totals, testing::Each(totals[0]));
  }
}

}  // namespace
}  // namespace wcdp
