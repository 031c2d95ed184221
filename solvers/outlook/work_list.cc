#include "solvers/outlook/work_list.h"

#include <cmath>
#include <map>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {
namespace {

// Gains that differ by less than this share of an ordinary reward are equal.
constexpr double kTieResolution = 1e-8;

// What exchanging one action for another does to the gain and to each usage.
std::vector<double> Exchange(const Model& model, const Stage& stage,
                             absl::Span<const double> worth, int from, int to) {
  // Adding 0 turns -0 into 0.
  std::vector<double> change = {
      std::round((worth[to] - worth[from]) / model.reward_scale() /
                 kTieResolution) +
      0.0};
  for (int l = 0; l < model.num_constraints(); ++l)
    change.push_back(stage.Usage(to)[l] - stage.Usage(from)[l]);
  return change;
}

// Two copies tie if one can undo the other's exchange.
void MarkTies(const Model& model, const SeparablePenalty& penalty, Node node,
              absl::Span<const int> actions, std::vector<WorkItem>* items) {
  const auto for_each_exchange = [&](auto visit) {
    for (int c = 0; c < model.num_copies(); ++c) {
      const Stage& stage = model.copy(c).stage(node);
      for (const int other : model.copy(c).Actions((*items)[c].state)) {
        if (stage.listed[other] != stage.listed[actions[c]])
          visit(c, other,
                Exchange(model, stage, penalty.Of(model, c, node), actions[c],
                         other));
      }
    }
  };
  // The first and the last copy that can make each.
  std::map<std::vector<double>, std::pair<int, int>> makers;
  for_each_exchange(
      [&](int c, int /*other*/, const std::vector<double>& change) {
        makers.try_emplace(change, c, c).first->second.second = c;
      });
  for_each_exchange([&](int c, int other, std::vector<double> change) {
    const Stage& stage = model.copy(c).stage(node);
    const bool alone =
        change[0] == 0 &&
        model.CanReplace(stage.Usage(other), stage.Usage(actions[c]));
    for (double& part : change) part = 0 - part;
    const auto partner = makers.find(change);
    if (alone ||
        (partner != makers.end() && partner->second != std::pair(c, c)))
      (*items)[c].tied_action = stage.listed[other];
  });
}

}  // namespace

absl::StatusOr<std::vector<WorkItem>> MakeWorkList(const Model& model,
                                                   const MarkovPolicy& policy,
                                                   const Lagrangian& lagrangian,
                                                   Node first) {
  const std::vector<int> states = model.InitialStates();
  PathWalker walker(model, policy, first, states);
  WCDP_RETURN_IF_ERROR(walker.Act());
  // Within a state, residuals differ as the actions' values do.
  const SeparablePenalty penalty(
      model, lagrangian.value, lagrangian.multipliers, /*supersolution=*/true);
  std::vector<WorkItem> items;
  for (int c = 0; c < model.num_copies(); ++c) {
    const Stage& stage = model.copy(c).stage(first);
    const int action = walker.actions()[c];
    const absl::Span<const double> usage = stage.Usage(action),
                                   worth = penalty.Of(model, c, first);
    WorkItem& item = items.emplace_back(WorkItem{
        states[c], stage.listed[action], {usage.begin(), usage.end()}});
    for (const int idle : model.copy(c).Actions(states[c])) {
      if (absl::c_count(stage.Usage(idle), 0.0) < model.num_constraints() ||
          (item.idle_action && *item.idle_action < stage.listed[idle]))
        continue;
      item.idle_action = stage.listed[idle];
      item.gain = worth[action] - worth[idle];
    }
  }
  MarkTies(model, penalty, first, walker.actions(), &items);
  return items;
}

}  // namespace wcdp
