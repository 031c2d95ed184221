#include "solvers/finite/core/action_table.h"

#include "absl/strings/str_cat.h"

namespace wcdp {

absl::Status NoPolicyGoesOn(int period) {
  return absl::FailedPreconditionError(absl::StrCat(
      "from these states in period ", period,
      ", no policy can be sure to meet the constraints in every period"));
}

}  // namespace wcdp
