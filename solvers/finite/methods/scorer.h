#ifndef WCDP_SOLVERS_FINITE_METHODS_SCORER_H_
#define WCDP_SOLVERS_FINITE_METHODS_SCORER_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/model.h"
#include "solvers/common/outcome.h"
#include "solvers/common/row_policy.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// Values policies on fixed scenarios, one by one, in a way that depends on no
// search and no fit. So values that were stored long ago can be paired with a
// new policy's.
//
// Each copy has one draw in each period, whatever it does. The control variate
// is the Lagrangian value at given multipliers. Under average reward a value is
// a path's mean shaped reward over a fixed span, which is no bound.
class Scorer {
 public:
  struct Sample {
    int scenarios;
    // Under average reward, in their place.
    int paths;
    PathSpan span;
  };

  // With no `multipliers` it takes the best. `keep_misfits` must be that of any
  // solve whose policies it scores.
  static absl::StatusOr<std::unique_ptr<Scorer>> Create(
      Model model, bool keep_misfits, const RandomStream& stream,
      const Sample& sample, std::vector<double> multipliers);

  // As the setting of that name lists them.
  const std::vector<double>& multipliers() const {
    return options_.lagrangian.multipliers;
  }

  // In the problem's own terms: rewards, or costs.
  absl::StatusOr<std::vector<double>> Score(const Policy& policy);
  absl::StatusOr<std::vector<double>> Score(RowPolicy& policy);

 private:
  Scorer(Model model, bool keep_misfits, const RandomStream& stream,
         const Sample& sample);

  absl::StatusOr<std::vector<double>> BestMultipliers();
  absl::StatusOr<std::vector<double>> Rewards(const Policy& policy);

  FiniteInstance instance_;
  FiniteOptions options_;
  Sample sample_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_SCORER_H_
