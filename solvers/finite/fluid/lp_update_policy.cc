#include "solvers/finite/fluid/lp_update_policy.h"

#include <map>
#include <memory>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/fluid/rounding.h"
#include "solvers/finite/knapsack/ranking.h"

namespace wcdp {
namespace {

constexpr double kMostFluidColumns = 2e6;
constexpr double kMostFluidArcs = 3e7;
constexpr double kMostRememberedNumbers = 2e5;

class LpUpdater {
 public:
  LpUpdater(const Classes& classes, const FluidWindow& window)
      : classes_(classes),
        window_(window),
        lumpy_(!IsRankable(classes.model())) {}

  absl::Status Act(int period, absl::Span<const int> counts,
                   absl::Span<int> taken) {
    std::vector<int> key(counts.begin(), counts.end());
    if (const auto known = answers_.find(key); known != answers_.end()) {
      CountWork(300);
      absl::c_copy(known->second, taken.begin());
      return absl::OkStatus();
    }
    if (!lp_ || !lp_->Serves(period)) lp_.emplace(classes_, window_, period);
    WCDP_RETURN_IF_ERROR(Failed(lp_->Solve(period, counts)));
    WCDP_ASSIGN_OR_RETURN(
        const bool found,
        RoundToFeasible(classes_, period, counts, lp_->Plan(), lumpy_, taken));
    if (!found) return NoFeasibleAction(period);
    if (!classes_.model().horizon() &&
        answers_.size() * taken.size() < kMostRememberedNumbers)
      answers_.emplace(std::move(key),
                       std::vector<int>(taken.begin(), taken.end()));
    return absl::OkStatus();
  }

 private:
  // The LP has a solution, so only extreme numbers make CLP fail. That must not
  // pass for a state with no feasible action, nor end a whole solve.
  static absl::Status Failed(const absl::Status& status) {
    if (status.ok() || IsOverdue(status)) return status;
    return absl::ResourceExhaustedError(absl::StrCat(
        "the fluid LP's numbers range too widely: ", status.message()));
  }

  const Classes& classes_;
  const FluidWindow& window_;
  const bool lumpy_;
  std::optional<FluidLp> lp_;
  // Few copies come back to the same counts often.
  std::map<std::vector<int>, std::vector<int>> answers_;
};

}  // namespace

absl::Status LpUpdatePolicy::CheckFits(const Classes& classes,
                                       const FluidWindow& window) {
  constexpr char kInstead[] = "a shorter window, or greedy_policy";
  double arcs = 0;
  for (int k = 0; k < classes.size(); ++k)
    arcs +=
        1.0 * window.periods * classes.project(k).stages[0].next_state.size();
  WCDP_RETURN_IF_ERROR(CheckSize(arcs, kMostFluidArcs,
                                 "coefficients in the fluid LP", kInstead));
  return CheckSize(FluidLp::CountColumns(classes, window), kMostFluidColumns,
                   "columns in the fluid LP", kInstead);
}

CountPolicy::Counter LpUpdatePolicy::StartCounting() const {
  return std::bind_front(&LpUpdater::Act,
                         std::make_shared<LpUpdater>(classes(), window_));
}

}  // namespace wcdp
