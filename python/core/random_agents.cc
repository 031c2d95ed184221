#include "python/core/random_agents.h"

#include <variant>

#include "solvers/finite/core/listed_actions.h"

namespace wcdp {

std::shared_ptr<const Policy> RandomAgents::PolicyOf(const Solution& solution,
                                                     const std::string& label) {
  const Line* const line = solution.Find(label);
  const auto* const found =
      line == nullptr ? nullptr : std::get_if<FiniteSolution>(&line->solution);
  return found == nullptr ? nullptr : found->random_policy;
}

RandomAgents::RandomAgents(const Solution& solution, const std::string& label,
                           int paths, uint64_t seed)
    : model_(std::get<FiniteInstance>(*solution.instance).model()) {
  const std::shared_ptr<const Policy> policy = PolicyOf(solution, label);
  for (int path = 0; path < paths; ++path)
    agents_.push_back(policy->Start(RandomStream(seed).Child(path)));
}

absl::StatusOr<std::vector<int>> RandomAgents::Act(
    int path, const Context& context, absl::Span<const int> states) {
  return ListedActions(model_, *agents_[path], context, states);
}

}  // namespace wcdp
