#include "solvers/finite/core/classes.h"

#include <tuple>

#include "absl/algorithm/container.h"
#include "absl/container/flat_hash_map.h"
#include "absl/hash/hash.h"

namespace wcdp {
namespace {

auto NumbersOf(const Stage& stage) {
  return std::tie(stage.reward, stage.usage, stage.first_next, stage.next_state,
                  stage.probability, stage.listed);
}

bool AreAlike(const Project& one, const Project& other) {
  return one.first_action == other.first_action &&
         one.stage_of == other.stage_of &&
         absl::c_equal(one.stages, other.stages,
                       [](const Stage& a, const Stage& b) {
                         return NumbersOf(a) == NumbersOf(b);
                       });
}

}  // namespace

Classes Classes::Merged(const Model& model) {
  Classes classes(model);
  absl::flat_hash_map<size_t, std::vector<int>> by_hash;
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    std::vector<int>& known =
        by_hash[absl::HashOf(NumbersOf(project.stages[0]))];
    auto same = absl::c_find_if(
        known, [&](int k) { return AreAlike(classes.project(k), project); });
    if (same == known.end()) {
      same = known.insert(same, classes.size());
      classes.AddClass(n);
    }
    classes.AddCopies(*same, project.copies);
  }
  return classes;
}

Classes Classes::Apart(const Model& model) {
  Classes classes(model);
  for (int c = 0; c < model.num_copies(); ++c) {
    classes.AddClass(model.project_of(c));
    classes.AddCopies(c, 1);
  }
  return classes;
}

void Classes::AddClass(int project) {
  first_project_.push_back(project);
  copies_.push_back(0);
  first_cell_.push_back(cells() + model_->projects()[project].num_states());
  first_move_.push_back(moves() + model_->projects()[project].num_actions());
}

void Classes::AddCopies(int k, int count) {
  copies_[k] += count;
  class_of_.insert(class_of_.end(), count, k);
}

std::vector<int> Classes::OfProjects() const {
  std::vector<int> classes(model_->num_projects());
  for (int c = 0; c < class_of_.size(); ++c)
    classes[model_->project_of(c)] = class_of_[c];
  return classes;
}

std::vector<int> Classes::Count(absl::Span<const int> states) const {
  std::vector<int> counts(cells());
  for (int c = 0; c < states.size(); ++c)
    ++counts[first_cell_[class_of_[c]] + states[c]];
  return counts;
}

std::vector<double> Classes::MeanStart() const {
  std::vector<double> counts(cells());
  for (int c = 0; c < class_of_.size(); ++c) {
    for (const auto [state, probability] : model_->copy(c).Starts())
      counts[first_cell_[class_of_[c]] + state] += probability;
  }
  return counts;
}

std::vector<Project> Classes::Pools() const {
  const std::vector<double> mean_start = MeanStart();
  std::vector<Project> pools;
  for (int k = 0; k < size(); ++k) {
    Project& pool = pools.emplace_back(
        Project{.copies = copies(k), .first_action = project(k).first_action});
    const auto counts =
        absl::MakeSpan(mean_start).subspan(first_cell(k), pool.num_states());
    pool.initial_state =
        static_cast<int>(absl::c_max_element(counts) - counts.begin());
    for (int x = 0; x < counts.size(); ++x) {
      if (counts[x] > 0)
        pool.initial_distribution.push_back({x, counts[x] / pool.copies});
    }
  }
  return pools;
}

std::vector<double> Classes::ByCell(absl::Span<const double> by_move) const {
  std::vector<double> sums(cells());
  for (int k = 0; k < size(); ++k) {
    const std::vector<int>& first = project(k).first_action;
    for (int x = 0; x + 1 < first.size(); ++x) {
      for (int a = first[x]; a < first[x + 1]; ++a)
        sums[first_cell(k) + x] += by_move[first_move(k) + a];
    }
  }
  return sums;
}

void Classes::HandOut(absl::Span<const int> states, std::vector<int> taken,
                      absl::Span<int> actions) const {
  for (int c = 0; c < states.size(); ++c) {
    int* const left = &taken[first_move_[class_of_[c]]];
    int action = project(class_of_[c]).first_action[states[c]];
    while (left[action] == 0) ++action;
    --left[action];
    actions[c] = action;
  }
}

bool Classes::IsFeasible(Node node, absl::Span<const int> taken) const {
  std::vector<double> totals(model_->num_constraints());
  for (int k = 0; k < size(); ++k) {
    const Stage& stage = project(k).stage(node);
    for (int a = 0; a < project(k).num_actions(); ++a) {
      const int count = taken[first_move_[k] + a];
      for (int l = 0; count > 0 && l < totals.size(); ++l)
        totals[l] += count * stage.Usage(a)[l];
    }
  }
  return model_->Allows(node, totals);
}

}  // namespace wcdp
