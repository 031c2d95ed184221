#include "solvers/finite/lagrangian/cut_master.h"

#include <utility>

#include "models/common/status_macros.h"

namespace wcdp {

CutMaster::CutMaster(const ScaledMultipliers& units, int groups)
    : units_(units) {
  for (const double budget : units.budgets()) lp_.AddColumn(0, 0, -budget);
  for (int group = 0; group < groups; ++group)
    lp_.AddColumn(-kInfinity, kInfinity, -1);
}

void CutMaster::AddCut(int group, double reward,
                       absl::Span<const double> usage) {
  std::vector<LinearProgram::Term> terms = {{units_.size() + group, 1}};
  for (int i = 0; i < usage.size(); ++i) terms.push_back({i, usage[i]});
  lp_.AddRow(reward, kInfinity, std::move(terms));
}

void CutMaster::SetBox(absl::Span<const double> center, double radius) {
  for (int i = 0; i < center.size(); ++i)
    lp_.SetColumnBounds(
        i, units_.constraint(i).ClampMultiplier(center[i] - radius),
        units_.constraint(i).ClampMultiplier(center[i] + radius));
}

absl::StatusOr<std::vector<double>> CutMaster::Solve() {
  WCDP_RETURN_IF_ERROR(lp_.Solve());
  std::vector<double> point(units_.size());
  for (int i = 0; i < point.size(); ++i)
    point[i] = units_.constraint(i).ClampMultiplier(lp_.value(i));
  return point;
}

}  // namespace wcdp
