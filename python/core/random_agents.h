#ifndef WCDP_PYTHON_CORE_RANDOM_AGENTS_H_
#define WCDP_PYTHON_CORE_RANDOM_AGENTS_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/context.h"
#include "solvers/solution.h"

namespace wcdp {

// Follows one of our policies that draws or remembers, on several paths.
class RandomAgents {
 public:
  // Null unless that line has such a policy.
  static std::shared_ptr<const Policy> PolicyOf(const Solution& solution,
                                                const std::string& label);

  // The solution must outlive it, and the line have such a policy.
  RandomAgents(const Solution& solution, const std::string& label, int paths,
               uint64_t seed);

  int paths() const { return static_cast<int>(agents_.size()); }
  // By their numbers within their states.
  absl::StatusOr<std::vector<int>> Act(int path, const Context& context,
                                       absl::Span<const int> states);

 private:
  const Model& model_;
  std::vector<std::unique_ptr<Policy::Agent>> agents_;
};

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_RANDOM_AGENTS_H_
