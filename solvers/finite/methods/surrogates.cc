#include "solvers/finite/methods/surrogates.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr double kSurrogateDiscount = 0.97;
// In reward scales. It steers a policy to a typical start, which makes that a
// good reference.
constexpr double kStartBonus = 1e-4;

// What a long path ends up in: a class's lasting actions, with their shaped
// rewards, and their states. Each state gets two actions or more.
struct LastingPart {
  LastingPart(const Classes& classes, const AverageLagrangian& relaxed, int k) {
    const Project& whole = classes.project(k);
    const absl::Span<const double> shaped =
        relaxed.shaped.Row(classes.first_project(k), kFirstNode);
    Stage& stage = project.stages.emplace_back(
        Stage{.num_constraints = whole.stages[0].num_constraints});
    std::vector<int> number(whole.num_states());
    for (int x = 0; x < whole.num_states(); ++x) {
      std::vector<int> actions;
      double copies = 0;
      for (const int a : whole.Actions(x)) {
        if (relaxed.lasting[classes.first_move(k) + a]) actions.push_back(a);
        copies += relaxed.frequencies[classes.first_move(k) + a];
      }
      if (actions.empty()) continue;
      if (actions.size() == 1) actions.push_back(actions[0]);
      for (int i = 0; i < actions.size(); ++i) {
        stage.CopyAction(whole.stages[0], actions[i]);
        stage.reward.back() = shaped[actions[i]];
        stage.listed.back() = i;
      }
      number[x] = project.num_states();
      project.first_action.push_back(static_cast<int>(stage.reward.size()));
      // A trace, so that the total is never 0.
      mass.push_back(copies + 1e-12);
    }
    for (int& next : stage.next_state) next = number[next];
  }

  Project project;
  // By state: its long-run number of copies.
  std::vector<double> mass;
};

// A free period in which action 1 moves `jump` states on, and the others stay.
// Reaching a state earns its `prize`.
Stage JumpStage(const Project& project, int jump,
                absl::Span<const double> prizes) {
  Stage stage{.num_constraints = project.stages[0].num_constraints,
              .listed = project.stages[0].listed};
  stage.usage.resize(project.stages[0].usage.size());
  for (int x = 0; x < project.num_states(); ++x) {
    for (const int a : project.Actions(x)) {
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
  auto [wide, mass] = LastingPart(classes, relaxed, k);
  const std::vector<double> nothing(wide.num_states());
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
    std::vector<double> own = nothing;
    own[x] = kStartBonus * classes.model().reward_scale();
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
    absl::c_copy(relaxed.scores.Row(n, kFirstNode),
                 projects[n].stages[0].reward.begin());
  WCDP_ASSIGN_OR_RETURN(Model model,
                        Model::CreateFrom(frame, std::move(projects)));
  return Surrogate{std::move(model),
                   relaxed.lagrangian->multipliers[kFirstNode]};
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
  const std::vector<double>& prices =
      relaxed.lagrangian->multipliers[kFirstNode];
  std::vector<double> multipliers(jumps * prices.size());
  for (int t = 0; t < periods; ++t)
    absl::c_copy(prices, std::back_inserter(multipliers));
  return Surrogate{std::move(model), std::move(multipliers)};
}

}  // namespace wcdp
