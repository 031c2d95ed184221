#include "solvers/finite/information/inner/by_state/path_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solvers/finite/information/inner/by_state/path_kernel.h"

namespace wcdp {
namespace {

// These decide speed, and results only by rounding.

// With fewer unsettled copies than this, screening costs more than it saves.
constexpr int kFewestScreened = 2 * kBlock;
// A box's radius, in lengths of the last step.
constexpr double kStepsToEdge = 4;
// Each box is at least this many times smaller than the one before.
constexpr double kNarrowing = 3;
constexpr int kMostBoxes = 8;

}  // namespace

PathSearch::PathSearch(PackedPaths* paths)
    : paths_(*paths), radii_(paths->copies().priced().size()) {
  const PackedCopies& copies = paths->copies();
  for (const int l : copies.priced())
    scales_.push_back(copies.model().constraints()[l].scale);
  const std::vector<double> zeros(paths->scenario().periods() * scales_.size());
  Box everything{zeros, HUGE_VAL, std::vector<int>(copies.size()), 0, zeros};
  std::iota(everything.unsettled.begin(), everything.unsettled.end(), 0);
  const bool screens = copies.size() >= kFewestScreened;
  boxes_.assign(screens ? kMostBoxes : 1, everything);
  if (screens) path_usage_.resize(zeros.size() * kBlock);
  last_prices_.reserve(zeros.size());
}

double PathSearch::Sum(absl::Span<const double> prices,
                       absl::Span<double> usage) {
  paths_.SetPrices(prices);
  if (boxes_.size() == 1) return SolveUnsettled(usage);
  for (int i = top_; i > 0; --i) {
    if (Distance(prices, boxes_[i].center) > boxes_[i].radius) top_ = i - 1;
  }
  const double radius = kStepsToEdge * Distance(last_prices_, prices);
  last_prices_.assign(prices.begin(), prices.end());
  const bool narrows = radius > 0 &&
                       radius * kNarrowing < boxes_[top_].radius &&
                       top_ + 1 < boxes_.size() &&
                       boxes_[top_].unsettled.size() >= kFewestScreened;
  const double unsettled =
      narrows ? OpenBox(prices, radius, usage) : SolveUnsettled(usage);
  const Box& box = boxes_[top_];
  for (int i = 0; i < usage.size(); ++i) usage[i] += box.usage[i];
  return unsettled + box.free_value - Cost(prices, box.usage);
}

double PathSearch::Distance(absl::Span<const double> a,
                            absl::Span<const double> b) const {
  double distance = 0;
  for (int i = 0; i < a.size();) {
    for (const double scale : scales_) {
      distance = std::max(distance, std::abs(a[i] - b[i]) * scale);
      ++i;
    }
  }
  return distance;
}

double PathSearch::Cost(absl::Span<const double> prices,
                        absl::Span<const double> usage) const {
  const Scenario& scenario = paths_.scenario();
  const size_t size = scales_.size();
  double cost = 0;
  for (int t = 0; t < scenario.periods(); ++t)
    cost += scenario.weight(t) *
            Dot(prices.subspan(t * size, size), usage.subspan(t * size, size));
  return cost;
}

double PathSearch::SolveUnsettled(absl::Span<double> usage) {
  const absl::Span<const int> copies = boxes_[top_].unsettled;
  solved_ += static_cast<int64_t>(copies.size());
  double value = 0;
  for (int first = 0; first < copies.size(); first += kBlock)
    value +=
        BestPaths(paths_.Block(copies.subspan(first, kBlock)), usage.data());
  return value * RewardScale();
}

double PathSearch::OpenBox(absl::Span<const double> prices, double radius,
                           absl::Span<double> usage) {
  const Box& outer = boxes_[top_];
  Box& box = boxes_[++top_];
  box.center.assign(prices.begin(), prices.end());
  box.radius = radius;
  box.unsettled.clear();
  box.usage = outer.usage;
  const int size = static_cast<int>(scales_.size());
  for (int l = 0; l < size; ++l)
    radii_[l] = static_cast<float>(radius / scales_[l] / RewardScale());

  const absl::Span<const int> copies = outer.unsettled;
  solved_ += 2 * static_cast<int64_t>(copies.size());
  double settled = outer.free_value - Cost(prices, outer.usage);
  double unsettled = 0;
  for (int first = 0; first < copies.size(); first += kBlock) {
    const PathBlock block = paths_.Block(copies.subspan(first, kBlock));
    const auto paths = ScreenPaths(block, radii_.data(), path_usage_.data());
    for (int c = 0; c < block.size; ++c) {
      (paths[c].settled ? settled : unsettled) +=
          paths[c].value * RewardScale();
      if (!paths[c].settled) box.unsettled.push_back(block.copies[c]);
      double* const sums = paths[c].settled ? box.usage.data() : usage.data();
      for (int l = 0; l < size; ++l) {
        for (int t = 0; t < block.periods; ++t)
          sums[t * size + l] += path_usage_[(t * kBlock + c) * size + l];
      }
    }
  }
  box.free_value = settled + Cost(prices, box.usage);
  return unsettled;
}

}  // namespace wcdp
