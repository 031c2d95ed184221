#include "solvers/finite/knapsack/safe_usages.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

namespace wcdp {
namespace {

constexpr int kMostCandidates = 64;

// The last stage stands for all later periods too.
std::vector<int> StatesReached(const Model& model, const Project& project,
                               Node node) {
  const int last = node.period() == model.LastPeriod(model.num_stages())
                       ? Project::kNever - 1
                       : node.period();
  std::vector<int> states;
  for (int x = 0; x < project.num_states(); ++x) {
    if (project.first_period[x] <= last) states.push_back(x);
  }
  return states;
}

// The usage that is worst for each constraint, among the states' easiest
// actions.
std::vector<double> Envelope(const Model& model, const Project& project,
                             const Stage& stage,
                             const std::vector<int>& states) {
  const auto side = [&](int l) {
    return model.constraints()[l].has_ceiling() ? 1 : -1;
  };
  std::vector<double> envelope;
  for (const int x : states) {
    absl::Span<const double> easiest;
    double least = HUGE_VAL;
    for (const int a : project.Actions(x)) {
      double load = 0;
      for (int l = 0; l < model.num_constraints(); ++l)
        load += side(l) * stage.Usage(a)[l] / model.constraints()[l].scale;
      if (load < least) easiest = stage.Usage(a);
      least = std::min(least, load);
    }
    if (envelope.empty()) envelope.assign(easiest.begin(), easiest.end());
    for (int l = 0; l < envelope.size(); ++l)
      envelope[l] =
          side(l) * std::max(side(l) * envelope[l], side(l) * easiest[l]);
  }
  return envelope;
}

}  // namespace

Stage SafeUsages(const Model& model, const Project& project, Node node) {
  const Stage& stage = project.stage(node);
  const std::vector<int> states = StatesReached(model, project, node);
  std::set<std::vector<double>> candidates = {
      Envelope(model, project, stage, states)};
  for (int a = 0;
       a < project.num_actions() && candidates.size() <= kMostCandidates; ++a)
    candidates.emplace(stage.Usage(a).begin(), stage.Usage(a).end());
  Stage safe{.num_constraints = stage.num_constraints};
  for (const std::vector<double>& usage : candidates) {
    const auto can_keep_to_it = [&](int x) {
      for (const int a : project.Actions(x)) {
        if (model.CanReplace(stage.Usage(a), usage)) return true;
      }
      return false;
    };
    if (!std::all_of(states.begin(), states.end(), can_keep_to_it)) continue;
    safe.reward.push_back(0);
    safe.usage.insert(safe.usage.end(), usage.begin(), usage.end());
  }
  return safe;
}

bool RankingIsAlwaysFeasible(const Model& model, Node node) {
  double may_be_forced = 0;
  double surely_able = 0;
  for (const Project& project : model.projects()) {
    const auto usage = project.stage(node).usage.begin();
    double forced = 0;
    double able = HUGE_VAL;
    for (const int x : StatesReached(model, project, node)) {
      const auto [least, most] = std::minmax_element(
          usage + project.first_action[x], usage + project.first_action[x + 1]);
      forced = std::max(forced, *least);
      able = std::min(able, *most);
    }
    may_be_forced += project.copies * forced;
    surely_able += project.copies * able;
  }
  const Constraint& constraint = model.constraints()[0];
  // An equality also needs a budget that some number of busy copies adds up to.
  const double busy = std::round(constraint.budget(node) / constraint.largest);
  if (constraint.has_floor() && constraint.has_ceiling() &&
      constraint.Violation(node, busy * constraint.largest) > 0)
    return false;
  return may_be_forced <= constraint.Ceiling(node) &&
         surely_able >= constraint.Floor(node);
}

}  // namespace wcdp
