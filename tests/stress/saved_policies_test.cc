#include <algorithm>
#include <cmath>
#include <memory>
#include <variant>
#include <vector>

#include "models/common/message_file.h"
#include "models/common/testing.h"
#include "solvers/finite/exact/policy_value.h"
#include "solvers/saved/loaded_policy.h"
#include "solvers/saved/save_policy.h"
#include "solvers/solve.h"
#include "tests/stress/awkward_problems.h"

namespace wcdp {
namespace {

// In every joint state, reachable or not.
void ExpectSameActions(const Model& model, const MarkovPolicy& policy,
                       const SavedPolicy& saved) {
  SavedPolicy read;
  ASSERT_TRUE(ParseMessage(ToTextFormat(saved), &read).ok());
  const auto loaded = Must(LoadedPolicy::Load(read));
  const JointSpace space(model, Group::Whole(model));
  std::vector<int> states(model.num_copies()), actions(model.num_copies());
  for (int t = 0; t < model.horizon().value_or(1); ++t) {
    for (int x = 0; x < space.size(); ++x) {
      for (int c = 0; c < states.size(); ++c) states[c] = space.StateOf(x, c);
      const absl::Status status =
          policy.Choose(Node(t), states, absl::MakeSpan(actions));
      const absl::StatusOr<Decision> decision = loaded->Act(t, states);
      ASSERT_EQ(decision.status(), status);
      for (int c = 0; status.ok() && c < states.size(); ++c)
        ASSERT_EQ(decision->actions(c),
                  model.copy(c).stage(Node(t)).listed[actions[c]]);
    }
  }
}

TEST(AwkwardProblems, SavedPoliciesActAsFoundAndTheOptimalOneAttainsExact) {
  constexpr int kProblems = 600;
  int optimal = 0, quadratic = 0;
  for (int seed = 0; seed < kProblems; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = AwkwardProblem(seed);
    absl::StatusOr<Model> created = Model::Create(problem);
    if (!created.ok()) continue;
    const Family& family = FamilyOf<Model>();
    std::vector<MethodRequest> methods =
        RequestMethods(family, {},
                       Override(family.defaults,
                                Parse<Settings>("scenarios: 2 effort: 0.02")));
    std::erase_if(methods, [&](const MethodRequest& request) {
      // An LP for each joint state is slow.
      return family.methods[Must(family.FindMethod(request.name))].role ==
                 Role::kBound ||
             (request.name == "lp_update_policy" && seed % 20 != 0);
    });
    const absl::StatusOr<Solution> solution =
        Solve(*std::move(created), {.methods = methods,
                                    .scenarios = RandomStream(seed),
                                    .exact = {.policy = true}});
    if (!solution.ok()) continue;
    const Model& model = std::get<FiniteInstance>(*solution->instance).model();
    for (const Line& line : solution->lines) {
      SCOPED_TRACE(line.label);
      const SavedPolicy saved =
          Must(SavePolicy(problem, *solution, line.label));
      const FiniteSolution& found = std::get<FiniteSolution>(line.solution);
      if (found.exact == nullptr) {
        quadratic += saved.has_interactions();
        ExpectSameActions(model, *AsPolicy(found.policy), saved);
        continue;
      }
      ++optimal;
      ExpectSameActions(model, *found.exact->policy, saved);
      const double optimum = found.exact->start_value;
      EXPECT_NEAR(
          Must(ExactPolicyValue(model, *found.exact->policy, 1e12)), optimum,
          1e-6 * std::max(std::abs(optimum), 1e-2 * model.typical_reward()));
    }
  }
  EXPECT_GT(optimal, 0.9 * kProblems);
  EXPECT_GT(quadratic, 0.01 * kProblems);
}

}  // namespace

}  // namespace wcdp
