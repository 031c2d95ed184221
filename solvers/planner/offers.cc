#include "solvers/planner/offers.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "models/common/status_macros.h"
#include "solvers/planner/expected_gain.h"

namespace wcdp {
namespace {

// Refining must promise this share of the gap's upper end.
constexpr double kLeastGain = 0.01;
// Sampling must promise this share for as much work again as has been done, or
// for an eighth of the most work if that is less.
constexpr double kGainOfDoubling = 0.1;
// No round counts as cheaper than this share of that work.
constexpr double kLeastShareOfWork = 0.03;
// At best, the next level leaves a method this share of its gap.
constexpr double kBestRefinement = 0.5;
// But mostly it changes nothing.
constexpr double kChanceOfRefining = 0.3;

class Offering {
 public:
  Offering(Contest& contest, Confirmation& confirmation, WorkBudget budget)
      : contest_(contest), confirmation_(confirmation), budget_(budget) {}

  std::vector<Offer> All() && {
    OfferLongerRuns();
    if (confirmation_.has_pair()) {
      OfferSampling();
      OfferComparisons();
      OfferRefinements();
    }
    return std::move(offers_);
  }

 private:
  // How much of the upper end stands between here and the target.
  double Needed() const {
    return std::max(
        confirmation_.upper_end() - confirmation_.Target(confirmation_.pair()),
        kLeastGain * std::abs(confirmation_.upper_end()));
  }
  bool IsWorthSampling(double gain, double work) const {
    return gain > std::abs(confirmation_.upper_end()) * kGainOfDoubling *
                      std::max(work / std::min(budget_.spent, budget_.most / 8),
                               kLeastShareOfWork);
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
    const double gain = now.Reach(now.SizesFor(now.work())) - now.Reach(sizes);
    // An estimate just short of the target may be so by chance.
    const double hoped = confirmation_.WorkToDecide(pair, now, /*luck=*/1);
    const double likely = confirmation_.WorkToDecide(pair, now, /*luck=*/0);
    if (likely <= left || hoped <= std::min(left, budget_.spent)) {
      offers_.push_back(
          {"sample the gap",
           Needed() * more / std::max(std::min(likely, 2 * hoped), more), more,
           confirm(now.work() + more, false)});
    } else if (IsWorthSampling(gain, more)) {
      offers_.push_back({"sample the gap", std::min(gain, Needed()), more,
                         confirm(now.work() + more, false)});
    }
  }

  void OfferComparisons() {
    const double sampling = budget_.for_sampling();
    const double best = contest_.UpperEnd(confirmation_.pair(), sampling);
    for (const Role role : {Role::kPolicy, Role::kBound}) {
      for (Version* rival : contest_.Candidates(role)) {
        Version* const incumbent = confirmation_.pair().End(role);
        if (rival == incumbent) continue;
        const double gain = GainOfComparing(
            std::max(0.0, contest_.UpperEnd(confirmation_.pair().With(rival),
                                            sampling) -
                              best),
            contest_.Lead(*rival, *incumbent).standard_error());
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
        if (work == 0 || !IsWorthSampling(gain, 3 * work)) continue;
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
                   WCDP_RETURN_IF_ERROR(contest.Sample(end, size, HUGE_VAL));
               }
               return absl::OkStatus();
             }});
      }
    }
  }

  void OfferRefinements() {
    const double best = contest_.Allocate(confirmation_.pair()).gap().value();
    for (int i = 0; i < contest_.num_methods(); ++i) {
      const int level = contest_.tried(i) - 1;
      Version* const last = contest_.Find(i, level);
      if (!contest_.CanRefine(i) || last == nullptr || !last->usable ||
          contest_.OptimumIsKnown())
        continue;

      double own =
          contest_.Allocate(confirmation_.pair().With(last)).gap().value();
      double error = contest_.Lead(*last, *confirmation_.pair().End(last->role))
                         .sampling_error();
      // A rough version says nothing of what a real one can do.
      if (level == 0) {
        own = best;
        error = 0;
      }
      double least_share = kBestRefinement;
      // A bound that the last level hardly moved will hardly move again. A
      // policy may: a fit is of no use until its sample is large enough.
      if (const Version* before = contest_.Find(i, level - 1);
          level > 0 && before != nullptr && own > 0 &&
          last->role != Role::kPolicy) {
        const SampleMean moved = contest_.Lead(*last, *before);
        least_share = std::max(
            least_share,
            1 - 2 * (std::abs(moved.value()) + moved.sampling_error()) / own);
      }
      const double work = contest_.WorkToRefine(i);
      if (GainOfRefining(own, error, best, least_share, HUGE_VAL) <=
          kLeastGain * std::abs(confirmation_.upper_end()))
        continue;
      offers_.push_back(
          {"refine " + contest_.label(i),
           kChanceOfRefining *
               GainOfRefining(own, error, best, least_share, Needed()),
           work, [i, &contest = contest_] { return contest.Refine(i); }});
    }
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
      if (confirmation_.has_pair() && !IsWorthSampling(gain, work)) continue;
      offers_.push_back(
          {"lengthen the paths of " + contest_.label(version.method), gain,
           work, [&contest = contest_, &version, size] {
             return contest.Sample(&version, 4 * size, HUGE_VAL);
           }});
    }
  }

  Contest& contest_;
  Confirmation& confirmation_;
  const WorkBudget budget_;
  std::vector<Offer> offers_;
};

}  // namespace

std::vector<Offer> OfferRounds(Contest& contest, Confirmation& confirmation,
                               WorkBudget budget) {
  return Offering(contest, confirmation, budget).All();
}

}  // namespace wcdp
