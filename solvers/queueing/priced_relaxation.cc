#include "solvers/queueing/priced_relaxation.h"

#include <algorithm>

#include "solvers/common/limits.h"

namespace wcdp {

double PricedScenario::SolveClass(const GroupValue& single,
                                  const std::vector<double>& prices,
                                  std::vector<double>* unused) {
  const int number = single.classes()[0], buffer = singles_.model().buffer;
  const double rate = singles_.model().classes[number].service_rate;
  const size_t lengths = buffer + 1;
  serves_.resize(events_.size() * lengths);
  std::vector<double> later(lengths), now(lengths);
  for (int t = static_cast<int>(events_.size()) - 1; t >= 0; --t) {
    const QueueEvent& event = events_[t];
    const int comes = event.arrival == number, leaves = event.Completes(rate);
    for (int length = 0; length <= buffer; ++length) {
      const int next = std::min(length + comes, buffer);
      const double served =
          length == 0 ? HUGE_VAL
                      : event.weight * (prices[t] - single.Gain(length, 0)) +
                            later[next - leaves];
      serves_[t * lengths + length] = served < later[next] ? 1 : 0;
      now[length] =
          event.weight * single.slack(length) + std::min(served, later[next]);
    }
    later.swap(now);
  }
  for (int t = 0, length = 0; t < events_.size(); ++t) {
    if (serves_[t * lengths + length] != 0) {
      --(*unused)[t];
      if (events_[t].Completes(rate)) --length;
    }
    if (events_[t].arrival == number && length < buffer) ++length;
  }
  CountWork(3.0 * std::ssize(serves_));
  return later[0];
}

ConvexFunction::Slope PricedScenario::Probe(const std::vector<double>& prices,
                                            std::vector<double>* direction) {
  direction->assign(events_.size(), 1);
  Slope slope{};
  for (const GroupValue& single : singles_.groups())
    slope.value -= SolveClass(single, prices, direction);
  for (int t = 0; t < events_.size(); ++t) {
    double& unused = (*direction)[t];
    if (prices[t] == 0 && unused > 0) unused = 0;
    slope.value += events_[t].weight * (prices[t] - singles_.price());
    slope.steepness += events_[t].weight * unused * unused;
  }
  return slope;
}

void PricedScenario::Clamp(std::vector<double>* prices) const {
  for (double& price : *prices) price = std::max(price, 0.0);
}

}  // namespace wcdp
