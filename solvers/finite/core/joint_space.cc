#include "solvers/finite/core/joint_space.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "boost/pending/disjoint_sets.hpp"

namespace wcdp {
namespace {

void AllowAllStates(const Model& model, const Group& group, Node node,
                    RunningUsage* usage) {
  for (int i = static_cast<int>(group.copies.size()) - 1; i >= 0; --i) {
    const Project& project = model.copy(group.copies[i]);
    usage->Allow(i, project.stage(node), 0, project.num_actions());
  }
}

bool Uses(const Project& project, int constraint) {
  for (const Stage& stage : project.stages) {
    for (int a = 0; a < project.num_actions(); ++a) {
      if (stage.Usage(a)[constraint] != 0) return true;
    }
  }
  return false;
}

double CountAtNode(const Model& model, const Group& group, Node node) {
  constexpr double kMostSteps = 1e6;
  const int size = static_cast<int>(group.constraints.size());
  RunningUsage usage(model, group.copies.size(), group.constraints);
  AllowAllStates(model, group, node, &usage);
  std::map<std::vector<double>, double> ways = {{std::vector<double>(size), 1}};
  double uncounted = 1;
  double steps = 0;
  for (int i = 0; i < group.copies.size(); ++i) {
    const Project& project = model.copy(group.copies[i]);
    steps += static_cast<double>(ways.size()) * project.num_actions();
    if (steps > kMostSteps) {
      uncounted *= project.num_actions();
      continue;
    }
    std::map<std::vector<double>, double> next;
    for (const auto& [before, count] : ways) {
      for (int a = 0; a < project.num_actions(); ++a) {
        std::vector<double> used = before;
        for (int k = 0; k < size; ++k)
          used[k] += project.stage(node).Usage(a)[group.constraints[k]];
        if (usage.CanFinish(node, i + 1, used.data())) next[used] += count;
      }
    }
    ways = std::move(next);
  }
  double total = 0;
  for (const auto& [used, count] : ways) total += count;
  return total * uncounted;
}

}  // namespace

Group Group::Whole(const Model& model) {
  Group group{std::vector<int>(model.num_copies()),
              std::vector<int>(model.num_constraints())};
  std::iota(group.copies.begin(), group.copies.end(), 0);
  std::iota(group.constraints.begin(), group.constraints.end(), 0);
  return group;
}

std::vector<Group> SplitIntoGroups(const Model& model,
                                   const std::vector<int>& kept) {
  const int copies = model.num_copies();
  boost::disjoint_sets_with_storage<> sets(copies + kept.size());
  for (int k = 0; k < kept.size(); ++k) {
    for (int c = 0; c < copies; ++c) {
      if (Uses(model.copy(c), kept[k])) sets.union_set(c, copies + k);
    }
  }
  std::map<size_t, int> group_of;
  std::vector<Group> groups;
  for (int c = 0; c < copies; ++c) {
    const auto [entry, added] =
        group_of.emplace(sets.find_set(c), groups.size());
    if (added) groups.emplace_back();
    groups[entry->second].copies.push_back(c);
  }
  for (int k = 0; k < kept.size(); ++k) {
    // A constraint that nothing uses was found to hold when the model was made.
    const auto entry = group_of.find(sets.find_set(copies + k));
    if (entry != group_of.end())
      groups[entry->second].constraints.push_back(kept[k]);
  }
  return groups;
}

double CountJointStates(const Model& model, const Group& group) {
  double count = 1;
  for (const int c : group.copies) count *= model.copy(c).num_states();
  return count;
}

double CountJointActions(const Model& model, const Group& group) {
  double most = 0;
  for (const Node node : model.Nodes(model.num_signals()))
    most = std::max(most, CountAtNode(model, group, node));
  return most;
}

JointSpace::JointSpace(const Model& model, Group group)
    : model_(model),
      group_(std::move(group)),
      strides_(num_copies() + 1, 1),
      actions_(num_copies()),
      usage_(model, num_copies(), group_.constraints) {
  for (int i = num_copies() - 1; i >= 0; --i)
    strides_[i] = strides_[i + 1] * project(i).num_states();
}

int JointSpace::Number(absl::Span<const int> states) const {
  return std::inner_product(states.begin(), states.end(), strides_.begin() + 1,
                            0);
}

double JointSpace::AtStart(absl::Span<const double> values) const {
  const auto from = [&](const auto& self, int i, int joint_state) -> double {
    if (i == num_copies()) return values[joint_state];
    double mean = 0;
    for (const auto [state, probability] : project(i).Starts())
      mean += probability * self(self, i + 1, joint_state + stride(i) * state);
    return mean;
  };
  return from(from, 0, 0);
}

void JointSpace::SetNode(Node node) {
  if (!node_ || model_.num_stages() > 1)
    AllowAllStates(model_, group_, node, &usage_);
  node_ = node;
}

bool JointSpace::Use(int i, absl::Span<const double> usage) {
  usage_.Use(i, usage);
  return usage_.CanFinish(*node_, i + 1);
}

void JointSpace::ForEachFeasibleAction(
    int joint_state, absl::FunctionRef<void(absl::Span<const int>)> visit) {
  Walk(0, joint_state, visit);
}

void JointSpace::Walk(int i, int joint_state,
                      absl::FunctionRef<void(absl::Span<const int>)> visit) {
  if (i == num_copies()) return visit(actions_);
  const Project& copy = project(i);
  const int state = StateOf(joint_state, i);
  for (const int a : copy.Actions(state)) {
    actions_[i] = a;
    if (Use(i, copy.stage(*node_).Usage(a))) Walk(i + 1, joint_state, visit);
  }
}

}  // namespace wcdp
