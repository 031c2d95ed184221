#ifndef WCDP_MODELS_COMMON_STATUS_MACROS_H_
#define WCDP_MODELS_COMMON_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"

#define WCDP_RETURN_IF_ERROR(expression)       \
  do {                                         \
    absl::Status wcdp_status = (expression);   \
    if (!wcdp_status.ok()) return wcdp_status; \
  } while (false)

#define WCDP_JOIN_TOKENS(a, b) a##b
#define WCDP_JOIN(a, b) WCDP_JOIN_TOKENS(a, b)
// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define WCDP_ASSIGN_OR_RETURN(target, expression)        \
  auto WCDP_JOIN(wcdp_result_, __LINE__) = (expression); \
  if (!WCDP_JOIN(wcdp_result_, __LINE__).ok())           \
    return WCDP_JOIN(wcdp_result_, __LINE__).status();   \
  target = *std::move(WCDP_JOIN(wcdp_result_, __LINE__))
// NOLINTEND(bugprone-macro-parentheses)

namespace wcdp {

// The user's input breaks a rule.
template <typename... Parts>
absl::Status BadInput(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

// Says where an error arose, as "place: message".
inline absl::Status At(absl::string_view place, const absl::Status& status) {
  if (status.ok()) return status;
  return absl::Status(status.code(),
                      absl::StrCat(place, ": ", status.message()));
}

template <typename T>
absl::StatusOr<T> At(absl::string_view place, absl::StatusOr<T> result) {
  if (result.ok()) return result;
  return At(place, result.status());
}

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_STATUS_MACROS_H_
