#include "solvers/planner/offers.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "models/common/status_macros.h"
#include "solvers/planner/expected_gain.h"

namespace wcdp {
namespace {

// No round is worth running for less than this share of the gap's upper end.
constexpr double kLeastGain = 0.01;
// Refining must promise that for each such share of the most work.
constexpr double kRefiningShare = 1.0 / 16;
// Sampling, or refining a policy that has lost, must promise this share for as
// much work again as has been done, or for an eighth of the most work if that
// is less.
constexpr double kGainOfDoubling = 0.1;
// Refining a method of the pair mostly makes its sample needless. Until that is
// done, the sample may take only this share of the refinement's work.
constexpr double kProvisionalShare = 0.125;
// At best, the next level leaves this share of the gap, unless the last one
// tells more.
constexpr double kBestRefinement = 0.5;
// But mostly it changes nothing.
constexpr double kChanceOfRefining = 0.3;
// Of its gain, what counts for its turn if the last level has never led, and
// was no better than the one before.
constexpr double kOutsidersShare = 0.3;

class Offering {
 public:
  Offering(Contest& contest, Confirmation& confirmation, WorkBudget budget)
      : contest_(contest),
        confirmation_(confirmation),
        budget_(budget),
        upper_end_(confirmation.has_pair() ? confirmation.upper_end() : 0) {}

  std::vector<Offer> All() && {
    OfferLongerRuns();
    if (confirmation_.has_pair()) {
      // First, since a refinement on offer limits the sampling.
      OfferRefinements();
      OfferSampling();
      OfferComparisons();
    }
    return std::move(offers_);
  }

 private:
  // How much of the upper end stands between here and the target.
  double Needed() const {
    return std::max(upper_end_ - confirmation_.Target(confirmation_.pair()),
                    kLeastGain * std::abs(upper_end_));
  }
  bool PaysItsWay(double gain, double work) const {
    const double doublings = work / std::min(budget_.spent, budget_.most / 8);
    return gain > std::abs(upper_end_) *
                      std::max(kGainOfDoubling * doublings, kLeastGain);
  }
  bool IsWorthRefining(double gain, double work) const {
    return gain > std::abs(upper_end_) * kLeastGain *
                      std::max(work / (kRefiningShare * budget_.most), 1.0);
  }

  void OfferSampling() {
    const VersionPair pair = confirmation_.pair();
    const Allocation now = confirmation_.allocation();
    if (now.gap().samples() == 0) return;
    const auto confirm = [this, pair, now](double work, bool decides) {
      return [=, &confirmation = confirmation_] {
        return confirmation.Sample(pair, now, work, decides);
      };
    };
    const double left = budget_.left();
    const double decisive = confirmation_.WorkToDecide(pair, now);
    if (!confirmation_.decisive() && decisive <= std::min(4 * now.work(), left))
      return offers_.push_back(
          {"confirm the gap", Needed(), decisive, confirm(decisive, true)});
    const double more = std::min(now.work(), std::max(left, now.work() / 3));
    const SampleSizes sizes = now.SizesFor(now.work() + more);
    if (!confirmation_.can_grow()) return;
    // A skewed sample's interval reaches further than its variance tells.
    const double gain =
        (upper_end_ - now.gap().value()) *
        (1 - now.Reach(sizes) / now.Reach(now.SizesFor(now.work())));
    // An estimate just short of the target may be so by chance.
    const double hoped = confirmation_.WorkToFinish(/*luck=*/1);
    const double likely = confirmation_.WorkToFinish(/*luck=*/0);
    if (likely <= left || hoped <= std::min(left, budget_.spent)) {
      offers_.push_back(
          {"sample the gap",
           Needed() * more / std::max(std::min(likely, 2 * hoped), more), more,
           confirm(now.work() + more, false)});
    } else if (PaysItsWay(gain, more) &&
               now.work() + more <= kProvisionalShare * superseding_work_) {
      offers_.push_back({"sample the gap", std::min(gain, Needed()), more,
                         confirm(now.work() + more, false)});
    }
  }

  void OfferComparisons() {
    const double sampling = budget_.for_sampling();
    const VersionPair pair = confirmation_.pair();
    const double best = contest_.UpperEnd(pair, pair, sampling);
    for (const Role role : {Role::kPolicy, Role::kBound}) {
      for (Version* rival : contest_.Candidates(role)) {
        Version* const incumbent = pair.End(role);
        if (rival == incumbent) continue;
        const SampleMean lead = contest_.Lead(*rival, *incumbent);
        // One wild pilot makes a rival seem noisier as well as worse, so its
        // noise is held against it only where it leads.
        const double deficit =
            std::min(contest_.UpperEnd(pair.With(rival), pair, sampling) - best,
                     std::abs(lead.value()));
        const double gain = GainOfComparing(deficit, lead.standard_error());
        // Paired errors cancel best between samples of one size.
        int size = contest_.options().most_scenarios;
        for (const Version* end : {rival, incumbent}) {
          if (end->CanGrow())
            size = std::min(size, 2 * end->sample().scenarios);
        }
        double work = 0;
        for (const Version* end : {rival, incumbent}) {
          if (end->CanGrow())
            work += std::max(0, size - end->sample().scenarios) *
                    end->sample().each();
        }
        // Judging a dear fit is part of refining, while a step costs less.
        const bool judges = work <= rival->fitting_work;
        if (work == 0 || !(PaysItsWay(gain, 3 * work) ||
                           (judges && IsWorthRefining(gain, 3 * work))))
          continue;
        offers_.push_back(
            {absl::StrCat("compare ", contest_.label(rival->method), " with ",
                          rival->method == incumbent->method
                              ? "itself"
                              : contest_.label(incumbent->method)),
             std::min(gain, Needed()) / 2, work,
             [=, &contest = contest_]() -> absl::Status {
               for (Version* end : {rival, incumbent}) {
                 if (end->usable && end->CanGrow() &&
                     end->sample().scenarios < size)
                   WCDP_RETURN_IF_ERROR(contest.Sample(end, size));
               }
               return absl::OkStatus();
             }});
      }
    }
  }

  void OfferRefinements() {
    for (int i = 0; i < contest_.num_methods(); ++i) {
      const Version* const last = contest_.Find(i, contest_.tried(i) - 1);
      if (contest_.CanRefine(i) && last != nullptr && last->usable &&
          !contest_.OptimumIsKnown())
        OfferRefinement(*last);
    }
  }

  void OfferRefinement(const Version& last) {
    const int method = last.method;
    const Version& holder = *confirmation_.pair().End(last.role);
    const double best = confirmation_.gap().distance.value();
    // A rough version says nothing of what a real one can do.
    const SampleMean lead =
        last.level == 0 ? SampleMean() : contest_.Lead(last, holder);
    const double own = best - lead.value();
    double least_share = kBestRefinement;
    bool promising = last.has_led;
    if (const Version* before = contest_.Find(method, last.level - 1);
        last.level > 0 && before != nullptr && own > 0) {
      const SampleMean moved = contest_.Lead(last, *before);
      if (moved.value() > moved.sampling_error()) promising = true;
      // A bound that the last level hardly moved will hardly move again, and
      // one that it moved far may yet close the gap. A policy's fit tells less:
      // it is of no use until its sample is large enough.
      if (last.role != Role::kPolicy)
        least_share = std::max(
            0.0,
            1 - 2 * (std::abs(moved.value()) + moved.sampling_error()) / own);
    }
    const auto gain = [&](double needed) {
      return kChanceOfRefining * GainOfRefining(own, lead.sampling_error(),
                                                best, least_share, needed);
    };
    const double work = contest_.WorkToRefine(method);
    // One that is out of reach is still offered, to say that effort is lacking.
    const bool affordable = work <= budget_.left();
    const double priced = affordable ? work : 0;
    // A bound may still win at its last level, but a policy seldom does.
    const bool lost =
        last.role == Role::kPolicy && last.level > 0 && !promising;
    if (!(lost ? PaysItsWay(gain(HUGE_VAL), priced)
               : IsWorthRefining(gain(HUGE_VAL), priced)))
      return;
    if (holder.method == method && affordable)
      superseding_work_ = std::min(superseding_work_, work);
    offers_.push_back(
        {"refine " + contest_.label(method),
         (promising ? 1 : kOutsidersShare) * gain(Needed()), work,
         [method, &contest = contest_] { return contest.Refine(method); }});
  }

  // A long run that has not settled may do so on longer paths.
  void OfferLongerRuns() {
    for (Version& version : contest_.versions()) {
      const Settings& settings = contest_.call(version.method).settings;
      const int size = version.sample().scenarios;
      if (version.usable || version.level < 0 || !version.pilot.outcome.span ||
          !version.CanGrow() || size >= settings.policy_scenarios())
        continue;
      const double gain =
          confirmation_.has_pair()
              ? contest_.Lead(version, *confirmation_.pair().policy).value()
              : 1;
      const double work = 4 * version.sample().work;
      if (confirmation_.has_pair() && !PaysItsWay(gain, work)) continue;
      offers_.push_back(
          {"lengthen the paths of " + contest_.label(version.method), gain,
           work, [&contest = contest_, &version, size] {
             return contest.Sample(&version, 4 * size);
           }});
    }
  }

  Contest& contest_;
  Confirmation& confirmation_;
  const WorkBudget budget_;
  // Kept, since finding it takes several passes over the pair's samples.
  const double upper_end_;
  // Of the cheapest refinement on offer for a method of the pair.
  double superseding_work_ = HUGE_VAL;
  std::vector<Offer> offers_;
};

}  // namespace

std::vector<Offer> OfferRounds(Contest& contest, Confirmation& confirmation,
                               WorkBudget budget) {
  return Offering(contest, confirmation, budget).All();
}

}  // namespace wcdp
