#ifndef WCDP_SOLVERS_BRACKET_H_
#define WCDP_SOLVERS_BRACKET_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "solvers/common/figure.h"
#include "solvers/common/method.h"
#include "solvers/common/sample_mean.h"

namespace wcdp {

// One method's number on one instance.
struct Finding {
  std::string label;
  Role role;
  // Negated for a minimisation, so that bounds always lie above policies.
  SampleMean upward;
};

// Null if none has this label.
const Finding* FindFinding(absl::Span<const Finding> findings,
                           const std::string& label);

// A ratio is left out where its denominator cannot be told from 0.
struct Gap {
  // From the policy to the bound, on paired scenarios.
  SampleMean distance;
  // That over the size of the policy's value, in percent.
  std::optional<SampleMean> percent;
  // The share of the distance from the policy to a baseline that the bound
  // removes, in percent.
  std::optional<SampleMean> removed;
};

// `baseline` may be null.
Gap MeasureGap(const Finding& policy, const Finding& bound,
               const Finding* baseline);

// By how much one policy, or one bound, is better than another.
SampleMean Lead(const Finding& one, const Finding& other);

// The best of some policies, or of some bounds; there must be one. Taking the
// best mean would favour a lucky sample. So unsampled figures come first, then
// sampled ones in their order, and last those that an unseen event could raise.
// Each displaces the choice so far only if it leads beyond the 95% interval of
// their paired difference. `lead` gives that difference, if it is known.
int ChooseBest(
    absl::Span<const Figure> candidates,
    absl::FunctionRef<std::optional<Figure>(int one, int other)> lead);

// Some policies, or some bounds, as ChooseBest takes them.
struct Rivals {
  std::vector<Figure> figures;
  std::function<std::optional<Figure>(int one, int other)> lead;
};

struct Pair {
  int policy;
  int bound;
};

// The policy and the bound whose `gap` has the lowest upper end. It starts from
// the best of each. To rule out luck, another pair with a lower end displaces
// them only if its interval is narrower, or if it leads as ChooseBest asks.
Pair ChoosePair(const Rivals& policies, const Rivals& bounds,
                absl::FunctionRef<std::optional<Figure>(Pair)> gap);

// How an expected value stands to the optimal one.
enum class Side { kExact, kUpper, kLower };

struct Claim {
  std::string label;
  Side side;
  double value;
  Range interval;
};

// A warning for each lower or exact claim that lies above an upper or exact
// one, by more than twice the reach of their 95% intervals and by more than
// rounding. `scale` is the size of an ordinary reward.
std::vector<std::string> FindContradictions(absl::Span<const Claim> claims,
                                            double scale);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_BRACKET_H_
