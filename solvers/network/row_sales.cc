#include "solvers/network/row_sales.h"

#include "models/common/status_macros.h"
#include "solvers/common/referee.h"
#include "solvers/network/bid_price_policies.h"

namespace wcdp {
namespace {

absl::Status CheckAccepted(const NetworkModel& model, int period,
                           const std::vector<int>& seats, const int* accepts) {
  for (int j = 0; j < model.itineraries(); ++j) {
    if (accepts[j] == 0) continue;
    if (accepts[j] != 1)
      return BadInput("in period ", period, " the policy gives itinerary ", j,
                      " action ", accepts[j], "; it must be 0 or 1");
    for (const int leg : model.LegsOf(j)) {
      if (seats[leg] == 0)
        return BadInput("the policy breaks a constraint in period ", period,
                        ": it accepts itinerary ", j, ", whose leg ", leg,
                        " has no seat left");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<double>> SellInRows(const NetworkModel& model,
                                               RowPolicy& policy,
                                               const LegValues& control,
                                               const RequestSampler& requests,
                                               int first, int count) {
  WCDP_RETURN_IF_ERROR(StartRows(policy, count, requests.PolicyStream(first)));
  std::vector<Sales> paths(count, Sales(model, control));
  std::vector<std::vector<int>> asked(count);
  for (int row = 0; row < count; ++row) asked[row] = requests.Draw(first + row);
  const size_t width = model.itineraries();
  std::vector<int> seats, actions(count * width);
  for (int t = 0; t < model.periods(); ++t) {
    seats.clear();
    for (const Sales& path : paths)
      seats.insert(seats.end(), path.seats().begin(), path.seats().end());
    const Rows<int> rows{t, count, seats};
    WCDP_RETURN_IF_ERROR(AskRows(policy, rows, absl::MakeSpan(actions)));
    for (int row = 0; row < count; ++row) {
      const int* const accepts = &actions[row * width];
      if (const absl::Status status =
              CheckAccepted(model, t, paths[row].seats(), accepts);
          !status.ok())
        return OnRow(status, rows, row);
      paths[row].Sell(
          t, [&](int j) { return accepts[j] == 1; }, asked[row][t]);
    }
  }
  std::vector<double> revenues(count);
  for (int row = 0; row < count; ++row)
    revenues[row] = paths[row].revenue().controlled;
  return revenues;
}

}  // namespace wcdp
