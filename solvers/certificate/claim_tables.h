#ifndef WCDP_SOLVERS_CERTIFICATE_CLAIM_TABLES_H_
#define WCDP_SOLVERS_CERTIFICATE_CLAIM_TABLES_H_

#include <vector>

#include "models/finite/model.h"
#include "solvers/certificate/certificate.pb.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_graph/class_layout.h"
#include "solvers/finite/information/inner/by_graph/rounded_grid.h"

namespace wcdp {

// By project, and then the end: the number of its first state in a certificate.
std::vector<int> FirstStates(const Model& model);

// Each fills in some of a claim's tables.
void WriteValues(const Model& model, const SeparableValue& value,
                 const Multipliers& multipliers, Certificate::Claim* claim);
// Without a `grid`, the claim has no steps.
void WriteUsages(const ClassLayout& layout, const RoundedGrid* grid,
                 Certificate::Claim* claim);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_CERTIFICATE_CLAIM_TABLES_H_
