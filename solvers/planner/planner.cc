#include "solvers/planner/planner.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/time/clock.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/planner/confirmation.h"
#include "solvers/planner/contest.h"
#include "solvers/planner/offers.h"

namespace wcdp {
namespace {

// The most operations at an effort of 1: a minute or two on one core.
constexpr double kMostWork = 1.5e11;
// With no effort to fit anything, there is still work to sample.
constexpr double kLeastEffort = 0.1;
// Once the optimum is known, only the policies' lines can gain.
constexpr double kWorkAfterOptimum = 2e8;

class Planner {
 public:
  Planner(const std::vector<PlannedMethod>& methods,
          const PlannerOptions& options)
      : methods_(methods),
        options_(options),
        contest_(methods, options),
        most_work_(kMostWork * std::max(options.effort, kLeastEffort)),
        lines_(methods.size()) {}

  absl::StatusOr<PlannerResult> Run() {
    const absl::Status status = Plan();
    if (!status.ok() && !IsOverdue(status)) return status;
    if (!status.ok() && !stop_)
      stop_ =
          absl::Now() > deadline_ || !Interrupted() ? OUT_OF_TIME : INTERRUPTED;
    PlannerResult result{.rounds = std::move(rounds_), .stop = *stop_};
    for (auto& [version, outcome] : lines_) {
      if (version != nullptr) {
        result.lines.emplace_back(PlannerResult::Line{
            std::move(version->estimator), *std::move(outcome)});
      } else if (absl::IsUnknown(outcome.status())) {
        result.lines.emplace_back(
            *stop_ == INTERRUPTED
                ? absl::CancelledError("interrupted")
                : absl::DeadlineExceededError(
                      *stop_ == OUT_OF_TIME ? "no result within total_seconds"
                                            : "not started by the last round"));
      } else {
        result.lines.emplace_back(outcome.status());
      }
    }
    return result;
  }

 private:
  // Ends with an overdue error, unless it stops by itself.
  absl::Status Plan() {
    WCDP_RETURN_IF_ERROR(StartAll());
    while (!confirmation_.TargetIsMet()) {
      const std::optional<Offer> offer = ChooseRound();
      if (!offer) break;
      WCDP_RETURN_IF_ERROR(DoRound(offer->activity, offer->run));
    }
    stop_ = contest_.OptimumIsKnown()     ? OPTIMUM_KNOWN
            : confirmation_.TargetIsMet() ? TARGET_REACHED
            : short_of_work_              ? EFFORT_SPENT
                                          : GAP_STALLED;
    return absl::OkStatus();
  }

  // The quick methods come first, since time may run out.
  absl::Status StartAll() {
    std::vector<int> order(methods_.size());
    absl::c_iota(order, 0);
    absl::c_stable_sort(
        order, [&](int one, int other) { return Turn(one) < Turn(other); });
    const std::vector<int> opening(
        order.begin(),
        absl::c_find_if(order, [&](int i) { return Turn(i) > 0; }));
    const auto open = [&]() -> absl::Status {
      for (const int i : opening) WCDP_RETURN_IF_ERROR(contest_.Refine(i));
      return absl::OkStatus();
    };
    // A rough bracket is better than none, so this round alone sees the
    // deadline coming.
    if (!opening.empty())
      WCDP_RETURN_IF_ERROR(
          DoRound("first bracket", open, 0.8 * options_.seconds));
    limits_.InterruptAt(deadline_);
    for (const int i : order) {
      if (contest_.tried(i) > 0) continue;
      WCDP_RETURN_IF_ERROR(DoRound("start " + methods_[i].label,
                                   [&] { return Start(i, opening); }));
    }
    return absl::OkStatus();
  }

  int Turn(int method) const {
    const MethodInfo& info = *methods_[method].call.method;
    if (info.opens || methods_[method].wanted) return 0;
    if (info.role == Role::kExact) return 1;
    return info.takes_effort || info.run_aside ? 3 : 2;
  }

  absl::Status Start(int method, const std::vector<int>& opening) {
    const MethodInfo& info = *methods_[method].call.method;
    const Limits own;
    WCDP_RETURN_IF_ERROR(contest_.Refine(method));
    // Few pilots may give a method doubts that more would settle.
    while (info.takes_effort && contest_.CanRefine(method) &&
           absl::IsFailedPrecondition(contest_.failure(method)))
      WCDP_RETURN_IF_ERROR(contest_.Refine(method));
    if (info.role != Role::kExact || !contest_.OptimumIsKnown())
      return absl::OkStatus();
    most_work_ = 2 * (limits_.work() + own.work()) + kWorkAfterOptimum;
    // The policies can now be valued exactly too.
    for (const int i : opening) {
      if (methods_[i].call.method->role != Role::kPolicy) continue;
      contest_.Forget(i);
      WCDP_RETURN_IF_ERROR(contest_.Refine(i));
    }
    return absl::OkStatus();
  }

  // A round that does not end leaves the result as it was.
  absl::Status DoRound(const std::string& activity,
                       const std::function<absl::Status()>& run,
                       double seconds = HUGE_VAL) {
    if (options_.last_round &&
        std::cmp_equal(rounds_.size(), *options_.last_round)) {
      stop_ = ROUND_LIMIT;
      return absl::CancelledError("");
    }
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    const int number = static_cast<int>(rounds_.size()) + 1;
    if (options_.began) options_.began(number, activity);
    {
      // Its work is added to the solve's as it ends.
      const Limits limits(seconds);
      WCDP_RETURN_IF_ERROR(run());
      WCDP_RETURN_IF_ERROR(confirmation_.FollowLeader(budget().for_sampling()));
    }
    RecordLines();
    Round& round =
        rounds_.emplace_back(Round{number, activity, limits_.work()});
    if (confirmation_.has_pair()) {
      round.policy = methods_[confirmation_.pair().policy->method].label;
      round.bound = methods_[confirmation_.pair().bound->method].label;
      round.policy_value = Report(confirmation_.policy().outcome.estimate);
      round.bound_value = Report(confirmation_.bound().outcome.estimate);
      const Gap gap = confirmation_.gap();
      round.gap = Report(gap.distance);
      if (gap.percent) round.gap_percent = Report(*gap.percent);
    }
    if (options_.ended) options_.ended(round);
    return absl::OkStatus();
  }

  // Each method's line is its version in the pair, or else its best.
  void RecordLines() {
    for (int i = 0; i < methods_.size(); ++i) {
      if (contest_.tried(i) == 0) continue;
      Version* const best = contest_.BestVersion(i);
      lines_[i] = {best, best == nullptr
                             ? absl::StatusOr<Outcome>(contest_.failure(i))
                             : best->pilot.outcome};
    }
    if (!confirmation_.has_pair()) return;
    const auto [policy, bound] = confirmation_.pair();
    lines_[policy->method] = {policy, confirmation_.policy().outcome};
    lines_[bound->method] = {bound, confirmation_.bound().outcome};
  }

  WorkBudget budget() const { return {most_work_, limits_.work()}; }

  // That of greatest gain for its work, among those that can be afforded.
  std::optional<Offer> ChooseRound() {
    short_of_work_ = false;
    std::optional<Offer> best;
    for (Offer& offer : OfferRounds(contest_, confirmation_, budget())) {
      if (offer.work > budget().left()) {
        short_of_work_ = true;
      } else if (!best || offer.gain * best->work > best->gain * offer.work) {
        best = std::move(offer);
      }
    }
    return best;
  }

  const std::vector<PlannedMethod>& methods_;
  const PlannerOptions& options_;
  const absl::Time deadline_ = absl::Now() + absl::Seconds(options_.seconds);
  Limits limits_;
  Contest contest_;
  Confirmation confirmation_{&contest_};
  double most_work_;
  bool short_of_work_ = false;

  // The result, as of the last round that ended.
  std::vector<std::pair<Version*, absl::StatusOr<Outcome>>> lines_;
  std::vector<Round> rounds_;
  std::optional<SolveStop> stop_;
};

}  // namespace

absl::StatusOr<PlannerResult> RunPlanner(
    const std::vector<PlannedMethod>& methods, const PlannerOptions& options) {
  return Planner(methods, options).Run();
}

}  // namespace wcdp
