#ifndef WCDP_EXPERIMENTS_RENDER_DECISION_SHEET_H_
#define WCDP_EXPERIMENTS_RENDER_DECISION_SHEET_H_

#include "absl/types/span.h"
#include "experiments/render/sheet.h"
#include "solvers/saved/saved_policy.pb.h"

namespace wcdp {

// A line for each copy; or for a network, for each leg and each itinerary.
Sheet DecisionSheet(const SavedPolicy& policy, int period,
                    absl::Span<const int> states, const Decision& decision);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_DECISION_SHEET_H_
