#ifndef WCDP_SOLVERS_CERTIFICATE_GUIDED_GRAPH_H_
#define WCDP_SOLVERS_CERTIFICATE_GUIDED_GRAPH_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/certificate/certificate.pb.h"
#include "solvers/certificate/checked_draws.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_graph/class_layout.h"
#include "solvers/finite/information/inner/by_graph/inner_graph.h"
#include "solvers/finite/policies/demand/demand_value.h"

namespace wcdp {

// One scenario's inner problem under a certificate's penalty, just as
// tools/check_certificate.py poses it. Only the search is ours: it starts from
// a feasible policy's path, of which the checker knows nothing.
class GuidedGraph : public InnerGraph {
 public:
  // All must outlive it. `base` has the residuals of the claim's H.
  struct Parts {
    const ClassLayout& layout;
    const SeparablePenalty& base;
    const MarkovPolicy& reference;
    const Certificate::Claim& claim;
  };

  GuidedGraph(const Parts& parts, uint64_t key, int scenario);

  absl::StatusOr<Layer> Next() override;
  void Charged(const Layer& layer, const std::vector<double>& prices,
               const std::vector<double>& by_class) override;

  // Once it is solved: what to add to the solver's bound, and its charges.
  double reference_value() const { return reference_value_; }
  Certificate::Scenario& advice() { return advice_; }

 private:
  // Where an action leads, in this period.
  int Move(int copy, int action) const;
  // Each state's, in the penalty's tables for this period.
  double Offset(int copy, int state) const;
  Demand Entry(const Certificate::Floats& table, int copy, int state) const;
  // Moves the guide, and finds the demand.
  void FollowGuide();
  // An action's residual, less its charge.
  double Gain(int copy, int action, int next) const;
  void AddEdges(int copy, int taken, Layer* layer);

  const Parts parts_;
  const Model& model_;
  const Certificate::Penalty& penalty_;
  const std::vector<int> first_state_;
  CheckedDraws generator_;

  Node node_ = kFirstNode;
  double weight_ = 1, charged_weight_ = 1;
  // By copy, and last for the signal.
  std::vector<double> draws_;
  // By copy: the states of the guide and of the reference, and all that it can
  // have reached.
  std::vector<int> guide_, states_;
  std::vector<std::vector<int>> reached_;
  // Null where H is the whole penalty.
  const Certificate::Floats *loads_ = nullptr, *slopes_ = nullptr;
  // The mean of the demand; and by copy, what the others' luck adds.
  Demand forecast_;
  std::vector<Demand> rivals_;

  double reference_value_ = 0;
  Certificate::Scenario advice_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_CERTIFICATE_GUIDED_GRAPH_H_
