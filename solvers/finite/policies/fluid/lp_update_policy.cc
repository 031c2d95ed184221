#include "solvers/finite/policies/fluid/lp_update_policy.h"

#include <map>
#include <memory>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/memory/memory.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/ranking.h"
#include "solvers/finite/policies/fluid/rounding.h"

namespace wcdp {
namespace {

constexpr double kMostFluidColumns = 2e6;
constexpr double kMostFluidArcs = 3e7;
constexpr double kMostRememberedNumbers = 2e5;

// Over all of a policy's anchors.
constexpr double kMostAnchorColumns = 5e5;
// Over an infinite horizon, the anchor is where the fluid is after so many
// periods.
constexpr int kAnchorPeriods = 20;

// The LP has a solution, so only extreme numbers make CLP fail. That must not
// pass for a state with no feasible action, nor end a whole solve.
absl::Status FluidFailure(const absl::Status& status) {
  if (status.ok() || IsOverdue(status)) return status;
  return absl::ResourceExhaustedError(absl::StrCat(
      "the fluid LP's numbers range too widely: ", status.message()));
}

absl::StatusOr<FluidPlan> SolvePlan(Node node, absl::Span<const double> counts,
                                    FluidLp* lp) {
  WCDP_RETURN_IF_ERROR(FluidFailure(lp->Solve(node.period(), counts)));
  return lp->Plan();
}

std::vector<double> AsReals(absl::Span<const int> counts) {
  return {counts.begin(), counts.end()};
}

// With a `draw` it rounds at random.
absl::Status RoundPlan(const LpUpdatePolicy& policy, Node node,
                       absl::Span<const int> counts, FluidPlan plan,
                       std::optional<double> draw, absl::Span<int> taken) {
  const Classes& classes = policy.classes();
  // The tail's flows are sums over all periods, and no plan for this one.
  const bool tail_only = policy.window().periods == 0;
  if (tail_only) {
    absl::c_fill(plan.copies, 0);
  } else if (draw) {
    RoundAtRandom(classes, node, counts, *draw, &plan);
  }
  WCDP_ASSIGN_OR_RETURN(
      const bool found,
      RoundToFeasible(classes, node, counts, plan,
                      tail_only || !IsRankable(classes.model()), taken));
  return found ? absl::OkStatus() : NoFeasibleAction(node);
}

// By cell: where a plan's copies are in the next period.
std::vector<double> Flow(const Classes& classes, Node node,
                         const FluidPlan& plan) {
  std::vector<double> counts(classes.cells());
  for (int k = 0; k < classes.size(); ++k) {
    const Stage& stage = classes.project(k).stage(node);
    for (int a = 0; a < stage.reward.size(); ++a) {
      const double copies =
          std::max(0.0, plan.copies[classes.first_move(k) + a]);
      for (const Stage::Arc arc : stage.Arcs(a))
        counts[classes.first_cell(k) + arc.state] += copies * arc.probability;
    }
  }
  return counts;
}

class RandomlyRounded : public Policy {
 public:
  explicit RandomlyRounded(std::shared_ptr<const LpUpdatePolicy> policy)
      : policy_(std::move(policy)) {}

  std::unique_ptr<Agent> Start(const RandomStream& stream) const override {
    // It is never saved, so it may start each LP from the last one's solution.
    const auto lp = std::make_shared<std::optional<FluidLp>>();
    return MakeCountingAgent(
        policy_->classes(),
        [this, lp, stream](Node node, absl::Span<const int> counts,
                           absl::Span<int> taken) -> absl::Status {
          if (!*lp || !(*lp)->Serves(node.period()))
            lp->emplace(policy_->classes(), policy_->window(), node.period());
          WCDP_ASSIGN_OR_RETURN(FluidPlan plan,
                                SolvePlan(node, AsReals(counts), &**lp));
          return RoundPlan(*policy_, node, counts, std::move(plan),
                           stream.Uniform(node.period()), taken);
        });
  }

 private:
  const std::shared_ptr<const LpUpdatePolicy> policy_;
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

absl::StatusOr<std::unique_ptr<LpUpdatePolicy>> LpUpdatePolicy::Create(
    Classes classes, FluidWindow window) {
  auto policy = absl::WrapUnique(
      new LpUpdatePolicy(std::move(classes), std::move(window)));
  if (policy->window_.anchored) WCDP_RETURN_IF_ERROR(policy->SolveAnchors());
  return policy;
}

absl::Status LpUpdatePolicy::SolveAnchors() {
  const std::optional<int> horizon = classes().model().horizon();
  if (horizon &&
      *horizon * FluidLp::CountColumns(classes(), window_) > kMostAnchorColumns)
    return absl::OkStatus();
  std::vector<double> counts = classes().MeanStart();
  const int periods =
      horizon.value_or(window_.periods == 0 ? 1 : kAnchorPeriods);
  for (int t = 0; t < periods; ++t) {
    if (horizon || t == 0) anchors_.emplace_back(classes(), window_, t);
    WCDP_ASSIGN_OR_RETURN(const FluidPlan plan,
                          SolvePlan(Node(t), counts, &anchors_.back()));
    counts = Flow(classes(), Node(t), plan);
  }
  return absl::OkStatus();
}

absl::StatusOr<FluidPlan> LpUpdatePolicy::PlanFor(
    Node node, absl::Span<const int> counts,
    std::optional<FluidLp>* kept) const {
  const bool finite = classes().model().horizon().has_value();
  if (!anchors_.empty() && !finite) {
    if (!*kept)
      WCDP_RETURN_IF_ERROR(
          FluidFailure(kept->emplace(anchors_[0]).KeepBasis()));
    if ((*kept)->FollowBasis(AsReals(counts))) return (*kept)->Plan();
  }
  FluidLp lp = anchors_.empty() ? FluidLp(classes(), window_, node.period())
                                : anchors_[finite ? node.period() : 0];
  return SolvePlan(node, AsReals(counts), &lp);
}

CountPolicy::Counter LpUpdatePolicy::StartCounting() const {
  // Few copies come back to the same counts often.
  using Answers = std::map<std::vector<int>, std::vector<int>>;
  return [this, answers = Answers(),
          kept = std::make_shared<std::optional<FluidLp>>()](
             Node node, absl::Span<const int> counts,
             absl::Span<int> taken) mutable -> absl::Status {
    std::vector<int> key(counts.begin(), counts.end());
    if (const auto known = answers.find(key); known != answers.end()) {
      CountWork(300);
      absl::c_copy(known->second, taken.begin());
      return absl::OkStatus();
    }
    WCDP_ASSIGN_OR_RETURN(FluidPlan plan, PlanFor(node, counts, kept.get()));
    WCDP_RETURN_IF_ERROR(
        RoundPlan(*this, node, counts, std::move(plan), std::nullopt, taken));
    if (!classes().model().horizon() &&
        answers.size() * taken.size() < kMostRememberedNumbers)
      answers.emplace(std::move(key),
                      std::vector<int>(taken.begin(), taken.end()));
    return absl::OkStatus();
  };
}

std::unique_ptr<Policy> WithRandomRounding(
    std::shared_ptr<const LpUpdatePolicy> policy) {
  return std::make_unique<RandomlyRounded>(std::move(policy));
}

}  // namespace wcdp
