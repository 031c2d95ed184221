#ifndef WCDP_MODELS_FINITE_READ_CONSTRAINT_H_
#define WCDP_MODELS_FINITE_READ_CONSTRAINT_H_

#include "absl/status/statusor.h"
#include "models/finite/constraint.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

inline bool CarriesOver(const Problem::Constraint& source) {
  return source.carry_over() || source.has_total_budget();
}

// Checks one constraint, and lists its budgets by node.
absl::StatusOr<Constraint> ReadConstraint(const Problem& frame,
                                          const Problem::Constraint& source);

// Appends it to a frame that has its signal.
void WriteConstraint(const Constraint& constraint, Problem* frame);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_READ_CONSTRAINT_H_
