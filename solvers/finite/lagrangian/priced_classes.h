#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_PRICED_CLASSES_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_PRICED_CLASSES_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/mdp/average/average_mdp.h"

namespace wcdp {

// Each class's own problem under average reward, at some multipliers.
class PricedClasses {
 public:
  explicit PricedClasses(const Classes& classes);

  // Returns the bound.
  absl::StatusOr<double> Solve(absl::Span<const double> multipliers);

  // By move, under the last policies.
  std::vector<double> Frequencies() const;

  const Classes& classes() const { return classes_; }
  const AverageMdp& mdp(int k) const { return *mdps_[k]; }

 private:
  const Classes& classes_;
  const Model& model_;
  std::vector<std::unique_ptr<AverageMdp>> mdps_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_PRICED_CLASSES_H_
