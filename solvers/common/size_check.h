#ifndef WCDP_SOLVERS_COMMON_SIZE_CHECK_H_
#define WCDP_SOLVERS_COMMON_SIZE_CHECK_H_

#include "absl/status/status.h"
#include "absl/strings/str_format.h"
#include "absl/strings/string_view.h"

namespace wcdp {

// Refuses a method before it allocates. `instead` says what would work.
inline absl::Status CheckSize(double size, double limit, absl::string_view what,
                              absl::string_view instead) {
  if (size <= limit) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrFormat("too large: %.4g %s, and the limit is %.4g; use %s", size,
                      what, limit, instead));
}

inline absl::Status CheckWork(double operations, double work_limit,
                              absl::string_view instead) {
  return CheckSize(operations, work_limit, "operations (work_limit)", instead);
}

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_SIZE_CHECK_H_
