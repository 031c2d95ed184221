#ifndef WCDP_SOLVERS_NETWORK_NETWORK_INSTANCE_H_
#define WCDP_SOLVERS_NETWORK_NETWORK_INSTANCE_H_

#include <map>
#include <utility>
#include <vector>

#include "models/common/random.h"
#include "models/network/network_model.h"
#include "solvers/common/solver.h"
#include "solvers/network/fare_splits.h"
#include "solvers/network/network_options.h"
#include "solvers/network/requests.h"

namespace wcdp {

// A network, the methods that apply to it, and the work that they share.
class NetworkInstance {
 public:
  using ModelType = NetworkModel;
  using Options = NetworkOptions;
  static constexpr char kFamily[] = "network revenue management";
  static constexpr bool kMaximizes = true;
  static const std::vector<Method<NetworkInstance>>& Methods();

  NetworkInstance(NetworkModel model, const RandomStream& stream)
      : model_(std::move(model)), requests_(model_, stream) {}
  NetworkInstance(const NetworkInstance&) = delete;
  NetworkInstance& operator=(const NetworkInstance&) = delete;

  const NetworkModel& model() const { return model_; }
  double scale() const { return model_.fare_sizes.scale; }
  const RequestSampler& requests() const { return requests_; }

  struct Relaxed {
    LegValues legs;
    SubgradientResult splits;
  };

  // The Lagrangian bound from period 0, after at most `iterations` steps. It is
  // computed once, in at most this share of the time left.
  const Relaxed& Relax(int iterations, double time_share = 0.5);

 private:
  NetworkModel model_;
  RequestSampler requests_;
  // By the number of steps.
  std::map<int, Relaxed> relaxed_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_NETWORK_INSTANCE_H_
