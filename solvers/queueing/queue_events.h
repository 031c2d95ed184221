#ifndef WCDP_SOLVERS_QUEUEING_QUEUE_EVENTS_H_
#define WCDP_SOLVERS_QUEUEING_QUEUE_EVENTS_H_

#include <cmath>
#include <vector>

#include "models/common/random.h"
#include "models/queueing/queue_model.h"

namespace wcdp {

inline constexpr int kNoClass = -1;

// One period of a scenario. A single draw decides it, whatever is served.
struct QueueEvent {
  // Whether a customer in service at this rate leaves.
  bool Completes(double service_rate) const {
    return service_draw < service_rate;
  }

  // What the period's cost counts for.
  double weight;
  // The class that gains a customer, or kNoClass.
  int arrival;
  // Infinite if there is an arrival.
  double service_draw;
};

using QueueEvents = std::vector<QueueEvent>;

// Draws scenarios. The weights are discounted until they fall to `tail_weight`.
// From there on they stay, and the scenario goes on with the discount as its
// chance, which keeps the mean. With 1 that is Brown and Haugh's geometric
// horizon.
class EventSampler {
 public:
  EventSampler(const QueueModel& model, const RandomStream& stream,
               double tail_weight);

  QueueEvents Draw(int scenario) const;
  // The same a period at a time. The first weight is 1, and the one after the
  // last is 0.
  QueueEvent At(int scenario, int period, double weight) const;
  double NextWeight(int scenario, int period, double weight) const;

  // The mean length of a scenario.
  double periods() const;
  // For a policy's own draws.
  RandomStream PolicyStream(int scenario) const {
    return stream_.Child("policy").Child(scenario);
  }

 private:
  RandomStream stream_;
  double discount_;
  double tail_weight_;
  // Running sums of the arrival rates.
  std::vector<double> cumulative_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_QUEUE_EVENTS_H_
