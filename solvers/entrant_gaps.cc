#include "solvers/entrant_gaps.h"

#include <utility>
#include <variant>

#include "models/common/status_macros.h"
#include "solvers/finite/methods/policy_methods.h"

namespace wcdp {
namespace {

bool HasFixedSpan(const Line& line) {
  return line.outcome.span && line.settings.has_periods();
}

// The best policy; or else the best mean over a span, which must be the same
// span if that was fixed.
const Line* RivalOf(const Line& given, const Solution& solution) {
  const Line* best =
      HasFixedSpan(given) ? nullptr : solution.Find(solution.best_policy);
  if (best != nullptr || !given.outcome.span) return best;
  for (const Line& line : solution.lines) {
    if (&line == &given || line.entrant || !line.outcome.span ||
        (HasFixedSpan(given) && line.outcome.span != given.outcome.span))
      continue;
    if (best == nullptr || solution.FindingOf(line).upward.value() >
                               solution.FindingOf(*best).upward.value())
      best = &line;
  }
  return best;
}

}  // namespace

absl::Status MeasureEntrant(const MethodRequest& request, AnyInstance& instance,
                            Solution* solution) {
  const Line* const given = solution->Find(request.label);
  if (given == nullptr) return absl::OkStatus();
  Finding own = solution->FindingOf(*given);
  const Line* const bound = solution->Find(solution->best_bound);
  if (request.entrant && given->side && bound != nullptr)
    solution->entrants_gaps.push_back(
        {given->label, bound->label,
         MeasureGap(own, solution->FindingOf(*bound), nullptr)});

  const Line* const rival = RivalOf(*given, *solution);
  if (rival == nullptr || !(given->side || given->outcome.span))
    return absl::OkStatus();
  Finding other = solution->FindingOf(*rival);
  // Under average reward each policy chooses the length of its own paths, so
  // the rival is taken along the given one's. An experiment's fixed span has
  // put both on the same paths already, and may be dear to follow again.
  if (given->outcome.span && !(request.entrant && HasFixedSpan(*given))) {
    const Policy* const policy =
        std::get<FiniteSolution>(rival->solution).AnyPolicy();
    if (policy != nullptr && request.row_policy) {
      WCDP_ASSIGN_OR_RETURN(
          other.upward, FollowSamePaths(std::get<FiniteInstance>(instance),
                                        FiniteOptions::From(given->settings),
                                        *policy, given->outcome));
    }
    // What the paths may have missed, both have missed.
    other.upward.set_unseen({});
    own.upward.set_unseen({});
  }
  solution->shortfalls.push_back(
      {given->label, rival->label, MeasureGap(own, other, nullptr)});
  return absl::OkStatus();
}

}  // namespace wcdp
