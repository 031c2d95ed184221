#include "solvers/planner/confirmation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/common/status_macros.h"

namespace wcdp {
namespace {

// A sample that is to meet the target is sized to reach only this share of the
// way there, so that few fail. If many failed and were tried again, those
// that passed would be the lucky ones.
constexpr double kTargetMargin = 0.6;
// Each look at the target is a chance to meet it by luck. After the first, it
// takes an interval this much longer, which luck gives a third as often.
constexpr double kLaterLooksReach = 1.2;
constexpr double kLeastConfirmingWork = 5e7;
// A pair that has met the target gives way only to one that is cheap to
// confirm, and whose gap is at most this share of its own.
constexpr double kWorthLeavingTarget = 0.7;
// Confirmations take their scenarios from blocks of this size.
constexpr int kScenarioBlock = 1 << 24;
constexpr int kBlocks = 64;
// A lead within this share of a value is rounding.
constexpr double kRoundingShare = 1e-6;

}  // namespace

// Lucky pilots can make a sampled bound seem better than one that needs no
// sample. The larger sample here then settles it.
void Confirmation::RetireBeatenBound() {
  if (!has_pair() || !pair().bound->sampled()) return;
  const SampleMean& own = bound().outcome.estimate;
  for (const Version* rival : contest_.Candidates(Role::kBound)) {
    const double lead =
        (own.value() - rival->pilot.outcome.estimate.value()) * contest_.sign();
    if (!rival->sampled() &&
        lead > own.standard_error() + kRoundingShare * std::abs(own.value()))
      pair().bound->usable = false;
  }
}

absl::Status Confirmation::FollowLeader(double work) {
  RetireBeatenBound();
  do {
    std::optional<VersionPair> incumbent;
    if (has_pair()) incumbent = pair();
    const bool met = has_pair() && pair().policy->usable &&
                     pair().bound->usable && TargetIsMet() &&
                     !contest_.OptimumIsKnown();
    const std::optional<VersionPair> leader =
        contest_.Leader(incumbent, has_pair() ? allocation().work() : 0, work);
    if (!leader) confirmed_.reset();
    if (!leader || leader == incumbent) return absl::OkStatus();
    const Allocation pilots = contest_.Allocate(*leader);
    if (met &&
        !(pilots.gap().value() < kWorthLeavingTarget * gap().distance.value() &&
          WorkToDecide(*leader, pilots) <=
              2 * std::max(kLeastConfirmingWork, pilots.work())))
      return absl::OkStatus();
    // Enough for the new bracket to be no wider than the old, if that is cheap.
    double enough = kLeastConfirmingWork;
    if (has_pair())
      enough = std::clamp(pilots.WorkFor(upper_end() - pilots.gap().value()),
                          enough, std::max(enough, allocation().work()));
    looks_ = 0;
    const double to_decide = WorkToDecide(*leader, pilots);
    const bool decides = to_decide <= 2 * std::max(enough, pilots.work());
    WCDP_RETURN_IF_ERROR(
        Sample(*leader, pilots, decides ? to_decide : enough, decides));
  } while (!has_pair());
  return absl::OkStatus();
}

absl::Status Confirmation::Sample(VersionPair pair,
                                  const Allocation& allocation, double work,
                                  bool decides) {
  // The scenarios that led to this sample cannot also decide.
  if (decides) stores_.emplace_back(stores_.size() % kBlocks * kScenarioBlock);
  const bool grows = !decides && confirmed_ && confirmed_->pair == pair;
  const bool decisive = decides || (grows && confirmed_->decisive);
  const int before = grows ? confirmed_->scenarios() : -1;
  const SampleSizes sizes = allocation.SizesFor(work);
  confirmed_.reset();
  Confirmed confirmed{pair, pair.policy->pilot, pair.bound->pilot, decisive};
  // The policy first, since the bound may build on its sample.
  for (const auto& [version, progress] :
       {std::pair(pair.policy, &confirmed.policy),
        std::pair(pair.bound, &confirmed.bound)}) {
    version->has_led = true;
    if (!version->sampled()) continue;
    // A long run that settled on the pilots may not on shorter paths.
    const int least =
        version->pilot.outcome.span ? version->sample().scenarios : 0;
    absl::StatusOr<Progress> fresh = version->estimator->Advance(
        stores_.back(), {sizes.bound, std::max(sizes.policy, least), HUGE_VAL});
    WCDP_RETURN_IF_ERROR(contest_.Judge(version, fresh));
    if (!version->usable) return absl::OkStatus();
    *progress = *std::move(fresh);
  }
  confirmed.can_grow = confirmed.scenarios() > before;
  confirmed_ = std::move(confirmed);
  looks_ += decisive;
  return absl::OkStatus();
}

double Confirmation::WorkToDecide(VersionPair pair,
                                  const Allocation& allocation,
                                  double luck) const {
  const double gap =
      allocation.gap().value() - luck * allocation.gap().sampling_error();
  return std::max(kLeastConfirmingWork,
                  allocation.WorkFor(kTargetMargin * (Target(pair) - gap) /
                                     (looks_ > 0 ? kLaterLooksReach : 1)));
}

double Confirmation::WorkToFinish(double luck) const {
  const Allocation now = allocation();
  if (!decisive()) return WorkToDecide(pair(), now, luck);
  const double gap = now.gap().value() - luck * now.gap().sampling_error();
  return now.WorkFor((Target(pair()) - gap) / kLaterLooksReach) - now.work();
}

bool Confirmation::TargetIsMet() const {
  if (!has_pair()) return false;
  const Gap now = gap();
  if (now.distance.samples() > 0 && !decisive()) return false;
  const Figure figure = Report(now.percent.value_or(now.distance));
  const double reach = (figure.interval().high - figure.value) *
                       (looks_ > 1 ? kLaterLooksReach : 1);
  return figure.value + reach <=
         (now.percent ? contest_.options().target_gap_percent : 0);
}

Gap Confirmation::gap() const {
  return MeasureGap(
      {"", Role::kPolicy, policy().outcome.estimate * contest_.sign()},
      {"", Role::kBound, bound().outcome.estimate * contest_.sign()}, nullptr);
}

double Confirmation::Target(VersionPair pair) const {
  return contest_.options().target_gap_percent / 100 *
         std::abs(pair.policy->pilot.outcome.estimate.value());
}

}  // namespace wcdp
