#ifndef WCDP_SOLVERS_COMMON_SOLVER_H_
#define WCDP_SOLVERS_COMMON_SOLVER_H_

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/common/limits.h"
#include "solvers/common/outcome.h"
#include "solvers/common/read_settings.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// What a method's number says about the optimal value. Which side a bound or a
// policy lies on follows from whether the family maximises.
enum class Role { kExact, kBound, kPolicy, kDiagnostic };

struct MethodInfo {
  std::string name;
  Role role;
  // When no method is named, it runs if it needs at most this many operations,
  // at very roughly a nanosecond each. With 0 it runs only by name.
  double automatic_work;
  std::string description;
  // For a method that keeps to one thread and touches none of the instance's
  // shared work: it may then run at the same time as the others.
  bool run_aside = false;
  // Its share of `work_target`, if it keeps to one.
  std::optional<double> work_share;
};

// One instance of a family of problems, with the work that its methods share.
// Not thread-safe but for `run_aside`, though methods are parallel inside.
class Solver {
 public:
  virtual ~Solver() = default;

  // Runs the family's method number `method`. FailedPrecondition means that it
  // does not apply to this problem, ResourceExhausted that the problem is too
  // large for it, and InvalidArgument that the problem or a setting is wrong.
  virtual absl::StatusOr<Outcome> Run(int method, const Settings& settings) = 0;

  // The size of an ordinary reward or cost, to tell a value of 0 from rounding.
  virtual double scale() const { return 1; }
};

// A line of a family's table of methods.
template <typename Instance>
struct Method {
  MethodInfo info;
  absl::StatusOr<Outcome> (*run)(Instance&, const typename Instance::Options&);
};

template <typename Instance>
absl::StatusOr<Outcome> RunMethod(Instance& instance, const std::string& name,
                                  const Settings& settings) {
  for (const Method<Instance>& method : Instance::Methods()) {
    if (method.info.name != name) continue;
    const Limits limits(TimeLimit(settings));
    return method.run(instance, Instance::Options::From(settings));
  }
  return absl::NotFoundError("no method " + name);
}

// The Solver of any `Instance` that has a static table `Methods()`.
template <typename Instance>
class SolverOf : public Solver {
 public:
  template <typename... Arguments>
  explicit SolverOf(Arguments&&... arguments)
      : instance_{std::forward<Arguments>(arguments)...} {}

  static std::vector<MethodInfo> Methods() {
    std::vector<MethodInfo> methods;
    for (const auto& method : Instance::Methods())
      methods.push_back(method.info);
    return methods;
  }

  absl::StatusOr<Outcome> Run(int method, const Settings& settings) override {
    return Instance::Methods()[method].run(instance_,
                                           Instance::Options::From(settings));
  }
  double scale() const override { return instance_.scale(); }

 private:
  Instance instance_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_SOLVER_H_
