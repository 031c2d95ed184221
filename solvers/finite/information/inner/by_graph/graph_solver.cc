#include "solvers/finite/information/inner/by_graph/graph_solver.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "models/common/portable_math.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/information/inner/by_graph/core.h"
#include "solvers/finite/information/inner/by_graph/knapsack_charges.h"
#include "solvers/finite/information/inner/by_graph/price_charges.h"

namespace wcdp {
namespace {

// What smoothing may add in the first round, and in the last one before the
// knapsacks, as a share of the gap.
constexpr double kFirstShare = 0.7;
constexpr double kLastShareOfPrices = 0.2;
// Of the core, in the first round's widths. Charges go on moving about as far
// after the smoothing has narrowed.
constexpr double kMargin = 7;
// A window's last quarter only looks ahead.
constexpr int kFewestLayers = 32;
// Sweeps count in the units of a window's first layer, and would lose the
// digits of layers that weigh less than this.
constexpr double kLeastWeight = 1e-8;
// In reward scales: less is rounding.
constexpr double kLeastGap = 1e-9;

// The search in one window.
class WindowSearch {
 public:
  WindowSearch(const ClassLayout& layout, const SweepPlan& plan,
               const Window& window)
      : layout_(layout), plan_(plan), window_(window), core_(layout, window) {
    for (const Layer& layer : window.layers)
      prices_.emplace_back(layout, layer)
          .Complete(&charges_.emplace_back(Charges{layer.prices}));
    Judge();
  }

  absl::Status Run() {
    const bool knapsacks = plan_.grid != nullptr && plan_.knapsack_rounds > 0;
    WCDP_RETURN_IF_ERROR(DoRounds(
        plan_.price_rounds, knapsacks ? kLastShareOfPrices : plan_.last_share,
        [&](int t, absl::Span<const int> marginal, const double* best) {
          prices_[t].Step(SmoothMax(width_), marginal, best, &charges_[t]);
        },
        [&](int t) { prices_[t].Complete(&charges_[t]); }));
    if (!knapsacks) return absl::OkStatus();
    KnapsackCharges free(layout_, *plan_.grid);
    return DoRounds(
        plan_.knapsack_rounds, plan_.last_share,
        [&](int t, absl::Span<const int> marginal, const double* best) {
          free.Step(window_.layers[t], width_, marginal, best, &charges_[t]);
        },
        [&](int t) { free.Complete(window_.layers[t], &charges_[t]); });
  }

  // Those of the least bound so far, by layer.
  const std::vector<Charges>& best() const { return best_; }
  // Of the last sweep.
  const std::vector<Charges>& last() const { return charges_; }
  std::vector<std::vector<InnerGraph::Flow>> Flows() {
    if (width_ == 0 || least_gap_ <= kLeastGap)
      return std::vector<std::vector<InnerGraph::Flow>>(window_.layers.size());
    return core_.Flows(SmoothMax(width_), charges_);
  }

 private:
  void Judge() {
    survey_.Take(window_, charges_);
    if (!best_.empty() && !(survey_.gap() < least_gap_)) return;
    least_gap_ = survey_.gap();
    best_ = charges_;
  }

  absl::Status DoRounds(int rounds, double last_share, Core::Settle settle,
                        absl::FunctionRef<void(int layer)> complete) {
    for (int round = 0; round < rounds && least_gap_ > kLeastGap; ++round) {
      const double share =
          last_share * PortablePow(kFirstShare / last_share,
                                   1 - (round + 0.5) / (rounds - 0.5));
      width_ = survey_.WidthFor(share);
      core_.Choose(survey_, kMargin * survey_.WidthFor(kFirstShare));
      for (int sweep = 0; sweep < plan_.sweeps; ++sweep) {
        WCDP_RETURN_IF_ERROR(CheckOverdue());
        core_.Sweep(SmoothMax(width_), charges_, settle);
      }
      for (int t = 0; t < charges_.size(); ++t) complete(t);
      Judge();
    }
    return absl::OkStatus();
  }

  const ClassLayout& layout_;
  const SweepPlan& plan_;
  const Window& window_;
  // By layer.
  std::vector<PriceCharges> prices_;
  std::vector<Charges> charges_, best_;
  double least_gap_ = 0;
  double width_ = 0;
  Survey survey_;
  Core core_;
};

// Adds layers. Returns how many of the window's are to be settled for good.
absl::StatusOr<size_t> Fill(InnerGraph& graph, double most_edges,
                            Window* window) {
  std::deque<Layer>& layers = window->layers;
  double edges = 0, weight = 1;
  for (const Layer& layer : layers) {
    edges += layer.edges.size();
    weight *= layer.decay;
  }
  while (weight > kLeastWeight &&
         (edges < most_edges || layers.size() < kFewestLayers)) {
    WCDP_ASSIGN_OR_RETURN(layers.emplace_back(), graph.Next());
    edges += layers.back().edges.size();
    weight *= layers.back().decay;
  }
  return layers.size() - (layers.back().decay == 0 ? 0 : layers.size() / 4);
}

}  // namespace

absl::StatusOr<double> GraphSolver::Solve(InnerGraph& graph) const {
  Window window{.reach = std::vector<double>(layout_.copies())};
  double bound = 0;
  while (window.weight > 0) {
    WCDP_ASSIGN_OR_RETURN(const size_t settled,
                          Fill(graph, plan_.window_edges, &window));
    WindowSearch search(layout_, plan_, window);
    WCDP_RETURN_IF_ERROR(search.Run());
    for (int t = 0; t < window.layers.size(); ++t)
      window.layers[t].prices = search.last()[t].prices;
    if (graph.wants_solution()) {
      const auto flows = search.Flows();
      for (int t = 0; t < settled; ++t)
        graph.Solved(window.layers[t], flows[t]);
    }
    for (int t = 0; t < settled; ++t) {
      const Charges& charges = search.best()[t];
      graph.Charged(window.layers.front(), charges.prices, charges.by_class);
      bound += window.Advance(charges);
    }
  }
  // The reference gains 0, so anything less is rounding.
  return std::max(bound, 0.0) * layout_.model().reward_scale();
}

}  // namespace wcdp
