#ifndef WCDP_MODELS_COMMON_CRITERION_H_
#define WCDP_MODELS_COMMON_CRITERION_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"

namespace wcdp {

// What a problem maximises or minimises.
enum class Criterion {
  // The sum over a fixed number of periods, with or without a discount.
  kFinite,
  // The discounted sum over all periods.
  kDiscounted,
  // The long-run mean for each period.
  kAverage,
};

inline const char* NameOf(Criterion criterion) {
  if (criterion == Criterion::kAverage) return "average reward";
  return criterion == Criterion::kFinite ? "a finite horizon"
                                         : "a discounted infinite horizon";
}

inline std::string NameOfAny(const std::vector<Criterion>& criteria) {
  return absl::StrJoin(criteria, " or ", [](std::string* out, Criterion one) {
    out->append(NameOf(one));
  });
}

// For a period that a user gave. An absent horizon is infinite.
inline absl::Status CheckPeriodWithin(int period, std::optional<int> horizon) {
  if (period >= 0 && (!horizon || period < *horizon)) return absl::OkStatus();
  return BadInput(
      "period is ", period, "; it must be ",
      horizon ? absl::StrCat("from 0 to ", *horizon - 1) : "at least 0");
}

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_CRITERION_H_
