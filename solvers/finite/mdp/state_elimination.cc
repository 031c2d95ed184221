#include "solvers/finite/mdp/state_elimination.h"

#include "absl/algorithm/container.h"

namespace wcdp {

StateElimination::StateElimination(const Stage& stage,
                                   absl::Span<const int> actions,
                                   double discount)
    : states_(actions.size()) {
  for (int x = 0; x < actions.size(); ++x) {
    const int a = actions[x];
    if (a < 0) continue;
    states_[x].ends = 1 - discount;
    for (const Stage::Arc arc : stage.Arcs(a)) {
      const int y = arc.state;
      if (y == x) continue;
      states_[x].arcs.push_back({y, discount * arc.probability});
      states_[y].sources.push_back(x);
      ++arcs_;
    }
  }
}

double StateElimination::Eliminate(int state,
                                   absl::Span<std::vector<double>* const> sums,
                                   std::vector<Arc>* entries) {
  State& gone = states_[state];
  double leaves = gone.ends;
  for (const Arc& arc : gone.arcs) leaves += arc.weight;
  gone.ends /= leaves;
  for (std::vector<double>* const sum : sums) (*sum)[state] /= leaves;
  for (Arc& arc : gone.arcs) {
    arc.weight /= leaves;
    auto& others = states_[arc.state].sources;
    work_ += 0.25 * static_cast<double>(others.size());
    *absl::c_find(others, state) = others.back();
    others.pop_back();
  }
  for (const int source : gone.sources) {
    const double weight = Bypass(source, state);
    if (entries != nullptr) entries->push_back({source, weight});
    states_[source].ends += weight * gone.ends;
    for (std::vector<double>* const sum : sums)
      (*sum)[source] += weight * (*sum)[state];
  }
  work_ += 50;
  return leaves;
}

double StateElimination::Bypass(int source, int state) {
  Arcs& own = states_[source].arcs;
  const Arcs& onward = states_[state].arcs;
  Arc* const through = absl::c_lower_bound(
      own, state, [](const Arc& arc, int to) { return arc.state < to; });
  const double weight = through->weight;
  arcs_ -= static_cast<double>(own.size());
  own.erase(through);
  merged_.clear();
  Arc* old = own.begin();
  for (const Arc& arc : onward) {
    if (arc.state == source) continue;
    while (old != own.end() && old->state < arc.state)
      merged_.push_back(*old++);
    double before = 0;
    if (old != own.end() && old->state == arc.state) {
      before = (old++)->weight;
    } else {
      states_[arc.state].sources.push_back(source);
    }
    merged_.push_back({arc.state, before + weight * arc.weight});
  }
  merged_.insert(merged_.end(), old, own.end());
  own.assign(merged_.begin(), merged_.end());
  arcs_ += static_cast<double>(own.size());
  work_ += 20 + 3 * static_cast<double>(own.size());
  return weight;
}

}  // namespace wcdp
