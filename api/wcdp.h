#ifndef WCDP_API_WCDP_H_
#define WCDP_API_WCDP_H_

// wcdp's C++ interface. This header, the messages that it uses, and the
// wcdp command stay compatible from release to release; no other header does.

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "models/network/network.pb.h"
#include "solvers/common/settings.pb.h"
#include "solvers/saved/saved_policy.pb.h"

namespace wcdp {

// From JSON, the text format, or a folder of CSV tables.
absl::StatusOr<Problem> ReadProblem(const std::string& path);

// From one of Topaloglu's instance files.
absl::StatusOr<Network> ReadNetwork(const std::string& path);

// Given the period and each copy's state, returns each copy's action, by its
// number within that state. Copies are listed project by project, and all is
// counted from 0. It is called from several threads, on scenarios in any order,
// so it must keep no state.
using PolicyFunction =
    std::function<std::vector<int>(int period, const std::vector<int>& states)>;

// All that a policy sees besides the copies' states.
struct Situation {
  int period = 0;
  // By its number. A problem with a signal needs it.
  std::optional<int> signal;
  // What the earlier periods left of each budget that carries over. This
  // period's own budget comes on top.
  std::vector<double> balances;
};

struct Interval {
  double value = 0;
  double standard_error = 0;
  // The 95% interval.
  double low = 0;
  double high = 0;
  // What a reader must know in order to use the number; mostly empty.
  std::string note;
};

// One method's number.
struct MethodResult {
  // How its expected value stands to the optimal one.
  enum class Kind { kExact, kUpperBound, kLowerBound, kNoBound };

  std::string method;
  Kind kind = Kind::kNoBound;
  Interval estimate;
  // Scenarios; 0 if nothing was sampled.
  int samples = 0;
  StopReason stop_reason = CONVERGED;
  // All that it ran under, with the values that it fitted.
  Settings settings;
};

struct SolveResult {
  struct SkippedMethod {
    std::string method;
    std::string reason;
  };

  // Null if the method gave no result.
  const MethodResult* Find(const std::string& method) const;

  std::vector<MethodResult> methods;
  std::vector<SkippedMethod> skipped;
  // Results that contradict each other. Do not cite a solve that has any.
  std::vector<std::string> warnings;
  // Names of methods; empty if there is none.
  std::string best_policy;
  std::string best_bound;
  // Between those two: the most that any policy could add, and that in percent
  // of the best policy's value.
  std::optional<Interval> gap;
  std::optional<Interval> gap_percent;
  // The optimal policy where `exact` ran, and otherwise the best one; or why
  // there is none. A network's, unless it is pair_policy, needs the setting
  // `solves` to be 1.
  absl::StatusOr<SavedPolicy> policy;
  // Why the planner stopped; absent if each method ran once. With `rounds` as
  // the setting of that name, a solve that was cut short can be run again.
  std::optional<SolveStop> stop;
  int rounds = 0;
};

struct SolveOptions {
  uint64_t seed = 1;
  // With none, all that fit.
  std::vector<std::string> methods;
  // Override those of `wcdp solve`, as its flags do.
  Settings settings;
  // The most threads for this call; 0 means one for each core.
  int threads = 0;
  // If not empty, given each method's result as it is ready, from any thread.
  // Under the planner, none is ready before the end.
  std::function<void(const MethodResult&)> progress;
  // Once it is set, the solve returns what it has, or Cancelled if that is
  // nothing.
  const std::atomic<bool>* interrupt = nullptr;
};

// What `wcdp solve` does, to the same digits.
absl::StatusOr<SolveResult> Solve(const Problem& problem,
                                  const SolveOptions& options = {});
absl::StatusOr<SolveResult> Solve(const Network& network,
                                  const SolveOptions& options = {});

// In the files of `wcdp policy` and `wcdp act`.
absl::Status WritePolicy(const std::string& path, const SavedPolicy& policy);
absl::StatusOr<SavedPolicy> ReadPolicy(const std::string& path);

class LoadedPolicy;

// Follows a saved policy along one path. Copying an agent is cheap, so give
// each thread and each path its own.
class Agent {
 public:
  static absl::StatusOr<Agent> Create(SavedPolicy policy);

  // `states` has each copy's state, or the seats left on each leg. The first
  // call may be for any period.
  absl::StatusOr<Decision> Act(int period, const std::vector<int>& states);

  // The same for a problem with a signal, or a budget that carries over.
  absl::StatusOr<Decision> ActIn(const Situation& situation,
                                 const std::vector<int>& states);

 private:
  explicit Agent(std::shared_ptr<const LoadedPolicy> policy)
      : policy_(std::move(policy)) {}

  std::shared_ptr<const LoadedPolicy> policy_;
};

struct Assessment {
  // A lower bound on the optimal value, unless the gap is infinite. For a
  // problem in costs, all three are costs, and the sides are the other way
  // round.
  Interval policy;
  // Upper bounds on it.
  Interval lagrangian;
  Interval information_practical;
  // From the policy to the last, on paired scenarios: the most that any other
  // policy could gain. Infinite where a joint state may have no feasible
  // action, since no sample can show that the policy never reaches one.
  Interval gap;
};

struct AssessOptions {
  uint64_t seed = 1;
  // Override those of `wcdp solve`, as its flags do.
  Settings settings;
  // As in SolveOptions.
  int threads = 0;
};

// Fails, naming the period, if the policy ever breaks a constraint or names an
// action that does not exist or is forbidden.
absl::StatusOr<Assessment> AssessPolicy(const Problem& problem,
                                        const PolicyFunction& policy,
                                        const AssessOptions& options = {});

// Makes the function for one simulated path. That function is called for one
// period after another, so it may keep state; `seed` is for its random draws.
// This one is called from several threads.
using PolicyStarter = std::function<PolicyFunction(uint64_t seed)>;

// AssessPolicy for a policy that remembers or draws.
absl::StatusOr<Assessment> AssessPolicyWithMemory(
    const Problem& problem, const PolicyStarter& start,
    const AssessOptions& options = {});

// The same for a policy that looks at the signal and the balances too.
using SituatedPolicy = std::function<std::vector<int>(
    const Situation& situation, const std::vector<int>& states)>;
absl::StatusOr<Assessment> AssessSituatedPolicy(
    const Problem& problem,
    const std::function<SituatedPolicy(uint64_t seed)>& start,
    const AssessOptions& options = {});

}  // namespace wcdp

#endif  // WCDP_API_WCDP_H_
