// Solves pumps.json, and asks the best policy what to do about a broken pump.

#include <iostream>
#include <string>

#include "api/wcdp.h"

namespace {

absl::Status Advise(const std::string& path) {
  const absl::StatusOr<wcdp::Problem> problem = wcdp::ReadProblem(path);
  if (!problem.ok()) return problem.status();
  const absl::StatusOr<wcdp::SolveResult> result = wcdp::Solve(*problem);
  if (!result.ok()) return result.status();
  if (!result->policy.ok()) return result->policy.status();
  absl::StatusOr<wcdp::Agent> agent = wcdp::Agent::Create(*result->policy);
  if (!agent.ok()) return agent.status();
  const absl::StatusOr<wcdp::Decision> decision =
      agent->Act(/*period=*/0, {2, 0, 0, 0, 0});
  if (!decision.ok()) return decision.status();
  std::cout << result->policy->method() << " is worth "
            << result->policy->bracket().policy().value()
            << ", and says: " << decision->action_names(0) << "\n";
  return absl::OkStatus();
}

}  // namespace

int main(int argc, char** argv) {
  const absl::Status status = Advise(argc > 1 ? argv[1] : "pumps.json");
  if (!status.ok()) std::cerr << status.message() << "\n";
  return status.ok() ? 0 : 1;
}
