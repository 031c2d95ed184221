#include "solvers/linear_quadratic/row_control.h"

#include <cmath>

#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "solvers/common/referee.h"
#include "solvers/linear_quadratic/control_policies.h"

namespace wcdp {
namespace {

// An action that is stretched to its budget may miss it by rounding.
constexpr double kBudgetRounding = 1e-9;

absl::Status CheckSquares(const ControlModel& model, int period,
                          absl::Span<const double> actions) {
  double total = 0;
  for (const double action : actions) total += action * action;
  if (std::isfinite(total) &&
      total >= model.budgets[period] * (1 - kBudgetRounding))
    return absl::OkStatus();
  return BadInput(absl::StrFormat(
      "the policy breaks a constraint in period %d: its squared actions add up "
      "to %.12g, and must be finite and at least %.12g",
      period, total, model.budgets[period]));
}

}  // namespace

absl::StatusOr<std::vector<double>> ControlInRows(const ControlModel& model,
                                                  RowPolicy& policy,
                                                  const Riccati& control,
                                                  const RandomStream& scenarios,
                                                  int first, int count) {
  WCDP_RETURN_IF_ERROR(
      StartRows(policy, count, scenarios.Child(first).Child("policy")));
  std::vector<ControlWalker> walkers;
  walkers.reserve(count);
  std::vector<std::vector<double>> noise(count);
  for (int row = 0; row < count; ++row) {
    noise[row] = DrawNoise(model, scenarios.Child(first + row));
    walkers.emplace_back(model, noise[row]);
  }
  const size_t width = model.projects();
  std::vector<double> states, actions(count * width);
  for (int t = 0; t < model.horizon(); ++t) {
    states.clear();
    for (const ControlWalker& walker : walkers)
      states.insert(states.end(), walker.states().begin(),
                    walker.states().end());
    const Rows<double> rows{t, count, states};
    WCDP_RETURN_IF_ERROR(AskRows(policy, rows, absl::MakeSpan(actions)));
    for (int row = 0; row < count; ++row) {
      const auto own = absl::MakeConstSpan(actions).subspan(row * width, width);
      if (const absl::Status status = CheckSquares(model, t, own); !status.ok())
        return OnRow(status, rows, row);
      walkers[row].Move(t, own);
    }
  }
  std::vector<double> costs(count);
  for (int row = 0; row < count; ++row) {
    const ControlPath& path = walkers[row].path();
    costs[row] = path.cost - Surprise(model, control, path, noise[row]);
  }
  return costs;
}

}  // namespace wcdp
