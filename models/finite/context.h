#ifndef WCDP_MODELS_FINITE_CONTEXT_H_
#define WCDP_MODELS_FINITE_CONTEXT_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "models/finite/model.h"

namespace wcdp {

// What a user tells a policy besides the copies' states.
struct Context {
  int period = 0;
  // By its number. A problem with a signal needs it.
  std::optional<int> signal;
  // What the earlier periods left of each constraint that carries over. After
  // period 0, a problem that has any needs them.
  std::vector<double> balances;
};

// The signal of this name, without regard to case or outer blanks; or else of
// this number.
absl::StatusOr<int> FindSignal(const Problem& frame, absl::string_view text);

// The period of this name, likewise; but never by its number.
absl::StatusOr<int> FindPeriod(const Problem& frame, absl::string_view name);

// It refers to the context's balances. An error names what is missing or out of
// range.
absl::StatusOr<Node> NodeOf(const Model& model, const Context& context);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_CONTEXT_H_
