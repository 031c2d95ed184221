#ifndef WCDP_SOLVERS_CERTIFICATE_CERTIFY_H_
#define WCDP_SOLVERS_CERTIFICATE_CERTIFY_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "solvers/certificate/certificate.pb.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

struct CertificateOptions {
  // Besides the Lagrangian bound.
  bool alp = false;
  bool relaxation = false;
  // Whole, as a solve has them.
  Settings settings;
  uint64_t seed = 1;
};

struct Certified {
  Certificate certificate;
  // A sentence for each claim, and for each that could not be made.
  std::vector<std::string> summary;
};

// Finds those bounds afresh, with all that proves them. One that does not
// apply, or is not ready within `total_seconds`, is left out.
absl::StatusOr<Certified> Certify(const Problem& problem,
                                  const CertificateOptions& options);

// The file that tools/check_certificate.py reads.
absl::StatusOr<std::string> CertificateText(const Certificate& certificate);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_CERTIFICATE_CERTIFY_H_
