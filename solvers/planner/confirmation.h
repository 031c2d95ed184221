#ifndef WCDP_SOLVERS_PLANNER_CONFIRMATION_H_
#define WCDP_SOLVERS_PLANNER_CONFIRMATION_H_

#include <deque>
#include <optional>

#include "absl/status/status.h"
#include "solvers/bracket.h"
#include "solvers/planner/contest.h"

namespace wcdp {

// The contest's leading pair on fresh scenarios, which alone give the reported
// gap.
class Confirmation {
 public:
  explicit Confirmation(Contest* contest) : contest_(*contest) {
    stores_.emplace_back(0);
  }

  // Takes up whichever pair would have the narrowest gap after `work`.
  absl::Status FollowLeader(double work);
  // Samples a pair until its samples have taken `work` in all. One that
  // `decides` is all new; otherwise the present one grows. If either end proves
  // unusable, there is no pair.
  absl::Status Sample(VersionPair pair, const Allocation& allocation,
                      double work, bool decides);
  // What a sample needs if it is to meet the target, as a rule, when the gap is
  // `luck` standard errors below its estimate. A gap that seems small enough
  // has more often been lucky than not.
  double WorkToDecide(VersionPair pair, const Allocation& allocation,
                      double luck = -0.5) const;

  bool has_pair() const { return confirmed_.has_value(); }
  bool TargetIsMet() const;

  // The rest need a pair.
  VersionPair pair() const { return confirmed_->pair; }
  const Progress& policy() const { return confirmed_->policy; }
  const Progress& bound() const { return confirmed_->bound; }
  // Whether the sample was sized to meet the target, before any of it was seen.
  // Only such a one may end the solve by meeting it: one that was checked at
  // every size would end when it was lucky.
  bool decisive() const { return confirmed_->decisive; }
  // False once more work has added no scenario.
  bool can_grow() const { return confirmed_->can_grow; }
  // The further work that should meet the target, with such `luck`.
  double WorkToFinish(double luck) const;
  Gap gap() const;
  double upper_end() const { return gap().distance.interval().high; }
  // In units of reward.
  double Target(VersionPair pair) const;
  Allocation allocation() const {
    return {policy(), bound(), contest_.sign(),
            contest_.options().most_scenarios};
  }

 private:
  void RetireBeatenBound();

  struct Confirmed {
    VersionPair pair;
    Progress policy, bound;
    bool decisive;
    bool can_grow = true;

    int scenarios() const {
      return policy.policy.scenarios + bound.bound.scenarios +
             bound.policy.scenarios;
    }
  };

  Contest& contest_;
  // The last holds the pair's scenarios.
  std::deque<SampleStore> stores_;
  std::optional<Confirmed> confirmed_;
  // The pair's decisive samples so far, with each size of one.
  int looks_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_PLANNER_CONFIRMATION_H_
