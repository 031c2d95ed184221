#include "solvers/bracket.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/strings/str_format.h"

namespace wcdp {
namespace {

// As a share of a value, the least difference that is not rounding.
constexpr double kRounding = 1e-9;
// That of `exact`, as a rule and at its worst.
constexpr double kExactPrecision = 1e-10;
constexpr double kWorstPrecision = 1e-6;
// Two intervals of like width differ by less than this factor.
constexpr double kNarrower = 0.8;
// About four standard errors, which chance alone next to never gives.
constexpr double kReach = 2;

bool Leads(const std::optional<Figure>& lead, const Figure& other) {
  return lead && lead->interval().low > kRounding * std::abs(other.value);
}

}  // namespace

const Finding* FindFinding(absl::Span<const Finding> findings,
                           const std::string& label) {
  for (const Finding& finding : findings) {
    if (finding.label == label) return &finding;
  }
  return nullptr;
}

Gap MeasureGap(const Finding& policy, const Finding& bound,
               const Finding* baseline) {
  Gap gap{bound.upward - policy.upward};
  // Two exact values of one optimum differ by the precision of their
  // iterations.
  const bool closed = gap.distance.samples() == 0 &&
                      std::abs(gap.distance.value()) <=
                          kExactPrecision * std::abs(bound.upward.value());
  if (closed) gap.distance = SampleMean(0);
  const double rounding = kRounding * std::abs(bound.upward.value());
  const auto is_positive = [&](const SampleMean& mean) {
    return mean.value() > rounding + mean.standard_error();
  };
  const SampleMean size = policy.upward * (policy.upward.value() < 0 ? -1 : 1);
  if (is_positive(size)) gap.percent = gap.distance / size * 100;
  if (baseline != nullptr && baseline->label != bound.label &&
      is_positive(baseline->upward - policy.upward)) {
    gap.removed = closed ? SampleMean(100)
                         : (baseline->upward - bound.upward) /
                               (baseline->upward - policy.upward) * 100;
  }
  return gap;
}

SampleMean Lead(const Finding& one, const Finding& other) {
  return (one.upward - other.upward) * (one.role == Role::kPolicy ? 1 : -1);
}

int ChooseBest(
    absl::Span<const Figure> candidates,
    absl::FunctionRef<std::optional<Figure>(int one, int other)> lead) {
  std::vector<int> order(candidates.size());
  std::iota(order.begin(), order.end(), 0);
  const auto doubt = [&](int i) {
    return candidates[i].samples == 0        ? 0
           : candidates[i].unseen.above == 0 ? 1
                                             : 2;
  };
  std::stable_sort(order.begin(), order.end(), [&](int one, int other) {
    return doubt(one) < doubt(other);
  });
  int best = order[0];
  for (const int rival : absl::MakeSpan(order).subspan(1)) {
    if (Leads(lead(rival, best), candidates[best])) best = rival;
  }
  return best;
}

Pair ChoosePair(const Rivals& policies, const Rivals& bounds,
                absl::FunctionRef<std::optional<Figure>(Pair)> gap) {
  const Pair first = {ChooseBest(policies.figures, policies.lead),
                      ChooseBest(bounds.figures, bounds.lead)};
  const std::optional<Figure> first_gap = gap(first);
  if (!first_gap) return first;
  const auto reach = [](const Figure& figure) {
    return figure.interval().high - figure.value;
  };
  const auto holds_up = [](const Rivals& rivals, int one, int other) {
    return one == other ||
           Leads(rivals.lead(one, other), rivals.figures[other]);
  };
  const double rounding =
      kRounding * std::abs(bounds.figures[first.bound].value);
  Pair best = first;
  double lowest = first_gap->interval().high;
  for (int policy = 0; policy < policies.figures.size(); ++policy) {
    for (int bound = 0; bound < bounds.figures.size(); ++bound) {
      const std::optional<Figure> rival = gap({policy, bound});
      if (!rival || rival->interval().high >= lowest - rounding) continue;
      if (reach(*rival) < kNarrower * reach(*first_gap) ||
          (holds_up(policies, policy, first.policy) &&
           holds_up(bounds, bound, first.bound))) {
        best = {policy, bound};
        lowest = rival->interval().high;
      }
    }
  }
  return best;
}

std::vector<std::string> FindContradictions(absl::Span<const Claim> claims,
                                            double scale) {
  std::vector<std::string> warnings;
  for (const Claim& low : claims) {
    for (const Claim& high : claims) {
      if (low.side == Side::kUpper || high.side == Side::kLower) continue;
      const double lowest = low.value - kReach * (low.value - low.interval.low);
      const double highest =
          high.value + kReach * (high.interval.high - high.value);
      const double size =
          std::max({std::abs(low.value), std::abs(high.value), 1e-2 * scale});
      if (lowest - highest <= kWorstPrecision * size) continue;
      warnings.push_back(absl::StrFormat(
          "%s (%.8g) lies above %s (%.8g) by more than their errors, so one of "
          "them is wrong; cite neither, nor a gap built on them",
          low.label, low.value, high.label, high.value));
    }
  }
  return warnings;
}

}  // namespace wcdp
