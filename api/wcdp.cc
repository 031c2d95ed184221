#include "api/wcdp.h"

#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "models/common/check_ranges.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "solvers/solve.h"

namespace wcdp {
namespace {

class UsersPolicy : public MarkovPolicy {
 public:
  UsersPolicy(const Model& model, const PolicyFunction& function)
      : model_(model), function_(function) {}

  absl::Status Choose(int period, absl::Span<const int> states,
                      absl::Span<int> actions) const override {
    const std::vector<int> chosen =
        function_(period, {states.begin(), states.end()});
    if (chosen.size() != states.size()) {
      return BadInput("in period ", period, " the policy gives ", chosen.size(),
                      " actions for ", states.size(), " copies");
    }
    for (int c = 0; c < chosen.size(); ++c) {
      const std::optional<int> action =
          model_.copy(c).FindAction(period, states[c], chosen[c]);
      if (!action) {
        return BadInput("in period ", period, " the policy gives copy ", c,
                        " action ", chosen[c], ", which its state ", states[c],
                        " does not have, or forbids");
      }
      actions[c] = *action;
    }
    return absl::OkStatus();
  }

 private:
  const Model& model_;
  const PolicyFunction& function_;
};

Interval ToInterval(const SampleMean& mean, const std::string& note = "") {
  const Figure figure = Report(mean);
  return {figure.value, figure.standard_error(), figure.interval().low,
          figure.interval().high, note};
}

Interval ToInterval(const Outcome& outcome) {
  return ToInterval(outcome.estimate, outcome.note);
}

}  // namespace

absl::StatusOr<Problem> ReadProblem(const std::string& path) {
  Problem problem;
  WCDP_RETURN_IF_ERROR(ReadMessage(path, &problem));
  return problem;
}

absl::StatusOr<Assessment> AssessPolicy(const Problem& problem,
                                        const PolicyFunction& policy,
                                        const AssessOptions& options) {
  const Family& family = FamilyOf<Model>();
  const Settings settings = Override(family.defaults, options.settings);
  std::vector<MethodRequest> methods = RequestMethods(
      family, {"lagrangian", "policy", "information_practical"}, settings);
  methods[1].given_policy = [&](const Model& model) {
    return std::make_unique<UsersPolicy>(model, policy);
  };
  WCDP_ASSIGN_OR_RETURN(Model model, Model::Create(problem));
  WCDP_ASSIGN_OR_RETURN(
      const Solution solution,
      Solve(std::move(model), {methods, Streams(options.seed).scenarios}));
  if (!solution.skipped.empty())
    return At(solution.skipped[0].label, solution.skipped[0].reason);
  const Outcome& value = solution.lines[1].outcome;
  const Outcome& bound = solution.lines[2].outcome;
  return Assessment{
      ToInterval(value), ToInterval(solution.lines[0].outcome),
      ToInterval(bound),
      value.bounds_optimum
          ? ToInterval(bound.estimate - value.estimate)
          : Interval{HUGE_VAL, 0, HUGE_VAL, HUGE_VAL, value.note}};
}

}  // namespace wcdp
