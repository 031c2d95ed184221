#ifndef WCDP_SOLVERS_NETWORK_NETWORK_INSTANCE_H_
#define WCDP_SOLVERS_NETWORK_NETWORK_INSTANCE_H_

#include <functional>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "models/common/random.h"
#include "models/network/network_model.h"
#include "solvers/common/method.h"
#include "solvers/common/row_policy.h"
#include "solvers/network/bid_price_policies.h"
#include "solvers/network/fare_splits.h"
#include "solvers/network/network_options.h"
#include "solvers/network/pair_values.h"
#include "solvers/network/requests.h"

namespace wcdp {

// What a method for networks found besides its number. Parts that it does not
// have are empty.
struct NetworkSolution {
  // By leg: the duals of the LP on expected demand.
  std::vector<double> seat_prices;
  // The legs' values, and the splits of the fares that give them.
  const LegValues* legs = nullptr;
  const std::vector<double>* splits = nullptr;
  // Makes the policy's agent for one scenario. Its value is for this many
  // solves.
  std::function<std::unique_ptr<BidPricePolicy>()> start_policy;
  int solves = 0;
  // Or the values whose prices the policy takes.
  const PairValues* pairs = nullptr;
};

// A network, the methods that apply to it, and the work that they share.
class NetworkInstance {
 public:
  using ModelType = NetworkModel;
  using Options = NetworkOptions;
  using Solution = NetworkSolution;
  static constexpr char kFamily[] = "network revenue management";
  static constexpr bool kMaximizes = true;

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
  // At that bound's splits, and computed once too.
  absl::StatusOr<const PairValues*> Pairs(int iterations, double work_limit);

 private:
  NetworkModel model_;
  RequestSampler requests_;
  // By the number of steps.
  std::map<int, Relaxed> relaxed_;
  std::map<int, PairValues> pairs_;
};

// The value of a caller's policy, on the instance's scenarios.
absl::StatusOr<Outcome> EvaluateRows(NetworkInstance& instance,
                                     const NetworkOptions& options,
                                     RowPolicy& policy);

template <>
const std::vector<Method<NetworkInstance>>& MethodsOf<NetworkInstance>();

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_NETWORK_INSTANCE_H_
