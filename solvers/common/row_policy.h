#ifndef WCDP_SOLVERS_COMMON_ROW_POLICY_H_
#define WCDP_SOLVERS_COMMON_ROW_POLICY_H_

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "absl/types/span.h"

namespace wcdp {

// What a policy sees on several paths in one period. Each list has one path's
// entries after another's.
template <typename State>
struct Rows {
  int period = 0;
  int paths = 0;
  // Each copy's state, the seats left on each leg, or each class's customers.
  absl::Span<const State> states;
  // Empty if the problem has no signal.
  absl::Span<const int> signals;
  // What the earlier periods left of each budget that carries over.
  absl::Span<const double> balances;
};

// Someone's own policy, which follows several paths side by side. It may
// remember and draw. It gets one call at a time, in the same order on every
// run. An error or an exception fails its line.
class RowPolicy {
 public:
  virtual ~RowPolicy() = default;

  // Begins so many new paths. Each then keeps its row, from one period to the
  // next. `seed` is for the policy's own draws.
  virtual absl::Status Start(int /*paths*/, uint64_t /*seed*/) {
    return absl::OkStatus();
  }

  // For finite projects: gives each copy on each path an action, by its number
  // within its state. For a network: gives each itinerary 1 to accept a
  // request, or 0 to refuse it. For a queue: gives the class to serve 1, and
  // the others 0.
  virtual absl::Status Act(const Rows<int>& /*rows*/,
                           absl::Span<int> /*actions*/) {
    return absl::UnimplementedError("it has no Act");
  }

  // The same for linear quadratic control.
  virtual absl::Status Control(const Rows<double>& /*rows*/,
                               absl::Span<double> /*actions*/) {
    return absl::UnimplementedError("it has no Control");
  }

  // If not, a path that ends early gives up its row, which saves time.
  virtual bool remembers() const { return true; }

  // What a reader must know in order to use its value.
  virtual std::string note() const { return ""; }
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_ROW_POLICY_H_
