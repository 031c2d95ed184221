#include "api/wcdp.h"

#include <cmath>

#include "api/users_policy.h"
#include "experiments/run/policy_file.h"
#include "models/common/check_ranges.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"
#include "models/network/topaloglu_reader.h"
#include "models/tables/table_files.h"
#include "solvers/saved/loaded_policy.h"
#include "solvers/saved/save_policy.h"
#include "solvers/solve.h"

namespace wcdp {
namespace {

Interval ToInterval(const SampleMean& mean, const std::string& note = "") {
  const Figure figure = Report(mean);
  return {figure.value, figure.standard_error(), figure.interval().low,
          figure.interval().high, note};
}

Interval ToInterval(const Outcome& outcome) {
  return ToInterval(outcome.estimate, outcome.note);
}

MethodResult ToResult(const Line& line) {
  using enum MethodResult::Kind;
  MethodResult result{.method = line.label,
                      .estimate = ToInterval(line.outcome),
                      .samples = line.outcome.estimate.samples(),
                      .stop_reason = line.outcome.stop_reason,
                      .settings = line.settings};
  if (line.side)
    result.kind = line.side == Side::kExact   ? kExact
                  : line.side == Side::kUpper ? kUpperBound
                                              : kLowerBound;
  result.settings.MergeFrom(line.fitted);
  return result;
}

template <typename ModelType>
absl::StatusOr<std::vector<MethodRequest>> Request(
    const std::vector<std::string>& names, const Settings& changes) {
  WCDP_RETURN_IF_ERROR(CheckRanges(changes));
  const Family& family = FamilyOf<ModelType>();
  WCDP_ASSIGN_OR_RETURN(const Settings planned,
                        WithUsualTarget(changes, /*named=*/!names.empty()));
  return RequestMethods(family, names, Override(family.defaults, planned));
}

template <typename ModelType, typename Message>
absl::StatusOr<SolveResult> SolveMessage(const Message& message,
                                         const SolveOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const std::vector<MethodRequest> methods,
                        Request<ModelType>(options.methods, options.settings));
  WCDP_ASSIGN_OR_RETURN(ModelType model, ModelType::Create(message));
  Monitor monitor{.interrupt = options.interrupt};
  if (options.progress)
    monitor.finished = [&](const Line& line) {
      options.progress(ToResult(line));
    };
  WCDP_ASSIGN_OR_RETURN(const Solution solution,
                        Solve(std::move(model),
                              SolverOptions{methods,
                                            Streams(options.seed).scenarios,
                                            options.threads,
                                            {.policy = true}},
                              monitor));
  SolveResult result{.warnings = solution.warnings,
                     .best_policy = solution.best_policy,
                     .best_bound = solution.best_bound,
                     .policy = SavePolicy(message, solution),
                     .stop = solution.stop,
                     .rounds = static_cast<int>(solution.rounds.size())};
  for (const Line& line : solution.lines)
    result.methods.push_back(ToResult(line));
  for (const Skipped& skipped : solution.skipped)
    result.skipped.push_back(
        {skipped.label, std::string(skipped.reason.message())});
  if (solution.gap) {
    result.gap = ToInterval(solution.gap->distance);
    if (solution.gap->percent)
      result.gap_percent = ToInterval(*solution.gap->percent);
  }
  return result;
}

// An empty function stays empty.
UsersFunction AtNodes(PolicyFunction policy) {
  if (!policy) return nullptr;
  return
      [policy = std::move(policy)](Node node, const std::vector<int>& states) {
        return policy(node.period(), states);
      };
}

UsersFunction AtNodes(const Model& model, SituatedPolicy policy) {
  if (!policy) return nullptr;
  return [&model, policy = std::move(policy)](Node node,
                                              const std::vector<int>& states) {
    Situation situation{.period = node.period()};
    if (model.has_signal()) situation.signal = node.signal();
    for (int i = 0; i < model.carried().size(); ++i)
      situation.balances.push_back(node.balance(i));
    return policy(situation, states);
  };
}

absl::StatusOr<Assessment> Assess(
    const Problem& problem,
    const std::function<std::unique_ptr<Policy>(const Model&)>& policy,
    const AssessOptions& options) {
  WCDP_ASSIGN_OR_RETURN(
      std::vector<MethodRequest> methods,
      Request<Model>({"lagrangian", "policy", "information_practical"},
                     options.settings));
  methods[1].given_policy = policy;
  WCDP_ASSIGN_OR_RETURN(Model model, Model::Create(problem));
  WCDP_ASSIGN_OR_RETURN(
      const Solution solution,
      Solve(std::move(model),
            SolverOptions{methods, Streams(options.seed).scenarios,
                          options.threads}));
  if (!solution.skipped.empty())
    return At(solution.skipped[0].label, solution.skipped[0].reason);
  const Outcome& value = solution.lines[1].outcome;
  const Outcome& bound = solution.lines[2].outcome;
  return Assessment{
      ToInterval(value), ToInterval(solution.lines[0].outcome),
      ToInterval(bound),
      value.bounds_optimum
          ? ToInterval(solution.maximizes() ? bound.estimate - value.estimate
                                            : value.estimate - bound.estimate)
          : Interval{HUGE_VAL, 0, HUGE_VAL, HUGE_VAL, value.note}};
}

}  // namespace

absl::StatusOr<Problem> ReadProblem(const std::string& path) {
  if (IsFolder(path)) return ReadTableFolder(path);
  Problem problem;
  WCDP_RETURN_IF_ERROR(ReadMessage(path, &problem));
  return problem;
}

absl::StatusOr<Network> ReadNetwork(const std::string& path) {
  WCDP_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  return At(path, ParseTopalogluInstance(text));
}

const MethodResult* SolveResult::Find(const std::string& method) const {
  for (const MethodResult& result : methods) {
    if (result.method == method) return &result;
  }
  return nullptr;
}

absl::StatusOr<SolveResult> Solve(const Problem& problem,
                                  const SolveOptions& options) {
  return SolveMessage<Model>(problem, options);
}

absl::StatusOr<SolveResult> Solve(const Network& network,
                                  const SolveOptions& options) {
  return SolveMessage<NetworkModel>(network, options);
}

absl::Status WritePolicy(const std::string& path, const SavedPolicy& policy) {
  return WritePolicyFile(path, policy);
}

absl::StatusOr<SavedPolicy> ReadPolicy(const std::string& path) {
  return ReadPolicyFile(path);
}

absl::StatusOr<Agent> Agent::Create(SavedPolicy policy) {
  WCDP_ASSIGN_OR_RETURN(std::unique_ptr<LoadedPolicy> loaded,
                        LoadedPolicy::Load(std::move(policy)));
  return Agent(std::move(loaded));
}

absl::StatusOr<Decision> Agent::Act(int period,
                                    const std::vector<int>& states) {
  return ActIn({.period = period}, states);
}

absl::StatusOr<Decision> Agent::ActIn(const Situation& situation,
                                      const std::vector<int>& states) {
  return policy_->ActIn(
      {situation.period, situation.signal, situation.balances}, states);
}

absl::StatusOr<Assessment> AssessPolicy(const Problem& problem,
                                        const PolicyFunction& policy,
                                        const AssessOptions& options) {
  return Assess(
      problem,
      [&](const Model& model) {
        return MakeMarkovPolicy(model, AtNodes(policy));
      },
      options);
}

absl::StatusOr<Assessment> AssessPolicyWithMemory(
    const Problem& problem, const PolicyStarter& start,
    const AssessOptions& options) {
  return Assess(
      problem,
      [&](const Model& model) {
        return MakePolicyWithMemory(model, [&](uint64_t seed) {
          return AtNodes(start ? start(seed) : nullptr);
        });
      },
      options);
}

absl::StatusOr<Assessment> AssessSituatedPolicy(
    const Problem& problem,
    const std::function<SituatedPolicy(uint64_t seed)>& start,
    const AssessOptions& options) {
  return Assess(
      problem,
      [&](const Model& model) {
        return MakePolicyWithMemory(model, [&](uint64_t seed) {
          return AtNodes(model, start ? start(seed) : nullptr);
        });
      },
      options);
}

}  // namespace wcdp
