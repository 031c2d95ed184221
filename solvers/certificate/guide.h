#ifndef WCDP_SOLVERS_CERTIFICATE_GUIDE_H_
#define WCDP_SOLVERS_CERTIFICATE_GUIDE_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"

namespace wcdp {

// The guide of certificate.proto: a policy that is simple enough for the
// checker to follow by itself. Each copy takes its best action at prices that
// are moved until they about clear the budgets, so it need not meet them. Any
// change here must be made in tools/check_certificate.py too.
//
// `scores` go by copy and by its action's place within its state. `prices` and
// their first `steps` go by constraint.
std::vector<int> GuideActions(const Model& model, Node node,
                              absl::Span<const int> states,
                              const std::vector<std::vector<double>>& scores,
                              std::vector<double> prices,
                              std::vector<double> steps);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_CERTIFICATE_GUIDE_H_
