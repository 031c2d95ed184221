#include "solvers/finite/policies/ranked_policy.h"

#include <algorithm>
#include <utility>

#include "absl/algorithm/container.h"
#include "solvers/common/limits.h"

namespace wcdp {

RankedPolicy::RankedPolicy(Classes given, const ActionTables& scores)
    : CountPolicy(std::move(given)) {
  const Model& model = classes().model();
  const Bids bids(model, scores);
  int stages = model.num_stages();
  for (int n = 0; n < model.num_projects(); ++n)
    stages = std::max(stages, scores.stages(n));
  for (const Project& project : model.projects())
    ranks_.Add(stages, project.num_actions());
  const std::vector<int> class_of = classes().OfProjects();
  for (const Node node : model.Nodes(stages)) {
    std::vector<Bid>& by_cell = bids_.stages.emplace_back();
    std::vector<Bidder>& order = order_.stages.emplace_back();
    for (int k = 0; k < classes().size(); ++k) {
      for (const Bid& bid : bids.Of(classes().first_project(k), node)) {
        order.push_back(
            {static_cast<int>(by_cell.size()), classes().first_move(k)});
        by_cell.push_back(bid);
      }
    }
    absl::c_stable_sort(order, [&](const Bidder& a, const Bidder& b) {
      return by_cell[a.cell].gain > by_cell[b.cell].gain;
    });
    // An action that is not the best of its kind ranks below all that are.
    const double willing =
        absl::c_count_if(by_cell, [](const Bid& bid) { return bid.gain > 0; });
    std::vector<double> ranks(classes().moves(), -1.0 - classes().cells());
    for (int place = 0; place < order.size(); ++place) {
      const auto [cell, first_move] = order[place];
      if (by_cell[cell].idle >= 0) ranks[first_move + by_cell[cell].idle] = 0;
      if (by_cell[cell].busy >= 0)
        ranks[first_move + by_cell[cell].busy] = willing - place - 0.5;
    }
    for (int n = 0; n < model.num_projects(); ++n)
      ranks_.SetRow(n, node,
                    absl::MakeConstSpan(ranks).subspan(
                        classes().first_move(class_of[n]),
                        model.projects()[n].num_actions()));
  }
}

CountPolicy::Counter RankedPolicy::StartCounting() const {
  return std::bind_front(&RankedPolicy::Award, this);
}

absl::Status RankedPolicy::Award(Node node, absl::Span<const int> counts,
                                 absl::Span<int> taken) const {
  CountWork(20 + 6.0 * counts.size());
  int winners = CountWinners(classes().model().constraints()[0], node,
                             bids_[node], counts);
  if (winners < 0) return NoFeasibleAction(node);
  for (const auto [cell, first_move] : order_[node]) {
    const Bid& bid = bids_[node][cell];
    int busy = bid.idle < 0 ? counts[cell] : 0;
    if (bid.idle >= 0 && bid.busy >= 0) {
      busy = std::min(winners, counts[cell]);
      winners -= busy;
    }
    if (bid.busy >= 0) taken[first_move + bid.busy] = busy;
    if (bid.idle >= 0) taken[first_move + bid.idle] = counts[cell] - busy;
  }
  return absl::OkStatus();
}

}  // namespace wcdp
