#include "solvers/finite/lagrangian/cut_master.h"

#include <utility>

#include "models/common/status_macros.h"

namespace wcdp {

CutMaster::CutMaster(const ScaledMultipliers& units, int groups)
    : units_(units), groups_(groups), excess_(units.size()) {
  for (const double budget : units.budgets()) lp_.AddColumn(0, 0, -budget);
  for (int group = 0; group < groups; ++group)
    lp_.AddColumn(-kInfinity, kInfinity, -1);
}

void CutMaster::AddCut(int group, double reward,
                       absl::Span<const double> usage) {
  std::vector<LinearProgram::Term> terms = {{units_.size() + group, 1}};
  for (int i = 0; i < usage.size(); ++i) terms.push_back({i, usage[i]});
  lp_.AddRow(reward, kInfinity, std::move(terms));
  for (int i = 0; cuts_ < groups_ && i < usage.size(); ++i)
    excess_[i] += usage[i] - units_.budgets()[i] / groups_;
  ++cuts_;
}

double CutMaster::Forecast(double round_work) const {
  double binding = 0;
  for (int i = 0; i < excess_.size(); ++i)
    binding += std::abs(units_.constraint(i).ClampMultiplier(excess_[i])) >
               1e-9 * units_.weight(i);
  // A round adds a cut for each group, and makes about a pivot for each budget
  // that binds.
  const double rounds = 6 + binding * (2 + binding / groups_);
  return rounds * (round_work + 5e4 +
                   binding * groups_ * rounds * (10.0 + units_.size()) / 2);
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
