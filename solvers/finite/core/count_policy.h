#ifndef WCDP_SOLVERS_FINITE_CORE_COUNT_POLICY_H_
#define WCDP_SOLVERS_FINITE_CORE_COUNT_POLICY_H_

#include <functional>
#include <memory>
#include <utility>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// A policy that looks only at the node and at how many copies each cell has.
class CountPolicy : public MarkovPolicy {
 public:
  // Given the copies in each cell, says how many make each move. `taken` comes
  // filled with zeros. It may keep what speeds up its next call, so each thread
  // needs its own.
  using Counter = std::function<absl::Status(
      Node node, absl::Span<const int> counts, absl::Span<int> taken)>;

  const Classes& classes() const { return classes_; }
  // The policy must outlive it.
  virtual Counter StartCounting() const = 0;

  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const final;
  std::unique_ptr<Agent> Start(const RandomStream& stream) const final;
  const CountPolicy* AsCounts() const final { return this; }

 protected:
  explicit CountPolicy(Classes classes) : classes_(std::move(classes)) {}

 private:
  const Classes classes_;
};

// Hands the counter's moves out to the copies. The classes must outlive it.
std::unique_ptr<Policy::Agent> MakeCountingAgent(const Classes& classes,
                                                 CountPolicy::Counter counter);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_COUNT_POLICY_H_
