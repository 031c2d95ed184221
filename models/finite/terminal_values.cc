#include "models/finite/terminal_values.h"

#include <vector>

#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"

namespace wcdp {

absl::Status AddTerminalRewards(const Problem& frame,
                                absl::Span<const double> rewards,
                                Project* project, int64_t* numbers) {
  if (rewards.empty()) return absl::OkStatus();
  if (!frame.has_horizon()) return BadInput("terminal values need a horizon");
  const int rows = frame.horizon();
  std::vector<Stage>& stages = project->stages;
  if (project->num_rows() < rows) {
    WCDP_RETURN_IF_ERROR(CountNumbers(
        int64_t{rows} * project->num_actions() * (1 + frame.constraints_size()),
        numbers));
    project->stage_of.assign(rows, 0);
    project->stage_of.back() = 1;
    stages.push_back(stages[0]);
  }
  Stage& last = stages.back();
  for (int a = 0; a < project->num_actions(); ++a)
    last.reward[a] += frame.discount() * last.Expect(a, rewards.data());
  return absl::OkStatus();
}

}  // namespace wcdp
