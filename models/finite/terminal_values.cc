#include "models/finite/terminal_values.h"

#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"
#include "models/finite/signal.h"

namespace wcdp {

absl::Status AddTerminalRewards(const Problem& frame,
                                absl::Span<const double> rewards,
                                Project* project, int64_t* numbers) {
  if (rewards.empty()) return absl::OkStatus();
  if (!frame.has_horizon()) return BadInput("terminal values need a horizon");
  WCDP_ASSIGN_OR_RETURN(const Signal signal, Signal::Read(frame));
  const int rows = frame.horizon() * signal.size();
  if (project->num_rows() < rows)
    WCDP_RETURN_IF_ERROR(CountNumbers(
        int64_t{rows} * project->num_actions() * (1 + frame.constraints_size()),
        numbers));
  std::vector<int> stage_of, users(project->stages.size());
  stage_of.reserve(rows);
  for (const Node node : signal.Nodes(rows))
    ++users[stage_of.emplace_back(project->StageIndex(node))];

  const int states = project->num_states();
  for (int row = rows - signal.size(); row < rows; ++row) {
    if (users[stage_of[row]] > 1) {
      --users[stage_of[row]];
      project->stages.push_back(project->stages[stage_of[row]]);
      stage_of[row] = static_cast<int>(project->stages.size()) - 1;
    }
    Stage& last = project->stages[stage_of[row]];
    for (const auto [next, probability] :
         signal.Successors(signal.AtRow(row))) {
      for (int a = 0; a < project->num_actions(); ++a)
        last.reward[a] += frame.discount() * probability *
                          last.Expect(a, &rewards[next.signal() * states]);
    }
  }
  project->stage_of = std::move(stage_of);
  return absl::OkStatus();
}

}  // namespace wcdp
