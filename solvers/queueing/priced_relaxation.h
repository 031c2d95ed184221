#ifndef WCDP_SOLVERS_QUEUEING_PRICED_RELAXATION_H_
#define WCDP_SOLVERS_QUEUEING_PRICED_RELAXATION_H_

#include <vector>

#include "solvers/common/subgradient.h"
#include "solvers/queueing/grouped_values.h"
#include "solvers/queueing/queue_events.h"

namespace wcdp {

// Section 5.5.2 of Brown and Haugh (2017), which answers to the practical bound
// of Ye, Zhu and Zhou. All events are known, the sum of the residuals is
// minimised, and the one server is relaxed with a price for each period. Each
// class is then solved alone. The function is minus that least sum.
class PricedScenario : public ConvexFunction {
 public:
  // Each group of `singles` must have one class. Both must outlive this.
  PricedScenario(const GroupedValues& singles, const QueueEvents& events)
      : singles_(singles), events_(events) {}

  // The Lagrangian price, at which the sum is 0.
  std::vector<double> start() const {
    return std::vector<double>(events_.size(), singles_.price());
  }
  Slope Probe(const std::vector<double>& prices,
              std::vector<double>* direction) override;
  void Clamp(std::vector<double>* prices) const override;

 private:
  // Returns a class's least sum, and takes 1 off `unused` where it is served.
  double SolveClass(const GroupValue& single, const std::vector<double>& prices,
                    std::vector<double>* unused);

  const GroupedValues& singles_;
  const QueueEvents& events_;
  // By period and length: whether to serve.
  std::vector<char> serves_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_PRICED_RELAXATION_H_
