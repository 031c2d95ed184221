#include "solvers/solve.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <type_traits>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/read_settings.h"
#include "solvers/common/run_methods.h"
#include "solvers/entrant_gaps.h"
#include "solvers/finite/methods/finite_methods.h"
#include "solvers/finite/methods/policy_methods.h"
#include "solvers/planner/planner.h"

namespace wcdp {
namespace {

std::shared_ptr<AnyInstance> MakeInstance(Model model,
                                          const SolverOptions& options,
                                          bool prohibitive_actions = false) {
  const bool given =
      absl::c_any_of(options.methods, [](const MethodRequest& request) {
        return request.is_given() && !request.entrant;
      });
  const bool misfits =
      options.keep_misfits ||
      absl::c_any_of(options.methods, [](const MethodRequest& request) {
        return request.settings.keep_misfits();
      });
  return std::make_shared<AnyInstance>(
      std::in_place_type<FiniteInstance>, std::move(model), options.scenarios,
      FiniteInstance::Keep{.misfits = misfits,
                           .prohibitive_actions = given || prohibitive_actions,
                           .exact = options.exact});
}

std::shared_ptr<AnyInstance> MakeInstance(ControlModel model,
                                          const SolverOptions& options) {
  return std::make_shared<AnyInstance>(
      ControlInstance(std::move(model), options.scenarios));
}

std::shared_ptr<AnyInstance> MakeInstance(NetworkModel model,
                                          const SolverOptions& options) {
  return std::make_shared<AnyInstance>(std::in_place_type<NetworkInstance>,
                                       std::move(model), options.scenarios);
}

std::shared_ptr<AnyInstance> MakeInstance(QueueModel model,
                                          const SolverOptions& options) {
  return std::make_shared<AnyInstance>(std::in_place_type<QueueInstance>,
                                       std::move(model), options.scenarios);
}

// Most problems are not told of methods for a signal.
std::vector<MethodRequest> WithoutNeedless(std::vector<MethodRequest> requests,
                                           const AnyModel& model) {
  const Model* const finite = std::get_if<Model>(&model);
  if (finite == nullptr || finite->has_signal()) return requests;
  for (const MethodInfo& method : FamilyOf<Model>().methods) {
    std::erase_if(requests, [&](const MethodRequest& request) {
      return method.needs_signal && request.optional &&
             request.name == method.name;
    });
  }
  return requests;
}

absl::StatusOr<std::vector<MethodCall>> PlanCalls(
    const Family& family, const std::vector<MethodRequest>& requests) {
  if (requests.empty()) return BadInput("no method was asked for");
  std::vector<MethodCall> calls;
  std::set<std::string> labels;
  for (const MethodRequest& request : requests) {
    if (!labels.insert(request.label).second)
      return BadInput("method '", request.label, "' is repeated");
    WCDP_RETURN_IF_ERROR(CheckRanges(request.settings));
    const MethodInfo* method = &GivenPolicyInfo();
    if (!request.is_given()) {
      WCDP_ASSIGN_OR_RETURN(const int index, family.FindMethod(request.name));
      method = &family.methods[index];
    }
    calls.push_back(
        {method, request.settings, request.optional, request.entrant});
  }
  return calls;
}

template <typename Instance>
absl::StatusOr<Found<typename Instance::Solution>> RunRequest(
    Instance& instance, const MethodRequest& request, const MethodInfo& info,
    const Settings& settings, Resumption* resumption = nullptr,
    int first_scenario = 0) {
  const Criterion criterion = instance.model().criterion();
  if (!absl::c_linear_search(info.criteria, criterion))
    return absl::FailedPreconditionError(
        absl::StrCat("needs ", NameOfAny(info.criteria), "; this problem has ",
                     NameOf(criterion)));
  auto options = Instance::Options::From(settings);
  SampleOptions* sample;
  if constexpr (std::is_same_v<Instance, FiniteInstance>) {
    WCDP_RETURN_IF_ERROR(CheckFeatures(info, instance.model()));
    if (request.given_policy)
      return EvaluateOn(instance, options,
                        *request.given_policy(instance.model()));
    sample = &options.relaxation.evaluation.sample;
  } else {
    sample = &options.sample;
  }
  sample->resumption = resumption;
  sample->first_scenario = first_scenario;
  if (request.row_policy) {
    WCDP_ASSIGN_OR_RETURN(const auto policy, request.row_policy());
    WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                          EvaluateRows(instance, options, *policy));
    outcome.AddNote(policy->note());
    return outcome;
  }
  for (const Method<Instance>& method : MethodsOf<Instance>()) {
    if (method.info.name == info.name) return method.run(instance, options);
  }
  return BadInput("only a finite problem can be given a policy");
}

// Methods and the planner see a problem in costs as one in rewards. MakeLine
// and InUsersTerms turn their numbers back.
template <typename Instance>
bool InCosts(const Instance& instance) {
  if constexpr (std::is_same_v<Instance, FiniteInstance>)
    return instance.model().in_costs();
  return false;
}

Round InUsersTerms(Round round, bool in_costs) {
  if (in_costs) {
    round.policy_value = round.policy_value.Negated();
    round.bound_value = round.bound_value.Negated();
  }
  return round;
}

template <typename Instance>
Line MakeLine(const Instance& instance, const std::string& label,
              const MethodCall& call, const Outcome& outcome) {
  const bool maximizes = Instance::kMaximizes && !InCosts(instance);
  Line line{
      .label = label,
      .role = outcome.bounds_optimum ? call.method->role : Role::kDiagnostic,
      .outcome = outcome,
      .settings = call.InForce(),
      .entrant = call.entrant};
  // A diagnostic is a distance or a gain, and keeps its sign.
  if (InCosts(instance) && call.method->role != Role::kDiagnostic)
    line.outcome.estimate = SampleMean(0) - outcome.estimate;
  if (line.role == Role::kExact) {
    line.side = Side::kExact;
  } else if (line.role != Role::kDiagnostic) {
    line.side =
        (line.role == Role::kBound) == maximizes ? Side::kUpper : Side::kLower;
  }
  const auto& [strength, patience, iterations, varying_periods, alp] =
      outcome.fitted;
  if (strength) line.fitted.set_strength(*strength);
  if (patience) line.fitted.set_patience(*patience);
  if (iterations) line.fitted.set_iterations(*iterations);
  if (varying_periods) line.fitted.set_varying_periods(*varying_periods);
  if (alp) line.fitted.set_penalty(Settings::ALP);
  return line;
}

// Any family's method, resumed by calling it again.
template <typename Instance>
class MethodEstimator : public Estimator {
 public:
  MethodEstimator(Instance& instance, const MethodRequest& request,
                  const MethodCall& call, Level level)
      : instance_(instance),
        request_(request),
        call_(call),
        settings_(call.AtShare(level.share)),
        resumption_{.rough = level.rough} {}

  absl::StatusOr<Progress> Advance(SampleStore& store,
                                   const Quota& quota) override {
    resumption_.store = &store;
    resumption_.quota = quota;
    resumption_.bound = resumption_.policy = {};
    Progress progress;
    WCDP_RETURN_IF_ERROR(RunGuarded([&]() -> absl::Status {
      auto found = RunRequest(instance_, request_, *call_.method, settings_,
                              &resumption_);
      // An interrupted search ends as if time were up, which it is not.
      if (Interrupted()) return CheckOverdue();
      WCDP_RETURN_IF_ERROR(found.status());
      progress = {*found, resumption_.bound, resumption_.policy};
      solution_ = std::move(found->solution);
      return absl::OkStatus();
    }));
    ++resumption_.calls;
    return progress;
  }

  Line LineOf(const Outcome& outcome) const {
    Line line = MakeLine(instance_, request_.label, call_, outcome);
    line.solution = solution_;
    return line;
  }

 private:
  Instance& instance_;
  const MethodRequest& request_;
  const MethodCall& call_;
  const Settings settings_;
  Resumption resumption_;
  typename Instance::Solution solution_;
};

using Lines = std::vector<absl::StatusOr<Line>>;

// Each method once, up to the first that fails and is not skipped.
template <typename Instance>
Lines RunInTurn(Instance& instance, const std::vector<MethodRequest>& requests,
                const std::vector<MethodCall>& calls, const Monitor& monitor,
                int first_scenario = 0) {
  const Settings& shared = requests[0].settings;
  const Limits limits(shared.has_total_seconds() ? shared.total_seconds()
                                                 : HUGE_VAL);
  Lines lines(calls.size());
  std::mutex mutex;
  const auto run = [&](int i, const Settings& settings) -> absl::Status {
    auto found = RunRequest(instance, requests[i], *calls[i].method, settings,
                            nullptr, first_scenario);
    // An interrupted search ends as if time were up, which it is not.
    if (Interrupted()) return CheckOverdue();
    WCDP_RETURN_IF_ERROR(found.status());
    lines[i] = MakeLine(instance, requests[i].label, calls[i], *found);
    lines[i]->solution = std::move(found->solution);
    const std::lock_guard<std::mutex> lock(mutex);
    if (monitor.finished) monitor.finished(*lines[i]);
    return absl::OkStatus();
  };
  const std::vector<absl::Status> statuses = RunMethods(calls, run, [&](int i) {
    const std::lock_guard<std::mutex> lock(mutex);
    if (monitor.running) monitor.running(requests[i].label);
  });
  lines.resize(statuses.size());
  for (int i = 0; i < statuses.size(); ++i) {
    if (!statuses[i].ok()) lines[i] = statuses[i];
  }
  return lines;
}

// Also fills in the solution's rounds, and why they stopped.
template <typename Instance>
absl::StatusOr<Lines> RunPlanned(Instance& instance,
                                 const std::vector<MethodRequest>& requests,
                                 const std::vector<MethodCall>& calls,
                                 const Monitor& monitor, Solution* solution) {
  std::vector<PlannedMethod> methods;
  for (int i = 0; i < calls.size(); ++i) {
    if (requests[i].is_given())
      return BadInput(
          "target_gap_percent and rounds do not apply to a given policy; give "
          "precision or scenarios");
    const auto start = [&, i](Level level) {
      return std::make_unique<MethodEstimator<Instance>>(instance, requests[i],
                                                         calls[i], level);
    };
    methods.push_back({requests[i].label, calls[i], start, requests[i].wanted});
  }
  const Settings& shared = requests[0].settings;
  const auto began = [&](int number, const std::string& activity) {
    if (monitor.running)
      monitor.running(absl::StrCat("round ", number, ": ", activity));
  };
  const auto ended = [&](const Round& round) {
    if (monitor.round) monitor.round(InUsersTerms(round, solution->in_costs));
  };
  WCDP_ASSIGN_OR_RETURN(
      const PlannerResult planned,
      RunPlanner(methods,
                 {.maximizes = Instance::kMaximizes,
                  .target_gap_percent = shared.target_gap_percent(),
                  .effort = Effort(shared),
                  .most_scenarios = shared.max_scenarios(),
                  .last_round = IfGiven(shared.has_rounds(), shared.rounds()),
                  .seconds = shared.has_total_seconds() ? shared.total_seconds()
                                                        : HUGE_VAL,
                  .began = began,
                  .ended = ended}));
  for (const Round& round : planned.rounds)
    solution->rounds.push_back(InUsersTerms(round, solution->in_costs));
  solution->stop = planned.stop;
  Lines lines;
  for (const auto& line : planned.lines) {
    if (!line.ok()) {
      lines.emplace_back(line.status());
      continue;
    }
    lines.emplace_back(
        static_cast<const MethodEstimator<Instance>&>(*line->estimator)
            .LineOf(line->outcome));
    if (monitor.finished) monitor.finished(*lines.back());
  }
  return lines;
}

// Fills in all of the solution but its bracket.
template <typename Instance>
absl::Status RunRequests(Instance& instance,
                         const std::vector<MethodRequest>& requests,
                         const Monitor& monitor, Solution* solution) {
  solution->family = &FamilyOf<typename Instance::ModelType>();
  solution->in_costs = InCosts(instance);
  solution->scale = instance.scale();
  WCDP_ASSIGN_OR_RETURN(const std::vector<MethodCall> calls,
                        PlanCalls(*solution->family, requests));
  WCDP_ASSIGN_OR_RETURN(
      Lines lines,
      requests[0].settings.has_target_gap_percent()
          ? RunPlanned(instance, requests, calls, monitor, solution)
          : RunInTurn(instance, requests, calls, monitor));
  for (int i = 0; i < lines.size(); ++i) {
    if (lines[i].ok()) {
      solution->lines.push_back(*std::move(lines[i]));
    } else if (calls[i].Skipped(lines[i].status())) {
      // Most problems are not told of methods for average reward alone.
      if (calls[i].method->criteria[0] != Criterion::kAverage ||
          instance.model().criterion() == Criterion::kAverage)
        solution->skipped.push_back({requests[i].label, lines[i].status()});
    } else {
      return At(requests[i].label, lines[i].status());
    }
  }
  if (!solution->lines.empty()) return absl::OkStatus();
  if (Interrupted()) return CheckOverdue();
  return BadInput("no method gave a result; ", solution->skipped[0].label, ": ",
                  solution->skipped[0].reason.message());
}

std::vector<const Finding*> WithRole(const std::vector<Finding>& findings,
                                     Role role) {
  std::vector<const Finding*> chosen;
  for (const Finding& finding : findings) {
    if (finding.role == role) chosen.push_back(&finding);
  }
  return chosen;
}

Rivals RivalsOf(const std::vector<const Finding*>& findings) {
  Rivals rivals{.lead = [&findings](int one, int other) {
    return Report(Lead(*findings[one], *findings[other]));
  }};
  for (const Finding* finding : findings)
    rivals.figures.push_back(Report(finding->upward));
  return rivals;
}

void DrawBracket(const std::vector<MethodRequest>& requests,
                 Solution* solution) {
  const std::vector<Finding> all = solution->Findings();
  std::vector<Finding> findings = all;
  for (const MethodRequest& request : requests) {
    if (request.is_given())
      std::erase_if(findings, [&](const Finding& finding) {
        return finding.label == request.label;
      });
  }
  // The planner's pair stands, since choosing again would bias its gap.
  if (!solution->rounds.empty() && solution->rounds.back().gap) {
    const Round& last = solution->rounds.back();
    std::erase_if(findings, [&](const Finding& finding) {
      return finding.label != last.policy && finding.label != last.bound;
    });
  }
  const auto policies = WithRole(findings, Role::kPolicy);
  auto bounds = WithRole(findings, Role::kExact);
  if (bounds.empty()) bounds = WithRole(findings, Role::kBound);
  const auto best_of = [](const std::vector<const Finding*>& some) {
    const Rivals rivals = RivalsOf(some);
    return some.empty() ? ""
                        : some[ChooseBest(rivals.figures, rivals.lead)]->label;
  };
  if (policies.empty() || bounds.empty()) {
    solution->best_policy = best_of(policies);
    solution->best_bound = best_of(bounds);
  } else {
    const auto gap = [&](Pair pair) {
      return MeasureGap(*policies[pair.policy], *bounds[pair.bound],
                        FindFinding(all, "lagrangian"));
    };
    const Pair best =
        ChoosePair(RivalsOf(policies), RivalsOf(bounds),
                   [&](Pair pair) { return Report(gap(pair).distance); });
    solution->best_policy = policies[best.policy]->label;
    solution->best_bound = bounds[best.bound]->label;
    solution->gap = gap(best);
  }
}

std::vector<std::string> Contradictions(const Solution& solution) {
  std::vector<Claim> claims;
  for (const Line& line : solution.lines) {
    const Figure figure = line.figure();
    if (line.side)
      claims.push_back(
          {line.label, *line.side, figure.value, figure.interval()});
  }
  return FindContradictions(claims, solution.scale);
}

// Under the planner, an entrant gets the scenarios of the best policy.
absl::StatusOr<Line> RunEntrant(AnyInstance& instance, MethodRequest request,
                                const Solution& solution,
                                const Monitor& monitor) {
  constexpr int kFewestScenarios = 100, kMostScenarios = 2000;
  const Line* const best =
      solution.stop ? solution.Find(solution.best_policy) : nullptr;
  if (best != nullptr && !request.settings.has_policy_scenarios())
    request.settings.set_policy_scenarios(std::clamp(
        best->outcome.estimate.samples(), kFewestScenarios, kMostScenarios));
  WCDP_ASSIGN_OR_RETURN(const std::vector<MethodCall> calls,
                        PlanCalls(*solution.family, {request}));
  return std::visit(
      [&](auto& typed) {
        return RunInTurn(typed, {request}, calls, monitor,
                         best == nullptr ? 0 : best->outcome.first_scenario)[0];
      },
      instance);
}

// `whole` is the problem as it was given.
void AddEntrant(const AnyModel& whole, AnyInstance& instance,
                const MethodRequest& request, const SolverOptions& options,
                const Monitor& monitor, Solution* solution) {
  absl::StatusOr<Line> line = RunEntrant(instance, request, *solution, monitor);
  // It may have taken an action that our methods had dropped as prohibitive.
  const auto* const finite = std::get_if<FiniteInstance>(&instance);
  if (absl::IsInvalidArgument(line.status()) && request.is_given() &&
      finite != nullptr && finite->model().reward_floor())
    line = RunEntrant(*MakeInstance(std::get<Model>(whole), options,
                                    /*prohibitive_actions=*/true),
                      request, *solution, monitor);
  if (line.ok()) return solution->lines.push_back(*std::move(line));
  const absl::Status& reason = line.status();
  solution->skipped.push_back({request.label, reason,
                               !IsOverdue(reason) &&
                                   !absl::IsFailedPrecondition(reason) &&
                                   !absl::IsResourceExhausted(reason)});
}

}  // namespace

absl::StatusOr<Solution> Solve(AnyModel model, const SolverOptions& options,
                               const Monitor& monitor) {
  if (options.threads < 0)
    return BadInput("threads is ", options.threads, "; it must be at least 0");
  const Limits limits(HUGE_VAL, monitor.interrupt);
  const std::vector<MethodRequest> all =
      WithoutNeedless(options.methods, model);
  std::vector<MethodRequest> requests = all;
  std::erase_if(requests, std::mem_fn(&MethodRequest::entrant));
  Solution solution;
  const auto solve = [&]() -> absl::Status {
    // A finite model is cheap to copy, but the copy keeps its memory.
    const std::optional<AnyModel> whole =
        requests.size() < all.size() ? std::optional(model) : std::nullopt;
    const std::shared_ptr<AnyInstance> instance = std::visit(
        [&](auto& typed) { return MakeInstance(std::move(typed), options); },
        model);
    solution.instance = instance;
    WCDP_RETURN_IF_ERROR(std::visit(
        [&](auto& typed) {
          return RunRequests(typed, requests, monitor, &solution);
        },
        *instance));
    DrawBracket(requests, &solution);
    for (const MethodRequest& request : all) {
      if (request.entrant && whole)
        AddEntrant(*whole, *instance, request, options, monitor, &solution);
      if (request.entrant || request.is_given())
        WCDP_RETURN_IF_ERROR(MeasureEntrant(request, *instance, &solution));
    }
    solution.warnings = Contradictions(solution);
    return absl::OkStatus();
  };
  absl::Status status;
  WithThreads(options.threads, [&] { status = solve(); });
  WCDP_RETURN_IF_ERROR(status);
  return solution;
}

}  // namespace wcdp
