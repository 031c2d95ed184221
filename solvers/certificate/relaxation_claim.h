#ifndef WCDP_SOLVERS_CERTIFICATE_RELAXATION_CLAIM_H_
#define WCDP_SOLVERS_CERTIFICATE_RELAXATION_CLAIM_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "solvers/certificate/certificate.pb.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// An information relaxation that the checker can prove. It is
// information_trained without its surprises and its training: the demand
// value's penalty, and an inner problem that keeps its budgets. Its value is in
// rewards. FailedPrecondition under average reward or carry-over.
absl::StatusOr<Certificate::Claim> ClaimRelaxation(FiniteInstance& instance,
                                                   const FiniteOptions& options,
                                                   uint64_t seed);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_CERTIFICATE_RELAXATION_CLAIM_H_
