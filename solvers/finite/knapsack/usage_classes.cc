#include "solvers/finite/knapsack/usage_classes.h"

#include <map>

namespace wcdp {

UsageClasses::UsageClasses(const Project& project, Node node, bool usable_only)
    : class_of(project.num_actions()) {
  const Stage& stage = project.stage(node);
  usages.num_constraints = stage.num_constraints;
  std::map<std::vector<double>, int> numbers;
  for (int a = 0; a < project.num_actions(); ++a) {
    if (usable_only && !project.usable[a]) continue;
    const auto usage = stage.Usage(a);
    const auto [entry, added] = numbers.emplace(
        std::vector<double>(usage.begin(), usage.end()), numbers.size());
    class_of[a] = entry->second;
    if (added)
      usages.usage.insert(usages.usage.end(), usage.begin(), usage.end());
  }
  size = static_cast<int>(numbers.size());
}

}  // namespace wcdp
