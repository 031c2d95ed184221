#ifndef WCDP_SOLVERS_SOLVER_OPTIONS_H_
#define WCDP_SOLVERS_SOLVER_OPTIONS_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "models/common/random.h"
#include "solvers/common/row_policy.h"
#include "solvers/common/settings.pb.h"
#include "solvers/family.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/exact/exact.h"

namespace wcdp {

struct MethodRequest {
  std::string name;
  // What results call it. Each request needs its own.
  std::string label;
  Settings settings;
  // Whether it is skipped, rather than an error, if it does not apply or would
  // take long.
  bool optional = false;
  // If not empty, the caller's own policy for a finite problem is evaluated,
  // and `name` is ignored. It is never the solution's best policy.
  std::function<std::unique_ptr<Policy>(const Model&)> given_policy;
  // Whether the planner's bracket must be this policy's.
  bool wanted = false;
  // As `given_policy`, for a problem of any family.
  std::function<absl::StatusOr<std::unique_ptr<RowPolicy>>()> row_policy;
  // An *entrant* is a policy, the caller's or one of ours, that stands beside
  // the other methods. It runs after them and changes none of their numbers. If
  // it fails, it is skipped. It is never the best policy.
  bool entrant = false;

  bool is_given() const { return given_policy || row_policy; }
};

// The label of a caller's policy that is no entrant.
inline constexpr char kGivenPolicy[] = "given_policy";

// The named methods, or with no names all that run by default, as optional
// ones.
std::vector<MethodRequest> RequestMethods(const Family& family,
                                          const std::vector<std::string>& names,
                                          const Settings& settings);

// The name of the random stream for a problem that is solved on its own.
// Renaming its file must not change the numbers.
inline constexpr char kSolveStream[] = "solve";

// An instance is drawn from one stream, and its scenarios from another. Nothing
// else is random.
struct Streams {
  explicit Streams(uint64_t seed, absl::string_view name = kSolveStream,
                   int instance = 0);

  RandomStream model;
  RandomStream scenarios;
};

struct SolverOptions {
  std::vector<MethodRequest> methods;
  RandomStream scenarios;
  // The most threads for this call; 0 keeps the caller's limit.
  int threads = 0;
  // What `exact` keeps of a finite problem. It changes no number.
  ExactOptions exact;
  // As the setting of that name.
  bool keep_misfits = false;
};

// A user's changes to some settings. New `scenarios` scale `policy_scenarios`
// too, and a sample size, a precision or a time limit turns `work_target` off.
Settings Override(Settings settings, const Settings& changes);

// The same changes, with the planner's usual target if they leave the work
// open, and the methods are not `named`. An error if they both fix the work and
// ask for the planner.
absl::StatusOr<Settings> WithUsualTarget(Settings changes, bool named);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_SOLVER_OPTIONS_H_
