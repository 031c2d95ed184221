#ifndef WCDP_SOLVERS_SAVED_LOADED_POLICY_H_
#define WCDP_SOLVERS_SAVED_LOADED_POLICY_H_

#include <memory>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/context.h"
#include "solvers/saved/saved_policy.pb.h"

namespace wcdp {

// A saved policy, checked and ready to act. Thread-safe.
class LoadedPolicy {
 public:
  // An error names the part of the message that is missing or wrong.
  static absl::StatusOr<std::unique_ptr<LoadedPolicy>> Load(SavedPolicy saved);

  virtual ~LoadedPolicy() = default;

  const SavedPolicy& saved() const { return saved_; }

  // Whether its actions may depend on the period.
  virtual bool needs_period() const = 0;

  // `states` has each copy's state, or the seats left on each leg.
  virtual absl::StatusOr<Decision> ActIn(
      const Context& context, absl::Span<const int> states) const = 0;
  absl::StatusOr<Decision> Act(int period, absl::Span<const int> states) const {
    return ActIn({.period = period}, states);
  }

 protected:
  explicit LoadedPolicy(SavedPolicy saved) : saved_(std::move(saved)) {}

 private:
  const SavedPolicy saved_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_SAVED_LOADED_POLICY_H_
