#include "experiments/summary/consistency.h"

#include <string>
#include <vector>

namespace wcdp {

Estimate::Kind KindOf(Side side) {
  return side == Side::kExact   ? Estimate::EXACT
         : side == Side::kUpper ? Estimate::UPPER_BOUND
                                : Estimate::LOWER_BOUND;
}

void WarnOfContradictions(double scale, Row* row) {
  std::vector<Claim> claims;
  for (const Estimate& estimate : row->estimates()) {
    const double value = estimate.value();
    for (const Side side : {Side::kExact, Side::kUpper, Side::kLower}) {
      if (KindOf(side) != estimate.kind()) continue;
      claims.push_back({estimate.method(), side, value,
                        estimate.samples() > 0 ? Range{estimate.interval_low(),
                                                       estimate.interval_high()}
                                               : Range{value, value}});
    }
  }
  for (const std::string& warning : FindContradictions(claims, scale))
    row->add_warnings(warning);
}

}  // namespace wcdp
