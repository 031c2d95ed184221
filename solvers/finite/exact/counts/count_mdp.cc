#include "solvers/finite/exact/counts/count_mdp.h"

#include <algorithm>
#include <utility>

#include "absl/functional/function_ref.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/counts/count_space.h"

namespace wcdp {
namespace {

using Split = CountMdp::Split;

constexpr char kWithoutCounts[] = "lagrangian or information_practical";

constexpr double kMostCountArcs = 4e7;
constexpr double kMostSplits = 2e6;
constexpr double kSplitWork = 40;

// The distribution of a class's spread, as its copies are placed one by one.
class NextCounts {
 public:
  NextCounts(const Spreads& spreads, int copies, int states)
      : spreads_(spreads), states_(states) {
    std::vector<int> counts(states);
    for (int number = 0; number < spreads.size(copies - 1); ++number) {
      spreads.Read(number, absl::MakeSpan(counts));
      for (int x = 0; x < states; ++x) {
        // Number takes no notice of state 0, where Read puts the missing copy.
        ++counts[x];
        with_one_more_.push_back(spreads.Number(counts));
        --counts[x];
      }
    }
  }

  void Clear() {
    placed_ = 0;
    chances_ = {1};
  }

  void Place(absl::Span<const int> states,
             absl::Span<const double> probabilities) {
    CountWork(chances_.size() * (1.0 + states.size()));
    next_.assign(spreads_.size(++placed_), 0);
    for (size_t number = 0; number < chances_.size(); ++number) {
      if (chances_[number] == 0) continue;
      const int* const after = &with_one_more_[number * states_];
      for (int i = 0; i < states.size(); ++i)
        next_[after[states[i]]] += Both(chances_[number], probabilities[i]);
    }
    chances_.swap(next_);
  }

  const std::vector<double>& chances() const { return chances_; }

 private:
  const Spreads& spreads_;
  const int states_;
  // By spread and state.
  std::vector<int> with_one_more_;
  int placed_ = 0;
  std::vector<double> chances_, next_;
};

class CountMdpBuilder {
 public:
  CountMdpBuilder(const Classes& classes, double work_limit)
      : classes_(classes),
        model_(classes.model()),
        space_(classes),
        work_limit_(work_limit) {
    for (int k = 0; k < classes.size(); ++k)
      next_counts_.emplace_back(space_.spreads(k), classes.copies(k),
                                classes.project(k).num_states());
  }

  // `list` appends the splits for some counts.
  absl::StatusOr<CountMdp> Build(
      absl::FunctionRef<absl::Status(absl::Span<const int>,
                                     std::vector<Split>*)>
          list) {
    CountMdp mdp;
    Project& project = mdp.project;
    for (int x = 0; x < space_.size(); ++x) {
      const std::vector<int> counts = space_.Read(x);
      WCDP_RETURN_IF_ERROR(list(counts, &mdp.splits));
      if (mdp.splits.size() == project.num_actions())
        mdp.splits.push_back(AnySplit(counts));
      project.first_action.push_back(static_cast<int>(mdp.splits.size()));
      WCDP_RETURN_IF_ERROR(
          CheckSoFar(mdp.splits.size(), kMostSplits, "joint actions"));
    }
    // Rows are seldom sparse once many copies move, so this refuses early.
    const double rows = 1.0 * mdp.splits.size() * model_.num_stages();
    const int crowd = model_.num_copies() - classes_.size();
    WCDP_RETURN_IF_ERROR(CheckWork(rows * space_.size() * (1 + crowd),
                                   work_limit_, kWithoutCounts));
    project.stages.resize(model_.num_stages(), {.num_constraints = 1});
    double arcs = 0;
    for (const Node node : model_.Nodes(project.stages.size())) {
      Stage& stage = project.stages[project.StageIndex(node)];
      for (int x = 0; x < space_.size(); ++x) {
        for (const int a : project.Actions(x)) {
          stage.listed.push_back(a - project.first_action[x]);
          Append(node, mdp.splits[a], &stage);
        }
        WCDP_RETURN_IF_ERROR(CheckSoFar(arcs + stage.next_state.size(),
                                        kMostCountArcs,
                                        "transitions between counts"));
      }
      arcs += stage.next_state.size();
    }
    SetStart(&project);
    return mdp;
  }

  // Appends each split that is feasible at some node.
  absl::Status ListAll(absl::Span<const int> counts,
                       std::vector<Split>* splits) {
    std::vector<std::pair<int, int>> occupied;
    double ways = 1;
    for (int k = 0; k < classes_.size(); ++k) {
      const Project& project = classes_.project(k);
      for (int x = 0; x < project.num_states(); ++x) {
        const int count = counts[classes_.first_cell(k) + x];
        if (count == 0) continue;
        occupied.emplace_back(k, x);
        for (int i = 1; i < project.Actions(x).size(); ++i)
          ways = ways * (count + i) / i;
      }
    }
    CountWork(std::min(ways, 1e15) * kSplitWork * model_.num_stages());
    WCDP_RETURN_IF_ERROR(
        CheckWork(limits_.work(), work_limit_, kWithoutCounts));
    Split split;
    // Shares out the copies that are `left` in a cell, from `action` on.
    const auto share = [&](const auto& self, int cell, int action,
                           int left) -> void {
      if (left == 0 && ++cell == occupied.size()) {
        for (const Node node : model_.Nodes(model_.num_stages())) {
          if (Fits(node, split)) return splits->push_back(split);
        }
        return;
      }
      const auto [k, x] = occupied[cell];
      const std::vector<int>& first_action = classes_.project(k).first_action;
      if (left == 0) {
        action = first_action[x];
        left = counts[classes_.first_cell(k) + x];
      }
      for (int a = action;
           a < first_action[x + 1] && splits->size() <= kMostSplits; ++a) {
        const int fewest = a + 1 == first_action[x + 1] ? left : 1;
        for (int copies = left; copies >= fewest; --copies) {
          split.push_back({k, a, copies});
          self(self, cell, a + 1, left - copies);
          split.pop_back();
        }
      }
    };
    share(share, -1, 0, 0);
    return absl::OkStatus();
  }

  // For a state with no feasible split, since each state needs an action.
  Split AnySplit(absl::Span<const int> counts) const {
    Split split;
    for (int k = 0; k < classes_.size(); ++k) {
      for (int x = 0; x < classes_.project(k).num_states(); ++x) {
        if (const int count = counts[classes_.first_cell(k) + x]; count > 0)
          split.push_back({k, classes_.project(k).first_action[x], count});
      }
    }
    return split;
  }

 private:
  absl::Status CheckSoFar(double size, double limit, const char* what) const {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    WCDP_RETURN_IF_ERROR(
        CheckWork(limits_.work(), work_limit_, kWithoutCounts));
    return CheckSize(size, limit, absl::StrCat(what, " or more"),
                     kWithoutCounts);
  }

  bool Fits(Node node, const Split& split) const {
    for (int l = 0; l < model_.num_constraints(); ++l) {
      double total = 0;
      for (const auto& [k, action, copies] : split)
        total += copies * classes_.project(k).stage(node).Usage(action)[l];
      if (model_.constraints()[l].Violation(node, total) > 0) return false;
    }
    return true;
  }

  // The classes move independently.
  std::vector<Project::Start> Combine() const {
    std::vector<Project::Start> row = {{0, 1}}, longer;
    for (const NextCounts& next : next_counts_) {
      const int size = static_cast<int>(next.chances().size());
      CountWork(3.0 * row.size() * size);
      longer.clear();
      for (const auto [state, probability] : row) {
        for (int number = 0; number < size; ++number) {
          if (const double chance = next.chances()[number]; chance > 0)
            longer.push_back(
                {state * size + number, Both(probability, chance)});
        }
      }
      row.swap(longer);
    }
    return row;
  }

  void Append(Node node, const Split& split, Stage* to) {
    for (NextCounts& next : next_counts_) next.Clear();
    double reward = 0;
    for (const auto& [k, action, copies] : split) {
      const Stage& stage = classes_.project(k).stage(node);
      reward += copies * stage.reward[action];
      const int first = stage.first_next[action];
      const size_t length = stage.first_next[action + 1] - first;
      for (int i = 0; i < copies; ++i)
        next_counts_[k].Place({stage.next_state.RowAt(first), length},
                              {&stage.probability[first], length});
    }
    to->reward.push_back(reward);
    to->usage.push_back(Fits(node, split) ? 0 : 1);
    for (const auto [state, probability] : Combine()) {
      to->next_state.push_back(state);
      to->probability.push_back(probability);
    }
    to->first_next.push_back(static_cast<int>(to->next_state.size()));
  }

  void SetStart(Project* project) {
    for (NextCounts& next : next_counts_) next.Clear();
    for (int c = 0; c < model_.num_copies(); ++c) {
      std::vector<int> states;
      std::vector<double> probabilities;
      for (const auto [state, probability] : model_.copy(c).Starts()) {
        states.push_back(state);
        probabilities.push_back(probability);
      }
      next_counts_[classes_.of_copy(c)].Place(states, probabilities);
    }
    project->initial_state =
        space_.Number(classes_.Count(model_.InitialStates()));
    if (model_.random_start()) project->initial_distribution = Combine();
  }

  const Limits limits_;
  const Classes& classes_;
  const Model& model_;
  const CountSpace space_;
  const double work_limit_;
  std::vector<NextCounts> next_counts_;
};

absl::Status CheckCountStates(const Classes& classes, double work_limit) {
  const double states = CountSpreads(classes);
  WCDP_RETURN_IF_ERROR(CheckSize(states, kMostCountStates,
                                 "joint states, with identical copies counted",
                                 kWithoutCounts));
  return CheckWork(states * (classes.moves() + states), work_limit,
                   kWithoutCounts);
}

}  // namespace

absl::StatusOr<CountMdp> MakeCountMdp(const Classes& classes,
                                      double work_limit) {
  WCDP_RETURN_IF_ERROR(CheckCountStates(classes, work_limit));
  CountMdpBuilder builder(classes, work_limit);
  return builder.Build(
      [&](absl::Span<const int> counts, std::vector<Split>* splits) {
        return builder.ListAll(counts, splits);
      });
}

absl::StatusOr<CountMdp> MakeCountChain(const Classes& classes,
                                        const CountPolicy::Counter& policy,
                                        double work_limit) {
  WCDP_RETURN_IF_ERROR(CheckCountStates(classes, work_limit));
  const Model& model = classes.model();
  // By split: whether the policy chose it.
  std::vector<bool> chosen;
  CountMdpBuilder builder(classes, work_limit);
  const auto choose = [&](absl::Span<const int> counts,
                          std::vector<Split>* splits) {
    for (const Node node : model.Nodes(model.num_signals())) {
      std::vector<int> taken(classes.moves());
      absl::Status status = policy(node, counts, absl::MakeSpan(taken));
      chosen.push_back(status.ok());
      if (absl::IsFailedPrecondition(status)) {
        splits->push_back(builder.AnySplit(counts));
        continue;
      }
      WCDP_RETURN_IF_ERROR(status);
      Split& split = splits->emplace_back();
      for (int k = 0; k < classes.size(); ++k) {
        for (int a = 0; a < classes.project(k).num_actions(); ++a) {
          if (const int copies = taken[classes.first_move(k) + a]; copies > 0)
            split.push_back({k, a, copies});
        }
      }
    }
    return absl::OkStatus();
  };
  WCDP_ASSIGN_OR_RETURN(CountMdp chain, builder.Build(choose));
  for (int s = 0; s < model.num_signals(); ++s) {
    for (int a = 0; a < chosen.size(); ++a) {
      if (!chosen[a] || a % model.num_signals() != s)
        chain.project.stages[s].usage[a] = 1;
    }
  }
  return chain;
}

}  // namespace wcdp
