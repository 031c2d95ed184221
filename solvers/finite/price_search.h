#ifndef WCDP_SOLVERS_FINITE_PRICE_SEARCH_H_
#define WCDP_SOLVERS_FINITE_PRICE_SEARCH_H_

#include <optional>
#include <vector>

#include "solvers/common/settings.pb.h"
#include "solvers/finite/inner_problem.h"

namespace wcdp {

// Minimises the inner problem over its prices by a projected subgradient method
// with momentum, and returns the best prices seen. `feasible_value`, the value
// of any feasible path, is a floor: it sizes the first step by Polyak's rule,
// and the search stops once it is reached. Without one, `reward_scale` does.
std::vector<double> SearchPrices(InnerProblem& inner,
                                 std::optional<double> feasible_value,
                                 double reward_scale, const Settings& settings);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_PRICE_SEARCH_H_
