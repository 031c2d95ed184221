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
  // With `draws` it rounds at random.
  static CountPolicy::Counter Start(const LpUpdatePolicy& policy,
                                    std::optional<RandomStream> draws) {
    return std::bind_front(&LpUpdater::Act,
                           std::make_shared<LpUpdater>(policy, draws));
  }

  LpUpdater(const LpUpdatePolicy& policy, std::optional<RandomStream> draws)
      : classes_(policy.classes()),
        window_(policy.window()),
        draws_(draws),
        by_merit_(window_.periods == 0 || !IsRankable(classes_.model())) {}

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
    FluidPlan plan = lp_->Plan();
    // The tail's flows are sums over all periods, and no plan for this one.
    if (window_.periods == 0) {
      absl::c_fill(plan.copies, 0);
    } else if (draws_) {
      RoundAtRandom(classes_, period, counts, draws_->Uniform(period), &plan);
    }
    WCDP_ASSIGN_OR_RETURN(
        const bool found,
        RoundToFeasible(classes_, period, counts, plan, by_merit_, taken));
    if (!found) return NoFeasibleAction(period);
    if (!draws_ && !classes_.model().horizon() &&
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
  const std::optional<RandomStream> draws_;
  const bool by_merit_;
  std::optional<FluidLp> lp_;
  // Few copies come back to the same counts often.
  std::map<std::vector<int>, std::vector<int>> answers_;
};

class RandomlyRounded : public Policy {
 public:
  explicit RandomlyRounded(const LpUpdatePolicy& policy) : policy_(policy) {}

  std::unique_ptr<Agent> Start(const RandomStream& stream) const override {
    return MakeCountingAgent(policy_.classes(),
                             LpUpdater::Start(policy_, stream));
  }

 private:
  const LpUpdatePolicy& policy_;
};

}  // namespace

absl::Status LpUpdatePolicy::CheckFits(const Classes& classes,
                                       const FluidWindow& window) {
  constexpr char kInstead[] = "a shorter window, or greedy_policy";
  if (window.periods < (window.tail ? 0 : 1))
    return BadInput("window is ", window.periods,
                    "; it must be at least 1, or 0 under a discount if the "
                    "periods after it have a value");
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
  return LpUpdater::Start(*this, std::nullopt);
}

std::unique_ptr<Policy> WithRandomRounding(const LpUpdatePolicy& policy) {
  return std::make_unique<RandomlyRounded>(policy);
}

}  // namespace wcdp
