#include "solvers/finite/knapsack/ranking.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// A copy that has a choice.
struct Bidder {
  double gain;
  int copy;
  int busy;
};

constexpr auto kAhead = [](const Bidder& a, const Bidder& b) {
  return a.gain != b.gain ? a.gain > b.gain : a.copy < b.copy;
};

Bid MakeBid(const ChoiceSet& options) {
  Bid bid{0, -1, -1};
  const double* const usage = options.stage->usage.data();
  for (int a = options.begin; a < options.end; ++a) {
    if (usage[a] == 0) {
      if (bid.idle < 0 || options.scores[a] > options.scores[bid.idle])
        bid.idle = a;
    } else if (bid.busy < 0 || options.scores[a] > options.scores[bid.busy]) {
      bid.busy = a;
    }
  }
  if (bid.idle >= 0 && bid.busy >= 0)
    bid.gain = options.scores[bid.busy] - options.scores[bid.idle];
  return bid;
}

class Auction {
 public:
  Auction(const Constraint& constraint, Node node)
      : least_(std::ceil(constraint.Floor(node) / constraint.largest)),
        most_(std::floor(constraint.Ceiling(node) / constraint.largest)) {}

  // Enters a bid, or withdraws it if `count` is -1. Returns whether the copy
  // has a choice.
  bool Enter(const Bid& bid, int count) {
    const bool free = bid.idle >= 0 && bid.busy >= 0;
    bidders_ += free * count;
    forced_ += (bid.idle < 0) * count;
    willing_ += (bid.gain > 0) * count;
    return free;
  }

  int bidders() const { return bidders_; }

  // How many bidders are best made busy beside `others`; -1 if no number fits.
  int Winners(int others) const {
    const double least = std::max(0.0, least_ - forced_ - others);
    const double most = std::min<double>(bidders_, most_ - forced_ - others);
    return least > most
               ? -1
               : static_cast<int>(std::clamp<double>(willing_, least, most));
  }

 private:
  double least_;
  double most_;
  int bidders_ = 0;
  int forced_ = 0;
  int willing_ = 0;
};

template <typename BidOf>
bool Award(const Constraint& constraint, Node node, BidOf bid_of,
           absl::Span<int> actions) {
  thread_local std::vector<Bidder> scratch;
  scratch.resize(actions.size());
  Bidder* const bidders = scratch.data();

  CountWork(20 + 8.0 * actions.size());
  Auction auction(constraint, node);
  for (int c = 0; c < actions.size(); ++c) {
    const Bid bid = bid_of(c);
    actions[c] = bid.idle < 0 ? bid.busy : bid.idle;
    bidders[c] = {bid.gain, auction.Enter(bid, 1) ? c : -1, bid.busy};
  }
  // Apart, since a store whose address waits for a bid would stall the loop.
  Bidder* end = bidders + actions.size();
  if (auction.bidders() < actions.size())
    end = std::remove_if(bidders, end,
                         [](const Bidder& b) { return b.copy < 0; });
  const int winners = auction.Winners(0);
  if (winners < 0) return false;
  if (winners == 1) {
    // Bidders come in the copies' order, so the first of the highest is ahead.
    const Bidder* best = bidders;
    double highest = best->gain;
    for (const Bidder* bidder = bidders; bidder < end; ++bidder) {
      best = bidder->gain > highest ? bidder : best;
      highest = std::max(highest, bidder->gain);
    }
    bidders[0] = *best;
  } else {
    std::nth_element(bidders, bidders + winners, end, kAhead);
  }
  for (int i = 0; i < winners; ++i) actions[bidders[i].copy] = bidders[i].busy;
  return true;
}

}  // namespace

bool IsRankable(const Model& model) {
  if (model.num_constraints() != 1) return false;
  for (const Project& project : model.projects()) {
    for (const Stage& stage : project.stages) {
      for (const double usage : stage.usage) {
        if (usage != 0 && usage != model.constraints()[0].largest) return false;
      }
    }
  }
  return true;
}

bool SolveByRanking(const Constraint& constraint, Node node,
                    absl::Span<const ChoiceSet> options,
                    absl::Span<int> actions) {
  return Award(
      constraint, node, [&](int c) { return MakeBid(options[c]); }, actions);
}

void CompleteByRanking(const Constraint& constraint, Node node,
                       absl::Span<const ChoiceSet> options,
                       std::vector<std::vector<double>>* rest) {
  Auction auction(constraint, node);
  CountWork(150.0 * options.size());
  std::vector<Bidder> bids;
  for (int c = 0; c < options.size(); ++c) {
    if (const Bid bid = MakeBid(options[c]); auction.Enter(bid, 1))
      bids.push_back({bid.gain, c, bid.busy});
  }
  std::sort(bids.begin(), bids.end(), kAhead);
  std::vector<int> places(options.size(), static_cast<int>(bids.size()));
  std::vector<double> top_gains = {0};
  for (int place = 0; place < bids.size(); ++place) {
    places[bids[place].copy] = place;
    top_gains.push_back(top_gains.back() + bids[place].gain);
  }
  for (int c = 0; c < options.size(); ++c) {
    const Bid own = MakeBid(options[c]);
    Auction rivals = auction;
    rivals.Enter(own, -1);
    const auto best_gain = [&](int busy) {
      const int winners = rivals.Winners(busy);
      if (winners < 0) return -std::numeric_limits<double>::infinity();
      return winners <= places[c] ? top_gains[winners]
                                  : top_gains[winners + 1] - own.gain;
    };
    const double if_idle = best_gain(0);
    const double if_busy = best_gain(1);
    (*rest)[c].clear();
    for (const double usage : options[c].stage->usage)
      (*rest)[c].push_back(usage == 0 ? if_idle : if_busy);
  }
}

int CountWinners(const Constraint& constraint, Node node,
                 absl::Span<const Bid> bids, absl::Span<const int> counts) {
  Auction auction(constraint, node);
  for (int i = 0; i < bids.size(); ++i) auction.Enter(bids[i], counts[i]);
  return auction.Winners(0);
}

Bids::Bids(const Model& model, const ActionTables& scores) : model_(model) {
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    bids_.Add(std::max<int>(scores.stages(n), project.num_rows()),
              project.num_states());
    for (const Node node : model.Nodes(bids_.stages(n))) {
      for (int x = 0; x < project.num_states(); ++x) {
        bids_.Row(n, node)[x] = MakeBid(
            ChoiceSet::InState(project, node, x, scores.Row(n, node).data()));
      }
    }
  }
}

bool Bids::Solve(Node node, absl::Span<const int> states,
                 absl::Span<int> actions) const {
  return Award(
      model_.constraints()[0], node,
      [&](int c) { return bids_.Row(model_.project_of(c), node)[states[c]]; },
      actions);
}

}  // namespace wcdp
