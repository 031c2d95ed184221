#include "solvers/finite/lagrangian/pool_multiples.h"

#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/container/flat_hash_map.h"
#include "absl/hash/hash.h"

namespace wcdp {
namespace {

auto MovesOf(const Stage& stage) {
  return std::tie(stage.first_next, stage.next_state, stage.probability);
}

// Any measure would do that grows in proportion.
double SizeOf(const Project& project) {
  double size = 0;
  for (const double reward : project.stages[0].reward) size += std::abs(reward);
  for (const double usage : project.stages[0].usage) size += std::abs(usage);
  return size > 0 ? size : 1;
}

// Single precision hides the rounding of a product, all but very rarely.
size_t HashOfShape(const Project& project, double size) {
  const Stage& stage = project.stages[0];
  std::vector<float> shares;
  for (const std::vector<double>* numbers : {&stage.reward, &stage.usage}) {
    for (const double number : *numbers)
      shares.push_back(static_cast<float>(number / size));
  }
  return absl::HashOf(MovesOf(stage), shares);
}

bool IsMultiple(const Project& one, double factor, const Project& other) {
  const auto near = [&](double own, double others) {
    return std::abs(own - factor * others) <= 1e-12 * std::abs(own);
  };
  return one.first_action == other.first_action &&
         one.stage_of == other.stage_of &&
         absl::c_equal(one.stages, other.stages,
                       [&](const Stage& a, const Stage& b) {
                         return MovesOf(a) == MovesOf(b) &&
                                absl::c_equal(a.reward, b.reward, near) &&
                                absl::c_equal(a.usage, b.usage, near);
                       });
}

struct Multiple {
  const Project* project;
  // Of the first in its group.
  double factor;
};

Project PoolOf(const std::vector<Multiple>& group) {
  const Project& first = *group[0].project;
  Project pool{.copies = 0,
               .first_action = first.first_action,
               .stages = first.stages,
               .stage_of = first.stage_of,
               .usable = first.usable};
  std::vector<double> start(first.num_states());
  double total = 0;
  for (const auto [project, factor] : group) {
    pool.copies += project->copies;
    total += factor * project->copies;
    for (const auto [state, probability] : project->Starts())
      start[state] += factor * project->copies * probability;
    for (int a = 0; a < project->num_actions(); ++a) {
      if (project->usable[a]) pool.usable[a] = true;
    }
  }
  pool.initial_state =
      static_cast<int>(absl::c_max_element(start) - start.begin());
  for (int x = 0; x < start.size(); ++x) {
    if (start[x] > 0)
      pool.initial_distribution.push_back({x, start[x] / total});
  }
  for (Stage& stage : pool.stages) {
    for (double& reward : stage.reward) reward *= total / pool.copies;
    for (double& usage : stage.usage) usage *= total / pool.copies;
  }
  return pool;
}

}  // namespace

std::optional<Model> PoolMultiples(const Model& model) {
  std::vector<std::vector<Multiple>> groups;
  std::vector<double> sizes;
  absl::flat_hash_map<size_t, std::vector<int>> by_hash;
  for (const Project& project : model.projects()) {
    const double size = SizeOf(project);
    std::vector<int>& known = by_hash[HashOfShape(project, size)];
    auto same = absl::c_find_if(known, [&](int k) {
      return IsMultiple(project, size / sizes[k], *groups[k][0].project);
    });
    if (same == known.end()) {
      same = known.insert(same, static_cast<int>(groups.size()));
      groups.emplace_back();
      sizes.push_back(size);
    }
    groups[*same].push_back({&project, size / sizes[*same]});
    if (2 * groups.size() > model.num_projects()) return std::nullopt;
  }
  std::vector<Project> pools;
  pools.reserve(groups.size());
  for (const std::vector<Multiple>& group : groups)
    pools.push_back(PoolOf(group));
  return model.Regrouped(std::move(pools));
}

}  // namespace wcdp
