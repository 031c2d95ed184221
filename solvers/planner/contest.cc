#include "solvers/planner/contest.h"

#include <algorithm>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// A first sample is just enough to tell what is worth more work.
constexpr Quota kFirstQuota = {
    .bound_scenarios = 128, .policy_scenarios = 512, .work = 3e7};
// Of what a refinement cost, the most for its first pilots.
constexpr double kJudgingShare = 0.1;
// Refining a bound costs about as much as so many of its scenarios, up to a
// share of its work target: one for pilots alone, and one for training.
constexpr double kTuningScenarios = 200;
constexpr double kPilotsShare = 0.3;
constexpr double kTrainingShare = 2.5;
// A rival must narrow the gap by this share, besides its error, to take over.
constexpr double kIncumbentsFavour = 0.005;

// About a standard error, or more if it comes from few scenarios.
double Doubt(const SampleMean& lead) {
  return RoughCriticalValue(lead.samples()) / 2 * lead.sampling_error();
}

}  // namespace

Version* Contest::Find(int method, int level) {
  for (Version& version : versions_) {
    if (version.method == method && version.level == level) return &version;
  }
  return nullptr;
}

Version* Contest::BestVersion(int method) {
  Version* best = nullptr;
  for (int level = 0; level < tried(method); ++level) {
    Version* const version = Find(method, level);
    if (version == nullptr) continue;
    const SampleMean lead =
        best == nullptr ? SampleMean() : Lead(*version, *best);
    if (lead.value() >= -lead.sampling_error()) best = version;
  }
  return best;
}

bool Contest::OptimumIsKnown() const {
  return absl::c_any_of(versions_, [](const Version& version) {
    return version.role == Role::kExact;
  });
}

double Contest::WorkToRefine(int method) {
  const int level = tried(method);
  const Version* const last = Find(method, level - 1);
  const std::vector<Level> levels = LevelsOf(method);
  double own = 0;
  if (last != nullptr) {
    const bool fits = info(method).takes_effort;
    const double growth = levels[level].share / levels[level - 1].share;
    const double target =
        call(method).AtShare(levels[level].share).work_target();
    own = std::max((fits ? growth : 1) * last->fitting_work,
                   std::min(kTuningScenarios * last->pilot.bound.each(),
                            (fits ? kTrainingShare : kPilotsShare) * target));
    own = std::max(own, last->pilot.outcome.undone_work);
  }
  const int base = BuildsOn(method);
  return base >= 0 && tried(base) == level ? own + WorkToRefine(base) : own;
}

// A fit costs in proportion to its effort, so a step between is worth taking.
// Other methods only run pilots, which cost much the same at any useful level.
std::vector<Level> Contest::LevelsOf(int method) const {
  constexpr Level kRough = {1.0 / 64, true}, kBetween = {1.0 / 8}, kFull = {};
  if (!info(method).refines) return {kFull};
  if (!info(method).takes_effort) return {kRough, kFull};
  return {kRough, kBetween, kFull};
}

int Contest::BuildsOn(int method) const {
  for (int i = 0; i < num_methods(); ++i) {
    if (info(i).name == info(method).builds_on) return i;
  }
  return -1;
}

absl::Status Contest::Refine(int method) {
  const int level = tried_[method]++;
  if (const int base = BuildsOn(method); base >= 0 && tried_[base] == level)
    WCDP_RETURN_IF_ERROR(Refine(base));
  Version version{method, level, info(method).role,
                  methods_[method].start(LevelsOf(method)[level]), Progress()};
  const Limits limits;
  WCDP_RETURN_IF_ERROR(Advance(&version, kFirstQuota));
  if (!failures_[method].ok()) return absl::OkStatus();
  version.fitting_work = std::max(0.0, limits.work() - version.sample().work);
  Version& added = versions_.emplace_back(std::move(version));
  if (level == 0 || !added.usable || !added.sampled()) return absl::OkStatus();
  // A dear fit must not be thrown away on the word of a few scenarios.
  Quota quota = kFirstQuota;
  quota.work = kJudgingShare * added.fitting_work;
  return Advance(&added, quota);
}

void Contest::Forget(int method) {
  tried_[method] = 0;
  for (Version& version : versions_) {
    if (version.method != method) continue;
    version.level = -1;
    version.usable = false;
  }
}

absl::Status Contest::Sample(Version* version, int scenarios) {
  // A bound's own sample must stay its smallest: see Allocation. The policy
  // that it uses gets half as much work, which mostly buys far more scenarios.
  const Progress& pilot = version->pilot;
  const int ratio =
      version->role == Role::kPolicy
          ? 1
          : static_cast<int>(std::clamp(
                pilot.bound.each() / (2 * pilot.policy.each() + 1), 2.0, 16.0));
  const int before = version->sample().scenarios;
  WCDP_RETURN_IF_ERROR(
      Advance(version, {scenarios, ratio * scenarios, HUGE_VAL}));
  version->at_limit = version->sample().scenarios <= before;
  // Versions that share a policy's sample must all have the whole of it.
  for (Version& other : versions_) {
    if (other.usable && other.sampled() && other.level == version->level &&
        (BuildsOn(other.method) == version->method ||
         BuildsOn(version->method) == other.method))
      WCDP_RETURN_IF_ERROR(
          Advance(&other, {other.pilot.bound.scenarios,
                           other.pilot.policy.scenarios, HUGE_VAL}));
  }
  return absl::OkStatus();
}

absl::Status Contest::Advance(Version* version, const Quota& quota) {
  absl::StatusOr<Progress> progress =
      version->estimator->Advance(pilots_, quota);
  WCDP_RETURN_IF_ERROR(Judge(version, progress));
  if (progress.ok()) version->pilot = *std::move(progress);
  return absl::OkStatus();
}

absl::Status Contest::Judge(Version* version,
                            const absl::StatusOr<Progress>& progress) {
  const PlannedMethod& method = methods_[version->method];
  version->usable = progress.ok() && progress->outcome.bounds_optimum;
  failures_[version->method] = progress.status();
  if (progress.ok()) return absl::OkStatus();
  // A method that has a version may still fail at a higher level.
  const bool spare =
      version->level > 0 && (absl::IsFailedPrecondition(progress.status()) ||
                             absl::IsResourceExhausted(progress.status()));
  if (IsOverdue(progress.status()) ||
      !(spare || method.call.Skipped(progress.status())))
    return At(method.label, progress.status());
  version->level = -1;
  return absl::OkStatus();
}

std::vector<Version*> Contest::Candidates(Role role) {
  std::vector<Version*> all, first;
  for (Version& version : versions_) {
    const bool exact = version.role == Role::kExact;
    if (!version.usable || (exact ? Role::kBound : version.role) != role)
      continue;
    all.push_back(&version);
    if (exact || methods_[version.method].wanted) first.push_back(&version);
  }
  return first.empty() ? all : first;
}

double Contest::UpperEnd(VersionPair pair, VersionPair beside,
                         double work) const {
  const Allocation allocation = Allocate(pair);
  return Allocate(beside).gap().value() -
         Lead(*pair.policy, *beside.policy).value() -
         Lead(*pair.bound, *beside.bound).value() +
         allocation.Reach(allocation.SizesFor(work));
}

SampleMean Contest::Lead(const Version& one, const Version& other) const {
  const SampleMean all =
      (one.pilot.outcome.estimate - other.pilot.outcome.estimate) *
      (one.role == Role::kPolicy ? sign() : -sign());
  const SampleMean shared = all.OnSharedScenarios();
  return shared.sampling_error() < all.sampling_error() ? shared : all;
}

std::optional<VersionPair> Contest::Leader(std::optional<VersionPair> incumbent,
                                           double sunk, double work) {
  const std::vector<Version*> policies = Candidates(Role::kPolicy),
                              bounds = Candidates(Role::kBound);
  if (incumbent && !(absl::c_linear_search(policies, incumbent->policy) &&
                     absl::c_linear_search(bounds, incumbent->bound)))
    incumbent.reset();
  std::optional<VersionPair> best;
  double lowest = HUGE_VAL;
  for (Version* policy : policies) {
    for (Version* bound : bounds) {
      const VersionPair beside = incumbent.value_or(VersionPair{policy, bound});
      double end = UpperEnd({policy, bound}, beside, work);
      // A bound that builds on a policy shares its noise, so the two are
      // doubted together.
      SampleMean lead;
      double rivals_work = 1;
      for (const Version* rival : {policy, bound}) {
        const Version* const holder = beside.End(rival->role);
        if (rival == holder) continue;
        end += kIncumbentsFavour * std::abs(end);
        // More effort has the benefit of the doubt.
        if (rival->method == holder->method && rival->level > holder->level)
          continue;
        lead = lead + Lead(*rival, *holder);
        rivals_work += rival->sample().work;
      }
      // A sample is not given up on a hunch that is cheaper to check.
      if (lead.samples() > 0)
        end += std::clamp(sunk / rivals_work, 0.5, 2.0) * Doubt(lead);
      if (best && !(end < lowest)) continue;
      best = {policy, bound};
      lowest = end;
    }
  }
  return best;
}

}  // namespace wcdp
