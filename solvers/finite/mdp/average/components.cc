#include "solvers/finite/mdp/average/components.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "absl/functional/function_ref.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

using Graph = std::vector<std::vector<int>>;

// Each state's successors under the allowed actions, once each.
Graph GraphOf(const Project& project, const std::vector<bool>& allowed) {
  CountWork(2.0 * project.stages[0].next_state.size());
  Graph graph(project.num_states());
  std::vector<int> seen_from(project.num_states(), -1);
  for (int x = 0; x < project.num_states(); ++x) {
    for (const int a : project.Actions(x)) {
      if (!allowed[a]) continue;
      for (const int y : project.stages[0].Successors(a)) {
        if (std::exchange(seen_from[y], x) != x) graph[x].push_back(y);
      }
    }
  }
  return graph;
}

// Labels each node with a node of its strongly connected component, by Tarjan's
// algorithm with a stack of its own.
std::vector<int> StrongComponents(
    int size, absl::FunctionRef<absl::Span<const int>(int)> successors) {
  std::vector<int> label(size, -1), order(size, -1), low(size), open;
  std::vector<std::pair<int, int>> path;
  int entered = 0;
  const auto enter = [&](int x) {
    order[x] = low[x] = entered++;
    open.push_back(x);
    path.emplace_back(x, 0);
  };
  for (int root = 0; root < size; ++root) {
    if (order[root] < 0) enter(root);
    while (!path.empty()) {
      const int x = path.back().first;
      const absl::Span<const int> next = successors(x);
      int& place = path.back().second;
      for (; place < next.size() && order[next[place]] >= 0; ++place) {
        if (label[next[place]] < 0) low[x] = std::min(low[x], low[next[place]]);
      }
      if (place < next.size()) {
        enter(next[place]);
        continue;
      }
      path.pop_back();
      while (low[x] == order[x] && label[x] < 0) {
        label[open.back()] = x;
        open.pop_back();
      }
    }
  }
  return label;
}

bool HasAction(const Project& project, const std::vector<bool>& allowed,
               int state) {
  return std::any_of(allowed.begin() + project.first_action[state],
                     allowed.begin() + project.first_action[state + 1],
                     [](bool is) { return is; });
}

// Disallows each action for which `fails` holds of its state and a successor.
// Returns whether there was any.
bool Prune(const Project& project, absl::FunctionRef<bool(int, int)> fails,
           std::vector<bool>* allowed) {
  CountWork(3.0 * project.stages[0].next_state.size());
  bool pruned = false;
  for (int x = 0; x < project.num_states(); ++x) {
    for (const int a : project.Actions(x)) {
      const absl::Span<const int> next = project.stages[0].Successors(a);
      if ((*allowed)[a] && std::any_of(next.begin(), next.end(),
                                       [&](int y) { return fails(x, y); })) {
        (*allowed)[a] = false;
        pruned = true;
      }
    }
  }
  return pruned;
}

}  // namespace

std::vector<int> RecurrentClasses(const Stage& stage,
                                  absl::Span<const int> actions) {
  const int size = static_cast<int>(actions.size());
  const std::vector<int> label = StrongComponents(
      size, [&](int x) { return stage.Successors(actions[x]); });
  std::vector<bool> leaks(size);
  for (int x = 0; x < size; ++x) {
    for (const int y : stage.Successors(actions[x])) {
      if (label[y] != label[x]) leaks[label[x]] = true;
    }
  }
  std::vector<int> number(size, -1), classes(size, -1);
  for (int x = 0, found = 0; x < size; ++x) {
    if (leaks[label[x]]) continue;
    if (number[label[x]] < 0) number[label[x]] = found++;
    classes[x] = number[label[x]];
  }
  return classes;
}

std::vector<bool> Reachable(const Project& project,
                            const std::vector<bool>& allowed,
                            absl::Span<const double> start) {
  const Graph graph = GraphOf(project, allowed);
  std::vector<bool> reached(graph.size());
  std::vector<int> queue;
  const auto reach = [&](int x) {
    if (!reached[x]) queue.push_back(x);
    reached[x] = true;
  };
  for (int x = 0; x < graph.size(); ++x) {
    if (start[x] > 0) reach(x);
  }
  while (!queue.empty()) {
    const int x = queue.back();
    queue.pop_back();
    for (const int y : graph[x]) reach(y);
  }
  return reached;
}

EndComponents::EndComponents(const Project& project, std::vector<bool> allowed)
    : of_state(project.num_states(), -1), lasting(std::move(allowed)) {
  std::vector<int> label;
  do {
    const Graph graph = GraphOf(project, lasting);
    label = StrongComponents(project.num_states(), [&](int x) {
      return absl::MakeConstSpan(graph[x]);
    });
  } while (Prune(
      project, [&](int x, int y) { return label[x] != label[y]; }, &lasting));
  std::vector<int> number(label.size(), -1);
  for (int x = 0; x < label.size(); ++x) {
    if (!HasAction(project, lasting, x)) continue;
    if (number[label[x]] < 0) number[label[x]] = size++;
    of_state[x] = number[label[x]];
  }
}

// Dijkstra's algorithm, backwards. An arc is as long as the wait for it, so
// that no state is sent by way of a rare event if it need not be.
void SteerTo(const Project& project, const EndComponents& components,
             const std::vector<bool>& target, std::vector<int>* actions) {
  const Stage& stage = project.stages[0];
  CountWork(20.0 * stage.next_state.size());
  struct Arc {
    int state, action;
    double wait;
  };
  std::vector<std::vector<Arc>> into(project.num_states());
  std::set<std::pair<double, int>> open;
  std::vector<double> distance(project.num_states(), HUGE_VAL);
  for (int x = 0; x < project.num_states(); ++x) {
    if (target[x]) open.emplace(distance[x] = 0, x);
    for (const int a : project.Actions(x)) {
      if (!components.lasting[a]) continue;
      for (const Stage::Arc arc : stage.Arcs(a))
        into[arc.state].push_back(
            {x, a, 1 / std::max(arc.probability, 1e-300)});
    }
  }
  while (!open.empty()) {
    const auto [so_far, y] = open.extract(open.begin()).value();
    for (const auto& [x, action, wait] : into[y]) {
      if (so_far + wait >= distance[x]) continue;
      open.erase({distance[x], x});
      open.emplace(distance[x] = so_far + wait, x);
      (*actions)[x] = action;
    }
  }
}

std::vector<bool> SafeActions(const Project& project,
                              std::vector<bool> allowed) {
  std::vector<bool> dead(project.num_states());
  do {
    for (int x = 0; x < dead.size(); ++x)
      dead[x] = !HasAction(project, allowed, x);
  } while (Prune(
      project, [&](int /*x*/, int y) { return dead[y]; }, &allowed));
  return allowed;
}

}  // namespace wcdp
