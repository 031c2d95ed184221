#include "solvers/finite/average/surrogates.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr double kSurrogateDiscount = 0.97;
// In reward scales. The first steers a policy to a typical start, which makes
// it a good reference. The second keeps a copy out of a state that no long path
// starts a stretch in.
constexpr double kStartBonus = 1e-4;
constexpr double kStartBar = 1e3;

// The project with its shaped rewards, and two actions or more in each state.
Project WithTwoActions(const Project& project,
                       absl::Span<const double> shaped) {
  const Stage& from = project.stages[0];
  Project wide{.state_names = project.state_names};
  Stage& to =
      wide.stages.emplace_back(Stage{.num_constraints = from.num_constraints});
  for (int x = 0; x < project.num_states(); ++x) {
    const int size = project.first_action[x + 1] - project.first_action[x];
    for (int i = 0; i < std::max(2, size); ++i) {
      const int a = project.first_action[x] + i % size;
      to.CopyAction(from, a);
      to.reward.back() = shaped[a];
      to.listed.back() = i;
    }
    wide.first_action.push_back(static_cast<int>(to.reward.size()));
  }
  return wide;
}

// A free period in which action 1 moves `jump` states on, and the others stay.
// Reaching a state earns its `prize`.
Stage JumpStage(const Project& project, int jump,
                absl::Span<const double> prizes) {
  Stage stage{.num_constraints = project.stages[0].num_constraints,
              .listed = project.stages[0].listed};
  stage.usage.resize(project.stages[0].usage.size());
  for (int x = 0; x < project.num_states(); ++x) {
    for (int a = project.first_action[x]; a < project.first_action[x + 1];
         ++a) {
      const int next =
          stage.listed[a] == 1 ? (x + jump) % project.num_states() : x;
      stage.reward.push_back(prizes[next]);
      stage.next_state.push_back(next);
      stage.probability.push_back(1);
      stage.first_next.push_back(a + 1);
    }
  }
  return stage;
}

// Appends a class's copies, spread over typical starts. `carry` takes the
// rounding from one class to the next.
void AddWindowProjects(const Classes& classes, const AverageLagrangian& relaxed,
                       int k, int jumps, double* carry,
                       std::vector<Project>* projects) {
  const Project& project = classes.project(k);
  const double scale = classes.model().reward_scale();
  const Project wide =
      WithTwoActions(project, relaxed.shaped.Row(classes.first_project(k), 0));
  const std::vector<double> nothing(project.num_states());
  std::vector<double> prizes(project.num_states(), -kStartBar * scale),
      mass = nothing;
  for (int x = 0; x < project.num_states(); ++x) {
    for (int a = project.first_action[x]; a < project.first_action[x + 1];
         ++a) {
      mass[x] += relaxed.frequencies[classes.first_move(k) + a];
      if (relaxed.lasting[classes.first_move(k) + a]) prizes[x] = 0;
    }
  }
  std::partial_sum(mass.begin(), mass.end(), mass.begin());
  constexpr double kGoldenStep = 0.6180339887;
  *carry += kGoldenStep - (*carry + kGoldenStep >= 1);
  for (int x = 0, placed = 0; placed < classes.copies(k); ++x) {
    const int until = std::min(
        classes.copies(k),
        static_cast<int>(mass[x] / mass.back() * classes.copies(k) + *carry));
    if (until == placed) continue;
    Project& added = projects->emplace_back(wide);
    added.copies = until - std::exchange(placed, until);
    std::vector<double> own = prizes;
    own[x] += kStartBonus * scale;
    for (int t = 0; t < jumps; ++t)
      added.stages.insert(
          added.stages.end() - 1,
          JumpStage(wide, 1 << t, t + 1 == jumps ? own : nothing));
  }
}

}  // namespace

absl::StatusOr<Surrogate> DiscountedSurrogate(
    const Classes& classes, const AverageLagrangian& relaxed) {
  Problem frame = classes.model().Frame();
  frame.clear_criterion();
  frame.set_discount(kSurrogateDiscount);
  std::vector<Project> projects = classes.model().projects();
  for (int n = 0; n < projects.size(); ++n)
    absl::c_copy(relaxed.scores.Row(n, 0),
                 projects[n].stages[0].reward.begin());
  WCDP_ASSIGN_OR_RETURN(Model model,
                        Model::CreateFrom(frame, std::move(projects)));
  return Surrogate{std::move(model), relaxed.lagrangian->multipliers[0]};
}

absl::StatusOr<Surrogate> WindowSurrogate(const Classes& classes,
                                          const AverageLagrangian& relaxed,
                                          int periods) {
  int jumps = 1;
  for (int k = 0; k < classes.size(); ++k)
    jumps = std::max<int>(
        jumps, std::bit_width<unsigned>(classes.project(k).num_states() - 1));
  std::vector<Project> projects;
  double carry = 0;
  for (int k = 0; k < classes.size(); ++k)
    AddWindowProjects(classes, relaxed, k, jumps, &carry, &projects);
  Problem frame = classes.model().Frame();
  frame.clear_criterion();
  frame.set_horizon(jumps + periods);
  for (Problem::Constraint& constraint : *frame.mutable_constraints()) {
    constraint.mutable_budget_by_period()->Resize(jumps, 0);
    constraint.mutable_budget_by_period()->Resize(jumps + periods,
                                                  constraint.budget());
    constraint.clear_budget();
  }
  WCDP_ASSIGN_OR_RETURN(Model model,
                        Model::CreateFrom(frame, std::move(projects)));
  const std::vector<double>& prices = relaxed.lagrangian->multipliers[0];
  std::vector<double> multipliers(jumps * prices.size());
  for (int t = 0; t < periods; ++t)
    absl::c_copy(prices, std::back_inserter(multipliers));
  return Surrogate{std::move(model), std::move(multipliers)};
}

}  // namespace wcdp
