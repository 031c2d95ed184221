#ifndef WCDP_SOLVERS_PLANNER_OFFERS_H_
#define WCDP_SOLVERS_PLANNER_OFFERS_H_

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "solvers/planner/confirmation.h"
#include "solvers/planner/contest.h"

namespace wcdp {

// Counted operations.
struct WorkBudget {
  double left() const { return most - spent; }
  // Pairs are judged by the intervals that they would have after this much.
  double for_sampling() const {
    return std::clamp(spent / 2, most / 32, most / 8);
  }

  double most;
  double spent;
};

// A round that could come next.
struct Offer {
  std::string activity;
  // What it is expected to take off the upper end of the gap's interval.
  double gain;
  double work;
  std::function<absl::Status()> run;
};

// All rounds that promise a gain worth having, whether or not the budget allows
// them. With none, the gap has stalled.
std::vector<Offer> OfferRounds(Contest& contest, Confirmation& confirmation,
                               WorkBudget budget);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_PLANNER_OFFERS_H_
