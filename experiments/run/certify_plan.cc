#include "experiments/run/certify_plan.h"

#include "absl/algorithm/container.h"
#include "experiments/rows.h"

namespace wcdp {

CertificateOptions CertificateOptionsOf(const Plan& plan, const Row& row) {
  const PlannedCase& planned = plan.cases[0];
  return {.alp = FindNumber(row, "alp") != nullptr,
          .relaxation =
              absl::c_any_of(planned.methods,
                             [](const MethodRequest& method) {
                               return method.name.starts_with("information_");
                             }),
          .settings = planned.definition.settings(),
          .seed = plan.experiment.seed()};
}

}  // namespace wcdp
