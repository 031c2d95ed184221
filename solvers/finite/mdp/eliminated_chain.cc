#include "solvers/finite/mdp/eliminated_chain.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// Of the row operations in a full core, for each of its states.
double CoreWork(double states) { return 0.13 * states * states; }

absl::Status TooDense() {
  return absl::ResourceExhaustedError(absl::StrCat(
      "too large: a project's transitions tie more than ",
      EliminatedChain::kMostCoreStates,
      " states closely together; under average reward, use a discount near 1"));
}

}  // namespace

absl::StatusOr<EliminatedChain> EliminatedChain::Create(
    const Stage& stage, absl::Span<const int> actions, double discount,
    absl::Span<const int> kept, double most_work) {
  const int size = static_cast<int>(actions.size());
  EliminatedChain made;
  std::vector<int> place(size), &core = made.core_;
  for (const int x : kept) place[x] = -1;
  double arcs = 0;
  for (int x = 0; x < size; ++x) {
    if (place[x] == 0) core.push_back(x);
    if (actions[x] >= 0) arcs += stage.Arcs(actions[x]).size();
  }
  std::optional<StateElimination> chain;
  if (size > kFewStates && 5 * arcs < 1.0 * size * size) {
    CountWork(30.0 * size + 10 * arcs);
    chain.emplace(stage, actions, discount);
    const absl::Status thinned = made.Thin(most_work, &*chain, &core);
    CountWork(chain->work());
    WCDP_RETURN_IF_ERROR(thinned);
    most_work -= chain->work();
  }
  made.eliminated_ = static_cast<int>(core.size());
  core.insert(core.end(), kept.begin(), kept.end());
  const int count = static_cast<int>(core.size());
  if (count > kMostCoreStates || count * CoreWork(count) > most_work)
    return TooDense();
  for (int i = 0; i < count; ++i) place[core[i]] = i;
  made.steps_.setZero(count, count);
  std::vector<double> ends(count, 1);
  for (int i = 0; i < count; ++i) {
    if (chain) {
      ends[i] = chain->ends(core[i]);
      for (const Arc& arc : chain->arcs(core[i]))
        made.steps_(i, place[arc.state]) = arc.weight;
    } else if (const int action = actions[core[i]]; action >= 0) {
      ends[i] = 1 - discount;
      for (const Stage::Arc arc : stage.Arcs(action))
        made.steps_(i, place[arc.state]) = discount * arc.probability;
    }
  }
  WCDP_RETURN_IF_ERROR(made.EliminateCore(std::move(ends)));
  return made;
}

// Markowitz's rule, roughly: each pass takes the states that add few arcs.
absl::Status EliminatedChain::Thin(double most_work, StateElimination* chain,
                                   std::vector<int>* left) {
  // An arc in a list costs about so many operations.
  constexpr double kArcWork = 4;
  gone_.reserve(left->size() + 1);
  for (double most_fill = 1;
       kArcWork * most_fill <= 1.5 * CoreWork(left->size()) + kArcWork &&
       !left->empty();) {
    bool fits = true;
    const size_t taken = std::erase_if(*left, [&](int state) {
      if (!fits || chain->FillOf(state) > most_fill) return false;
      const double leaves = chain->Eliminate(state, {}, &entries_);
      onward_.insert(onward_.end(), chain->arcs(state).begin(),
                     chain->arcs(state).end());
      gone_.push_back({state, leaves, onward_.size(), entries_.size()});
      fits = chain->work() <= most_work &&
             chain->arcs() <= kMostEliminationArcs && !Interrupted();
      return true;
    });
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    if (!fits) return TooDense();
    if (taken <= left->size() / 8) most_fill *= 1.5;
  }
  return absl::OkStatus();
}

absl::Status EliminatedChain::EliminateCore(std::vector<double> ends) {
  const int size = static_cast<int>(core_.size());
  leaves_.assign(size, 1);
  for (int i = 0; i < size; ++i) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    double work = 50 + 25.0 * size;
    for (int k = 0; k < std::min(i, eliminated_); ++k) {
      const double weight = steps_(i, k);
      if (weight == 0) continue;
      steps_.row(i).tail(size - k - 1) +=
          weight * steps_.row(k).tail(size - k - 1);
      ends[i] += weight * ends[k];
      work += 0.4 * (size - k);
    }
    CountWork(work);
    if (i >= eliminated_) continue;
    leaves_[i] = ends[i];
    for (int j = i + 1; j < size; ++j) leaves_[i] += steps_(i, j);
    steps_.row(i).tail(size - i - 1) /= leaves_[i];
    ends[i] /= leaves_[i];
  }
  return absl::OkStatus();
}

void EliminatedChain::SumOnward(absl::Span<double> table) const {
  for (int i = 1; i < gone_.size(); ++i) {
    const double sum = table[gone_[i].state] /= gone_[i].leaves;
    for (size_t k = gone_[i - 1].end_entries; k < gone_[i].end_entries; ++k)
      table[entries_[k].state] += entries_[k].weight * sum;
  }
  for (int i = 0; i < core_.size(); ++i) {
    double sum = table[core_[i]];
    for (int k = 0; k < std::min(i, eliminated_); ++k)
      sum += steps_(i, k) * table[core_[k]];
    table[core_[i]] = sum / leaves_[i];
  }
}

void EliminatedChain::AddEnds(absl::Span<double> sums) const {
  for (int i = eliminated_ - 1; i >= 0; --i) {
    double sum = sums[core_[i]];
    for (int j = i + 1; j < core_.size(); ++j)
      sum += steps_(i, j) * sums[core_[j]];
    sums[core_[i]] = sum;
  }
  for (size_t i = gone_.size() - 1; i > 0; --i) {
    for (size_t k = gone_[i - 1].end_onward; k < gone_[i].end_onward; ++k)
      sums[gone_[i].state] += onward_[k].weight * sums[onward_[k].state];
  }
}

void EliminatedChain::CarryOnward(absl::Span<double> mass) const {
  for (int i = 1; i < gone_.size(); ++i) {
    for (size_t k = gone_[i - 1].end_onward; k < gone_[i].end_onward; ++k)
      mass[onward_[k].state] += mass[gone_[i].state] * onward_[k].weight;
  }
  for (int i = 0; i < eliminated_; ++i) {
    const double own = mass[core_[i]];
    for (int j = i + 1; j < core_.size(); ++j)
      mass[core_[j]] += own * steps_(i, j);
  }
}

void EliminatedChain::CountVisits(absl::Span<double> mass) const {
  for (int i = static_cast<int>(core_.size()) - 1; i >= 0; --i) {
    const double visits = mass[core_[i]] /= leaves_[i];
    for (int k = 0; k < std::min(i, eliminated_); ++k)
      mass[core_[k]] += visits * steps_(i, k);
  }
  for (size_t i = gone_.size() - 1; i > 0; --i) {
    double& own = mass[gone_[i].state];
    for (size_t k = gone_[i - 1].end_entries; k < gone_[i].end_entries; ++k)
      own += mass[entries_[k].state] * entries_[k].weight;
    own /= gone_[i].leaves;
  }
}

}  // namespace wcdp
