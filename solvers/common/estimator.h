#ifndef WCDP_SOLVERS_COMMON_ESTIMATOR_H_
#define WCDP_SOLVERS_COMMON_ESTIMATOR_H_

#include <algorithm>
#include <any>
#include <map>
#include <typeindex>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/common/outcome.h"

namespace wcdp {

// How many scenarios a sample has, and the work that they took.
struct SampleCost {
  // For one more. Whatever a method counts, none is free.
  double each() const {
    return scenarios == 0 ? 0 : std::max(work / scenarios, 1e3);
  }

  int scenarios = 0;
  double work = 0;
};

// The values drawn so far on the scenarios from some number on. Methods that
// draw into one store are paired, and stores that start far apart are
// independent.
class SampleStore {
 public:
  struct Sample : SampleCost {
    std::vector<double> values;
  };

  explicit SampleStore(int first) : first_(first) {}

  int first() const { return first_; }
  // `owner` is the address of whatever is sampled.
  Sample& OfPolicy(const void* owner) { return policies_[owner]; }
  Sample& OfBound(const void* owner) { return bounds_[owner]; }

 private:
  int first_;
  std::map<const void*, Sample> policies_, bounds_;
};

// How far samples may grow. Each stops at its size, or sooner once it has taken
// `work` more operations. A few scenarios are always drawn.
struct Quota {
  int bound_scenarios;
  // For a policy, or for the one that a bound builds on or takes as its control
  // variate.
  int policy_scenarios;
  double work;
};

// An estimate, and the samples behind it. One that is exact has none.
struct Progress {
  Outcome outcome;
  SampleCost bound, policy;
};

// A method that can be resumed.
class Estimator {
 public:
  virtual ~Estimator() = default;

  // Adds to its samples in the store, and gives its present estimate from them.
  // The first call also does what fitting it needs, on scenarios of no store.
  // Errors are as for Method.
  virtual absl::StatusOr<Progress> Advance(SampleStore& store,
                                           const Quota& quota) = 0;
};

// What makes an Estimator of a method's function. That is called again for each
// quota, and finds here all that it need not do twice.
struct Resumption {
  // Whether a line is all that is wanted, so that fitting may be cut to the
  // least that gives a valid one.
  bool rough = false;
  SampleStore* store = nullptr;
  Quota quota = {};
  // Of the earlier calls.
  int calls = 0;
  // See SampleOptions::Once.
  std::map<std::type_index, std::any> kept;
  // Set by the call.
  SampleCost bound, policy;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_ESTIMATOR_H_
