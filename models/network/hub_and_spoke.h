#ifndef WCDP_MODELS_NETWORK_HUB_AND_SPOKE_H_
#define WCDP_MODELS_NETWORK_HUB_AND_SPOKE_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/network/network.pb.h"

namespace wcdp {

// The network that `definition` describes in network.proto.
absl::StatusOr<Network> MakeHubAndSpoke(const HubAndSpoke& definition,
                                        const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_NETWORK_HUB_AND_SPOKE_H_
