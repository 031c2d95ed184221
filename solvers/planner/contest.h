#ifndef WCDP_SOLVERS_PLANNER_CONTEST_H_
#define WCDP_SOLVERS_PLANNER_CONTEST_H_

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "solvers/planner/allocation.h"
#include "solvers/planner/planner_options.h"

namespace wcdp {

// A method at one level of effort.
struct Version {
  bool sampled() const { return pilot.outcome.estimate.samples() > 0; }
  bool CanGrow() const { return sampled() && !at_limit; }
  // Its own, and not that of a policy which it uses.
  const SampleCost& sample() const {
    return role == Role::kPolicy ? pilot.policy : pilot.bound;
  }

  int method;
  int level;
  Role role;
  std::unique_ptr<Estimator> estimator;
  Progress pilot;
  // All that its first call took besides its samples.
  double fitting_work = 0;
  // False once a sample has said that it bounds nothing, or has failed.
  bool usable = true;
  // Whether it was asked for more pilots, and a limit of its own allowed none.
  bool at_limit = false;
  // Whether it has ever been an end of the bracket.
  bool has_led = false;
};

struct VersionPair {
  bool operator==(const VersionPair&) const = default;

  Version* End(Role role) const {
    return role == Role::kPolicy ? policy : bound;
  }
  // With one of its ends replaced.
  VersionPair With(Version* rival) const {
    return rival->role == Role::kPolicy ? VersionPair{rival, bound}
                                        : VersionPair{policy, rival};
  }

  Version* policy;
  Version* bound;
};

// The versions of all methods, as they stand on the pilot scenarios.
class Contest {
 public:
  Contest(const std::vector<PlannedMethod>& methods,
          const PlannerOptions& options)
      : methods_(methods),
        options_(options),
        failures_(methods.size()),
        tried_(methods.size()) {}

  int num_methods() const { return static_cast<int>(methods_.size()); }
  const std::string& label(int method) const { return methods_[method].label; }
  const MethodCall& call(int method) const { return methods_[method].call; }
  const MethodInfo& info(int method) const { return *call(method).method; }
  const PlannerOptions& options() const { return options_; }

  std::deque<Version>& versions() { return versions_; }
  // Why a method's last attempt failed; OK if none did.
  const absl::Status& failure(int method) const { return failures_[method]; }
  // How many of its levels have been tried.
  int tried(int method) const { return tried_[method]; }
  // Null if there is none.
  Version* Find(int method, int level);
  // The highest level that is not clearly worse than a lower one.
  Version* BestVersion(int method);

  bool CanRefine(int method) const {
    return std::cmp_less(tried(method), LevelsOf(method).size());
  }
  bool OptimumIsKnown() const;

  // About what Refine will take.
  double WorkToRefine(int method);

  // The next four fail only if the solve must end. A method that may be skipped
  // just loses its version.

  // Tries a method's next level, after that of any policy that it builds on.
  absl::Status Refine(int method);
  // Forgets a method, so that it can start again.
  void Forget(int method);
  // Grows a version's pilot sample, and so its paired one.
  absl::Status Sample(Version* version, int scenarios);
  // Notes what came of a call on other scenarios.
  absl::Status Judge(Version* version,
                     const absl::StatusOr<Progress>& progress);

  // The versions that may be the pair's policy, and its bound.
  std::vector<Version*> Candidates(Role role);
  Allocation Allocate(VersionPair pair) const {
    return {pair.policy->pilot, pair.bound->pilot, sign(),
            options_.most_scenarios};
  }
  // Where the gap's interval would end, once so much work has sampled it. Pairs
  // that are measured `beside` the same one can be compared closely.
  double UpperEnd(VersionPair pair, VersionPair beside, double work) const;
  // By how much one version seems better than another of its role.
  SampleMean Lead(const Version& one, const Version& other) const;
  // The pair with the lowest such end. `incumbent` keeps its place unless it is
  // clearly beaten, since its sample has taken `sunk` work already.
  std::optional<VersionPair> Leader(std::optional<VersionPair> incumbent,
                                    double sunk, double work);

  double sign() const { return options_.maximizes ? 1 : -1; }

 private:
  std::vector<Level> LevelsOf(int method) const;
  int BuildsOn(int method) const;
  absl::Status Advance(Version* version, const Quota& quota);

  const std::vector<PlannedMethod>& methods_;
  const PlannerOptions& options_;
  // Far from any scenario that a reported gap uses.
  SampleStore pilots_{1 << 30};
  std::deque<Version> versions_;
  std::vector<absl::Status> failures_;
  std::vector<int> tried_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_PLANNER_CONTEST_H_
