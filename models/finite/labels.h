#ifndef WCDP_MODELS_FINITE_LABELS_H_
#define WCDP_MODELS_FINITE_LABELS_H_

#include <string>

#include "absl/strings/str_cat.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// What tables call a part of a problem: its name, or else its number.

// For a project, a state, an action or a signal.
template <typename Message>
std::string LabelOf(const google::protobuf::RepeatedPtrField<Message>& list,
                    int number) {
  return list[number].name().empty() ? absl::StrCat(number)
                                     : list[number].name();
}

inline std::string PeriodLabel(const Problem& problem, int period) {
  return period < problem.period_names_size() ? problem.period_names(period)
                                              : absl::StrCat(period);
}

inline std::string ResourceLabel(const Problem& problem, int constraint) {
  const std::string& name = problem.constraints(constraint).name();
  return name.empty() ? absl::StrCat("resource_", constraint) : name;
}

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_LABELS_H_
