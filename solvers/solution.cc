#include "solvers/solution.h"

#include "models/common/status_macros.h"

namespace wcdp {

const Line* Solution::Find(const std::string& label) const {
  for (const Line& line : lines) {
    if (line.label == label) return &line;
  }
  return nullptr;
}

absl::StatusOr<const Line*> Solution::Require(const std::string& label) const {
  if (const Line* line = Find(label)) return line;
  for (const Skipped& method : skipped) {
    if (method.label == label) return At(label, method.reason);
  }
  return BadInput(label, " was not run");
}

Finding Solution::FindingOf(const Line& line) const {
  return {line.label, line.role,
          line.outcome.estimate * (maximizes() ? 1 : -1)};
}

std::vector<Finding> Solution::Findings() const {
  std::vector<Finding> findings;
  for (const Line& line : lines) {
    if (line.role != Role::kDiagnostic && !line.entrant)
      findings.push_back(FindingOf(line));
  }
  return findings;
}

}  // namespace wcdp
