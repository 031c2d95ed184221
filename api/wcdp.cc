#include "api/wcdp.h"

#include <cmath>
#include <optional>
#include <utility>

#include "models/common/check_ranges.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "solvers/finite/finite_instance.h"
#include "solvers/finite/presets.h"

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

Interval ToInterval(const Outcome& outcome) {
  const SampleMean& mean = outcome.estimate;
  return {mean.value(), mean.standard_error(), mean.interval().low,
          mean.interval().high, outcome.note};
}

Interval GapBetween(const Outcome& policy, const Outcome& bound) {
  if (!policy.bounds_optimum)
    return {HUGE_VAL, 0, HUGE_VAL, HUGE_VAL, policy.note};
  return ToInterval({bound.estimate - policy.estimate});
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
  Settings settings = TightSettings();
  // The cost of a caller's policy cannot be estimated.
  settings.clear_work_target();
  settings.MergeFrom(options.settings);
  WCDP_RETURN_IF_ERROR(CheckRanges(settings));
  WCDP_ASSIGN_OR_RETURN(Model model, Model::Create(problem));
  FiniteInstance instance(std::move(model), RandomStream(options.seed),
                          FiniteInstance::Prohibitive::kKeep);
  WCDP_ASSIGN_OR_RETURN(const Outcome lagrangian,
                        RunMethod(instance, "lagrangian", settings));
  WCDP_ASSIGN_OR_RETURN(const Simulation simulation,
                        instance.Simulator(FiniteOptions::From(settings)));
  WCDP_ASSIGN_OR_RETURN(
      const Outcome value,
      EvaluatePolicy(simulation, UsersPolicy(instance.model(), policy),
                     FiniteOptions::From(settings).evaluation()));
  WCDP_ASSIGN_OR_RETURN(const Outcome bound,
                        RunMethod(instance, "information_practical", settings));
  return Assessment{ToInterval(value), ToInterval(lagrangian),
                    ToInterval(bound), GapBetween(value, bound)};
}

}  // namespace wcdp
