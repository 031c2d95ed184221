#include "solvers/finite/knapsack/ranking.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/base/attributes.h"

namespace wcdp {
namespace {

// What a unit gains by being busy rather than idle.
struct Bid {
  double gain;
  int unit;
  int idle;
  int busy;
};

constexpr auto kAhead = [](const Bid& a, const Bid& b) {
  return a.gain != b.gain ? a.gain > b.gain : a.unit < b.unit;
};

// `idle` or `busy` is -1 where the unit has no such action.
ABSL_ATTRIBUTE_ALWAYS_INLINE inline Bid MakeBid(const Options& options,
                                                int unit) {
  Bid bid{0, unit, -1, -1};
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
  Auction(const Constraint& constraint, int period)
      : least_(std::ceil((constraint.Floor(period) - constraint.tolerance) /
                         constraint.scale)),
        most_(std::floor((constraint.Ceiling(period) + constraint.tolerance) /
                         constraint.scale)) {}

  // Enters a bid, or withdraws it if `count` is -1. Returns whether the unit
  // has a choice.
  bool Enter(const Bid& bid, int count) {
    const bool free = bid.idle >= 0 && bid.busy >= 0;
    bidders_ += free * count;
    forced_ += (bid.idle < 0) * count;
    willing_ += (bid.gain > 0) * count;
    return free;
  }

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

}  // namespace

bool IsRankable(const Model& model) {
  if (model.num_constraints() != 1) return false;
  for (const Project& project : model.projects()) {
    for (const Stage& stage : project.stages) {
      for (const double usage : stage.usage) {
        if (usage != 0 && usage != model.constraints()[0].scale) return false;
      }
    }
  }
  return true;
}

bool SolveByRanking(const Constraint& constraint, int period,
                    absl::Span<const Options> options,
                    absl::Span<int> actions) {
  thread_local std::vector<Bid> scratch;
  scratch.resize(options.size());
  Bid* const bids = scratch.data();
  Bid* end = bids;
  Auction auction(constraint, period);
  for (int u = 0; u < options.size(); ++u) {
    *end = MakeBid(options[u], u);
    actions[u] = end->idle < 0 ? end->busy : end->idle;
    end += auction.Enter(*end, 1);
  }
  const int winners = auction.Winners(0);
  if (winners < 0) return false;
  if (winners == 1) {
    bids[0] = *std::min_element(bids, end, kAhead);
  } else {
    std::nth_element(bids, bids + winners, end, kAhead);
  }
  for (int i = 0; i < winners; ++i) actions[bids[i].unit] = bids[i].busy;
  return true;
}

void CompleteByRanking(const Constraint& constraint, int period,
                       absl::Span<const Options> options,
                       std::vector<std::vector<double>>* rest) {
  Auction auction(constraint, period);
  std::vector<Bid> bids;
  for (int u = 0; u < options.size(); ++u) {
    if (const Bid bid = MakeBid(options[u], u); auction.Enter(bid, 1))
      bids.push_back(bid);
  }
  std::sort(bids.begin(), bids.end(), kAhead);
  std::vector<int> places(options.size(), static_cast<int>(bids.size()));
  std::vector<double> top_gains = {0};
  for (int place = 0; place < bids.size(); ++place) {
    places[bids[place].unit] = place;
    top_gains.push_back(top_gains.back() + bids[place].gain);
  }
  for (int u = 0; u < options.size(); ++u) {
    const Bid own = MakeBid(options[u], u);
    Auction rivals = auction;
    rivals.Enter(own, -1);
    const auto best_gain = [&](int busy) {
      const int winners = rivals.Winners(busy);
      if (winners < 0) return -std::numeric_limits<double>::infinity();
      return winners <= places[u] ? top_gains[winners]
                                  : top_gains[winners + 1] - own.gain;
    };
    const double if_idle = best_gain(0);
    const double if_busy = best_gain(1);
    (*rest)[u].clear();
    for (const double usage : options[u].stage->usage)
      (*rest)[u].push_back(usage == 0 ? if_idle : if_busy);
  }
}

}  // namespace wcdp
