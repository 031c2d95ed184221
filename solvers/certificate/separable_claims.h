#ifndef WCDP_SOLVERS_CERTIFICATE_SEPARABLE_CLAIMS_H_
#define WCDP_SOLVERS_CERTIFICATE_SEPARABLE_CLAIMS_H_

#include "absl/status/statusor.h"
#include "solvers/certificate/certificate.pb.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// The bounds of those two methods, in rewards. Where the checker can prove only
// a looser one, the claim is that one, and has a note.
absl::StatusOr<Certificate::Claim> ClaimLagrangian(
    FiniteInstance& instance, const FiniteOptions& options);
absl::StatusOr<Certificate::Claim> ClaimAlp(FiniteInstance& instance,
                                            const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_CERTIFICATE_SEPARABLE_CLAIMS_H_
