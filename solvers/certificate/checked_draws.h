#ifndef WCDP_SOLVERS_CERTIFICATE_CHECKED_DRAWS_H_
#define WCDP_SOLVERS_CERTIFICATE_CHECKED_DRAWS_H_

#include <cstdint>
#include <vector>

#include "solvers/certificate/certificate.pb.h"

namespace wcdp {

// A hash of all that a claim's penalty is made of. Its scenarios are drawn from
// it, so no penalty can be fitted to its own scenarios.
uint64_t KeyOfDraws(const Certificate::Claim& claim);

// The uniform draws of NumPy's Philox generator, whose key is these two words.
class CheckedDraws {
 public:
  CheckedDraws(uint64_t key, int scenario) : key_(key), scenario_(scenario) {}

  // The next so many.
  std::vector<double> Take(int count);

 private:
  uint64_t key_;
  uint64_t scenario_;
  uint64_t taken_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_CERTIFICATE_CHECKED_DRAWS_H_
