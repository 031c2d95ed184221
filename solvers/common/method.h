#ifndef WCDP_SOLVERS_COMMON_METHOD_H_
#define WCDP_SOLVERS_COMMON_METHOD_H_

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/criterion.h"
#include "solvers/common/outcome.h"

namespace wcdp {

// What a method's number says about the optimal value. Which side a bound or a
// policy lies on follows from whether the family maximises.
enum class Role { kExact, kBound, kPolicy, kDiagnostic };

struct Features {
  bool signal = false;
  bool carry_over = false;
};

struct MethodInfo {
  std::string name;
  Role role;
  // Those that it supports.
  std::vector<Criterion> criteria;
  std::string description;

  // When no method is named, it runs if it needs at most this many operations,
  // at very roughly a nanosecond each. With 0 it runs only by name.
  double automatic_work = 1e12;
  // Its share of `work_target`, if it keeps to one.
  std::optional<double> work_share;
  // For a method that keeps to one thread and touches none of the instance's
  // shared work: it may then run at the same time as the others.
  bool run_aside = false;
  // Whether it runs unasked only under an `effort`, which scales its share.
  bool takes_effort = false;

  // The rest is for the planner. It opens with a quick policy and a quick
  // bound.
  bool opens = false;
  // Whether more `work_target` and `effort` can buy a better policy or a
  // tighter bound, beyond a larger sample.
  bool refines = false;
  // For a bound that adds to a policy's sample, that policy's name.
  std::string builds_on;

  // For finite projects: what a problem may have.
  Features takes = {};
  // Whether it is left out, unless it is named, where there is no signal.
  bool needs_signal = false;
};

// A method's number, and the solution behind it.
template <typename Solution>
struct Found : Outcome {
  // NOLINTNEXTLINE(google-explicit-constructor)
  Found(Outcome outcome, Solution solution = {})
      : Outcome(std::move(outcome)), solution(std::move(solution)) {}

  Solution solution;
};

// A line of a family's table of methods. An *instance* is one problem with the
// work that its methods share. It is not thread-safe but for `run_aside`,
// though methods are parallel inside.
template <typename Instance>
struct Method {
  MethodInfo info;
  // FailedPrecondition means that it does not apply to this problem,
  // ResourceExhausted that the problem is too large for it, and InvalidArgument
  // that the problem or a setting is wrong.
  absl::StatusOr<Found<typename Instance::Solution>> (*run)(
      Instance&, const typename Instance::Options&);
};

// Each family defines its own.
template <typename Instance>
const std::vector<Method<Instance>>& MethodsOf();

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_METHOD_H_
