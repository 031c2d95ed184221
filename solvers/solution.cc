#include "solvers/solution.h"

namespace wcdp {

const Line* Solution::Find(const std::string& label) const {
  for (const Line& line : lines) {
    if (line.label == label) return &line;
  }
  return nullptr;
}

std::vector<Finding> Solution::Findings() const {
  std::vector<Finding> findings;
  for (const Line& line : lines) {
    if (line.role != Role::kDiagnostic)
      findings.push_back(
          {line.label, line.role,
           line.outcome.estimate * (family->maximizes ? 1 : -1)});
  }
  return findings;
}

}  // namespace wcdp
