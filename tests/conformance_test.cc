// What every kind of model in the registry must do.

#include <atomic>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "absl/algorithm/container.h"
#include "experiments/rows.h"
#include "experiments/run/runner.h"
#include "experiments/run/task.h"
#include "models/common/message_file.h"
#include "models/common/testing.h"
#include "solvers/common/parallel.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

// A new kind of model needs a line here.
std::vector<std::string> ExamplesOf(const std::string& kind) {
  const std::map<std::string, std::vector<std::string>> examples = {
      {"problem",
       {ToTextFormat(SmallProblem(1, /*finite=*/false)),
        ToTextFormat(SmallProblem(2, /*finite=*/true))}},
      {"restless_bandit",
       {"projects: 3 states: 3 discount: 0.7",
        "projects: 14 states: 4 active: 3 discount: 0.7"}},
      {"three_state_example", {""}},
      {"resource_allocation",
       {"projects: 12 states: 4 budget: 4 discount: 0.7",
        "projects: 3 states: 3 budget: 2 horizon: 4"}},
      {"hard_problem",
       {"family: QUEUES projects: 3", "family: TRIALS projects: 3"}},
      {"field_problem",
       {"family: THEATRES projects: 2", "family: RETENTION projects: 3"}},
      {"identical_arms", {"arms: 9 active: 3 beta { horizon: 3 }"}},
      {"decomposable_bandit",
       {"family: RSTLS_SBR arms: 3 states: 3 discount: 0.6"}},
      {"signal_benchmark",
       {"family: INVENTORY products: 2 levels: 1 horizon: 4"}},
      {"linear_quadratic",
       {"projects: 3 horizon: 4 terminal_cost: [1, 2, 1.5] every_period { "
        "budget: 4 }"}},
      {"linear_quadratic_benchmark", {"projects: 4 budget: 3"}},
      {"network",
       {"capacities: [1, 2] itineraries { fare: 3 legs: 0 } itineraries { "
        "fare: 5 legs: [0, 1] } periods { probabilities: [0.6, 0.2] } periods "
        "{ probabilities: [0.3, 0.5] }"}},
      {"hub_and_spoke", {"spokes: 2 periods: 15"}},
      {"multiclass_queue",
       {"discount: 0.8 buffer: 3 classes { arrival_rate: 0.2 service_rate: 0.5 "
        "linear_cost: 1 } classes { arrival_rate: 0.25 service_rate: 0.4 "
        "quadratic_cost: 1 }"}},
      {"queue_benchmark", {"classes: 12 buffer: 3"}},
  };
  EXPECT_TRUE(examples.contains(kind)) << kind << " has no example";
  return examples.contains(kind) ? examples.at(kind)
                                 : std::vector<std::string>();
}

Plan PlanOf(const Experiment& experiment) {
  return Must(MakePlan("conformance", "conformance", experiment, {}, {}));
}

class Conformance : public testing::TestWithParam<int> {
 protected:
  // Under the family's defaults, on small samples.
  std::vector<Experiment> Experiments() const {
    std::vector<Experiment> experiments;
    for (const std::string& example : ExamplesOf(kind.name())) {
      Experiment& experiment = experiments.emplace_back(
          Parse<Experiment>("cases { name: 'only' stream: 'own' } model { " +
                            kind.name() + " { " + example + " } }"));
      Settings& settings = *experiment.mutable_settings();
      settings = kind.family->defaults;
      settings.set_scenarios(40);
      settings.set_policy_scenarios(200);
      settings.set_effort(0.06);
      // Without its misfit, Appendix C leaves nothing to chance.
      settings.set_keep_misfits(true);
    }
    return experiments;
  }

  const ModelKind& kind = ModelKinds()[GetParam()];
};

TEST_P(Conformance, PoliciesAndBoundsLieOnTheirSides) {
  for (const Experiment& experiment : Experiments()) {
    const Solution solution = Must(SolveTask(PlanOf(experiment), 0));
    EXPECT_TRUE(solution.gap.has_value());
    EXPECT_THAT(solution.warnings, testing::IsEmpty());
    for (const Finding& low : solution.Findings()) {
      for (const Finding& high : solution.Findings()) {
        if (low.role != Role::kBound && high.role != Role::kPolicy)
          ExpectAtMost(low.upward, high.upward);
      }
    }
  }
}

TEST_P(Conformance, TheSeedDecidesTheDigitsAndThreadsDoNot) {
  for (Experiment& experiment : Experiments()) {
    const auto run = [&](int threads) {
      std::string row;
      WithThreads(threads, [&] {
        row = ToTextFormat(Must(RunPlan(PlanOf(experiment))).rows(0));
      });
      return row;
    };
    const std::string first = run(1);
    EXPECT_EQ(run(2), first);
    experiment.mutable_settings()->set_exact_control(false);
    const std::string sampled = run(2);
    experiment.set_seed(2);
    // Two periods of a network leave so little to chance that its samples may
    // agree.
    if (kind.name() != "network") {
      EXPECT_NE(run(2), sampled);
    }
  }
}

bool HasPolicy(const FiniteSolution& solution) {
  return solution.AnyPolicy() != nullptr;
}
bool HasPolicy(const ControlSolution& solution) {
  return solution.policy != nullptr;
}
bool HasPolicy(const NetworkSolution& solution) {
  return solution.start_policy != nullptr || solution.pairs != nullptr;
}
bool HasPolicy(const QueueSolution& solution) {
  return solution.policy != nullptr;
}

TEST_P(Conformance, EachMethodKeepsToItsCriteriaAndLimitsOrSaysWhyNot) {
  for (const Experiment& example : Experiments()) {
    const Criterion criterion =
        std::visit([](const auto& model) { return model.criterion(); },
                   Must(kind.create(example.model(), RandomStream(1))));
    int ran = 0;
    for (const MethodInfo& method : kind.family->methods) {
      SCOPED_TRACE(method.name);
      Experiment experiment = example;
      experiment.add_methods()->set_name(method.name);
      experiment.mutable_settings()->set_max_scenarios(10);
      experiment.mutable_settings()->set_work_limit(1e9);
      const absl::StatusOr<Solution> solution =
          SolveTask(PlanOf(experiment), 0);
      if (!absl::c_linear_search(method.criteria, criterion)) {
        ExpectError(solution.status(), NameOf(criterion),
                    absl::StatusCode::kFailedPrecondition);
      } else if (!solution.ok()) {
        EXPECT_TRUE(absl::IsFailedPrecondition(solution.status()) ||
                    absl::IsResourceExhausted(solution.status()))
            << solution.status();
      } else {
        ++ran;
        const Line& line = solution->lines.at(0);
        EXPECT_LE(line.figure().samples, 10);
        EXPECT_EQ(std::visit([](const auto& found) { return HasPolicy(found); },
                             line.solution),
                  method.role == Role::kPolicy);
      }
    }
    EXPECT_GE(ran, 4);
  }
}

TEST_P(Conformance, AnInterruptLeavesWhatIsFinished) {
  for (const Experiment& experiment : Experiments()) {
    std::atomic<bool> stop = false;
    const Plan plan = PlanOf(experiment);
    WithThreads(1, [&] {
      const Solution solution = Must(SolveTask(
          plan, 0,
          {.finished = [&](const Line&) { stop = true; }, .interrupt = &stop}));
      EXPECT_EQ(solution.lines.size(), 1);
      // Those for average reward alone go unmentioned, as do those for a signal
      // where there is none.
      const auto* const finite =
          std::get_if<FiniteInstance>(solution.instance.get());
      const bool signal = finite != nullptr && finite->model().has_signal();
      EXPECT_EQ(solution.skipped.size() + 1,
                absl::c_count_if(
                    plan.cases[0].methods, [&](const MethodRequest& method) {
                      const Family& family = *kind.family;
                      const MethodInfo& info =
                          family.methods[Must(family.FindMethod(method.name))];
                      return info.criteria[0] != Criterion::kAverage &&
                             (signal || !info.needs_signal);
                    }));
    });
  }
}

// From nothing but the table. With `by_line`, each method is named, with the
// settings of its line.
Experiment Replay(const ResultTable& table, bool by_line) {
  const Row& row = table.rows(0);
  Experiment experiment;
  experiment.set_seed(table.seed());
  experiment.set_instances(row.instances());
  *experiment.mutable_model() = row.model();
  *experiment.mutable_settings() = row.settings();
  experiment.add_cases()->set_name(row.case_());
  experiment.mutable_cases(0)->set_stream(row.stream());
  for (const Estimate& line : row.estimates()) {
    if (!by_line) break;
    Experiment::Method& method = *experiment.add_methods();
    method.set_name(line.method());
    *method.mutable_settings() = line.settings();
  }
  return experiment;
}

TEST_P(Conformance, ATablesSettingsGiveItAgain) {
  for (Experiment& experiment : Experiments()) {
    const bool adapts = kind.family == &FamilyOf<Model>() ||
                        kind.family == &FamilyOf<ControlModel>();
    if (adapts) experiment.mutable_settings()->set_penalty(Settings::FITTED);
    for (const int instances : {1, 2}) {
      experiment.set_instances(instances);
      const ResultTable table = Must(RunPlan(PlanOf(experiment)));
      const Row& row = table.rows(0);
      const Estimate& bound = *FindNumber(row, "information_practical");
      if (adapts && bound.samples() > 0) {
        EXPECT_TRUE(bound.settings().has_strength() ||
                    bound.fitted_size() == instances);
      }
      EXPECT_EQ(
          ToTextFormat(Must(RunPlan(PlanOf(Replay(table, /*by_line=*/false))))),
          ToTextFormat(table));
      const Row again =
          Must(RunPlan(PlanOf(Replay(table, /*by_line=*/true)))).rows(0);
      for (const Estimate* number : NumbersOf(row)) {
        EXPECT_EQ(FindNumber(again, number->method())->value(), number->value())
            << number->method();
        EXPECT_EQ(FindNumber(again, number->method())->standard_error(),
                  number->standard_error());
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Models, Conformance,
                         testing::Range<int>(0, ModelKinds().size()),
                         [](const auto& info) {
                           return ModelKinds()[info.param].name();
                         });

}  // namespace

}  // namespace wcdp
