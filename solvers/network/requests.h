#ifndef WCDP_SOLVERS_NETWORK_REQUESTS_H_
#define WCDP_SOLVERS_NETWORK_REQUESTS_H_

#include <vector>

#include "models/common/random.h"
#include "models/network/network_model.h"

namespace wcdp {

inline constexpr int kNoRequest = -1;

// Draws scenarios. All methods see the same requests in scenario i.
class RequestSampler {
 public:
  RequestSampler(const NetworkModel& model, const RandomStream& stream);

  // The itinerary asked for in each period, or kNoRequest.
  std::vector<int> Draw(int scenario) const;
  // For a policy's own draws.
  RandomStream PolicyStream(int scenario) const {
    return stream_.Child("policy").Child(scenario);
  }

 private:
  RandomStream stream_;
  // By period and itinerary.
  std::vector<std::vector<double>> cumulative_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_REQUESTS_H_
