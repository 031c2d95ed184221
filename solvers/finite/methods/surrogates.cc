#include "solvers/finite/methods/surrogates.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "models/finite/read_constraint.h"

namespace wcdp {
namespace {

constexpr double kSurrogateDiscount = 0.97;
// In reward scales. It steers a policy to a typical start, which makes that a
// good reference.
constexpr double kStartBonus = 1e-4;

// What a long path ends up in: a class's lasting actions, with their shaped
// rewards, and their states. Each state gets two actions or more, and the
// project a stage for each signal.
struct LastingPart {
  LastingPart(const Classes& classes, const AverageLagrangian& relaxed, int k) {
    const Model& model = classes.model();
    const Project& whole = classes.project(k);
    const int n = classes.first_project(k);
    project.stages.resize(model.num_signals(),
                          {.num_constraints = model.num_constraints()});
    std::vector<int> number(whole.num_states());
    for (int x = 0; x < whole.num_states(); ++x) {
      std::vector<int> actions;
      double copies = 0;
      for (const int a : whole.Actions(x)) {
        // With a signal, what lasts under one need not under another.
        if (model.has_signal() ? whole.connected[x]
                               : relaxed.lasting[classes.first_move(k) + a])
          actions.push_back(a);
        if (!model.has_signal())
          copies += relaxed.frequencies[classes.first_move(k) + a];
        for (int s = 0; model.has_signal() && s < model.num_signals(); ++s)
          copies += relaxed.lagrangian->occupancies->Row(
              n, model.signal().At(0, s))[a];
      }
      if (actions.empty()) continue;
      if (actions.size() == 1) actions.push_back(actions[0]);
      for (const Node node : model.Nodes(model.num_signals())) {
        Stage& stage = project.stages[node.signal()];
        for (int i = 0; i < actions.size(); ++i) {
          stage.CopyAction(whole.stage(node), actions[i]);
          stage.reward.back() = relaxed.shaped.Row(n, node)[actions[i]];
          stage.listed.back() = i;
        }
      }
      number[x] = project.num_states();
      project.first_action.push_back(project.num_actions() +
                                     static_cast<int>(actions.size()));
      // A trace, so that the total is never 0.
      mass.push_back(copies + 1e-12);
    }
    for (Stage& stage : project.stages) {
      for (int& next : stage.next_state.Listed()) next = number[next];
    }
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
  const int signals = classes.model().num_signals();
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
          added.stages.end() - signals, signals,
          JumpStage(wide, 1 << t, t + 1 == jumps ? own : nothing));
  }
}

// One period's, as the setting lists them.
std::vector<double> ListPrices(const AverageLagrangian& relaxed) {
  return (relaxed.folded == nullptr ? relaxed : *relaxed.folded)
      .lagrangian->multipliers[kFirstNode];
}

// A stretch far along a path starts with the signal at its long-run shares,
// which are those of the last folded project.
void StartInTheLongRun(const AverageLagrangian& folded,
                       Problem::Signal* signal) {
  const ActionTables& occupancies = *folded.lagrangian->occupancies;
  const absl::Span<const double> shares =
      occupancies.Row(occupancies.owners() - 1, kFirstNode);
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (int s = 0; s < shares.size(); ++s)
    signal->set_initial_distribution(s, shares[s] / sum);
}

}  // namespace

absl::StatusOr<Surrogate> DiscountedSurrogate(
    const Classes& classes, const AverageLagrangian& relaxed) {
  const Model& whole = classes.model();
  Problem frame = whole.Frame();
  frame.clear_criterion();
  frame.set_discount(kSurrogateDiscount);
  std::vector<Project> projects = whole.projects();
  for (int n = 0; n < projects.size(); ++n) {
    std::vector<Stage>& stages = projects[n].stages;
    if (stages.size() < whole.num_signals())
      stages.resize(whole.num_signals(), Stage(stages[0]));
    for (const Node node : whole.Nodes(whole.num_signals()))
      absl::c_copy(relaxed.scores.Row(n, node),
                   stages[node.signal()].reward.begin());
  }
  WCDP_ASSIGN_OR_RETURN(Model model,
                        Model::CreateFrom(frame, std::move(projects)));
  return Surrogate{std::move(model), ListPrices(relaxed)};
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
  const Model& whole = classes.model();
  frame.clear_constraints();
  for (const Constraint& constraint : whole.constraints()) {
    Constraint windowed = constraint;
    windowed.budgets.clear();
    for (const Node node : whole.Nodes((jumps + periods) * whole.num_signals()))
      windowed.budgets.push_back(
          node.period() < jumps ? 0 : constraint.budget(node));
    WriteConstraint(windowed, &frame);
  }
  if (whole.has_signal())
    StartInTheLongRun(*relaxed.folded, frame.mutable_signal());
  WCDP_ASSIGN_OR_RETURN(Model model,
                        Model::CreateFrom(frame, std::move(projects)));
  const std::vector<double> prices = ListPrices(relaxed);
  std::vector<double> multipliers(jumps * prices.size());
  for (int t = 0; t < periods; ++t)
    absl::c_copy(prices, std::back_inserter(multipliers));
  return Surrogate{model.WithSignalHeld(jumps), std::move(multipliers)};
}

}  // namespace wcdp
