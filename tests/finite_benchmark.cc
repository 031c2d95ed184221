// The counters are the results; docs/performance.md explains them.

#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "benchmark/benchmark.h"
#include "experiments/ye_zhu_zhou/preset.h"
#include "google/protobuf/util/json_util.h"
#include "models/common/message_file.h"
#include "models/common/text_file.h"
#include "models/common/vector_targets.h"
#include "models/finite/resource_allocation.h"
#include "models/finite/restless_bandit.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/methods/finite_instance.h"
#include "solvers/finite/methods/finite_methods.h"
#include "solvers/finite/policies/indices/whittle.h"
#include "solvers/solve.h"
#include "tests/support/call_method.h"
#include "tests/support/peak_memory.h"
#include "tests/support/plain_relaxation.h"
#include "tests/support/small_problems.h"
#include "tests/support/stopwatch.h"

namespace wcdp {
namespace {

Problem Bandits() { return SmallBandit(1, 50, 10, 0.98); }

Problem ThreeActions() {
  ResourceAllocation allocation;
  allocation.set_projects(50);
  allocation.set_budget(10);
  allocation.set_discount(0.95);
  return MakeResourceAllocation(allocation, RandomStream(1)).value();
}

FiniteInstance InstanceOf(const Problem& problem) {
  return {Model::Create(problem).value(), RandomStream(1)};
}

// From the message on, with nothing cached.
double ValueOf(const Problem& problem, const Settings& settings,
               const std::string& method) {
  FiniteInstance instance = InstanceOf(problem);
  return RunMethod(instance, method, settings).value().estimate.value();
}

// What `solve --preset=paper` runs when no method is named. Returns the values.
std::vector<double> SolveAllThatFit(const Problem& problem,
                                    const Settings& settings, int threads) {
  const Solution solution =
      Solve(Model::Create(problem).value(),
            {.methods = RequestMethods(FamilyOf<Model>(), {}, settings),
             .scenarios = RandomStream(1),
             .threads = threads})
          .value();
  std::vector<double> values;
  values.reserve(solution.lines.size());
  for (const Line& line : solution.lines)
    values.push_back(line.outcome.estimate.value());
  return values;
}

double PlainBound(const Problem& problem, const Settings& settings) {
  FiniteInstance instance = InstanceOf(problem);
  const FiniteOptions options = FiniteOptions::From(settings);
  const GuidedSimulation simulation = instance.Simulator(options).value();
  const HorizonRule rule =
      HorizonRule::ForBound(instance.model(), options.evaluation().horizon);
  double sum = 0;
  for (int i = 0; i < settings.scenarios(); ++i) {
    sum += PlainInnerValue(instance.model(), simulation.control,
                           simulation.Draw(rule, i), settings.iterations());
  }
  return simulation.control.start_value + sum / settings.scenarios();
}

// The tuned side computes the bound alone, or all of `solve`.
void AgainstPlain(benchmark::State& state, Problem (*make)()) {
  const Problem problem = make();
  const Settings settings = PaperSettings(problem, Settings::LAGRANGIAN);
  WithThreads(1, [&] {
    while (state.KeepRunning()) {
      double plain_bound = 0;
      double tuned_bound = 0;
      const auto plain = [&] {
        state.counters["plain_seconds"] =
            Seconds([&] { plain_bound = PlainBound(problem, settings); });
      };
      state.counters["bound_speedup"] = TimeRatio(
          plain,
          [&] {
            tuned_bound = ValueOf(problem, settings, "information_practical");
          },
          3);
      state.counters["solve_speedup"] = TimeRatio(
          plain, [&] { SolveAllThatFit(problem, settings, 1); }, 3);
      state.counters["tighter_by"] = plain_bound - tuned_bound;
    }
  });
}
BENCHMARK_CAPTURE(AgainstPlain, bandits, Bandits)->Iterations(1);
BENCHMARK_CAPTURE(AgainstPlain, three_actions, ThreeActions)->Iterations(1);

void AgainstClp(benchmark::State& state) {
  const Problem problem = Bandits();
  Settings settings = PaperSettings(problem, Settings::LAGRANGIAN);
  // Uncut, CLP takes minutes on a long scenario.
  settings.set_truncation(20);
  settings.set_scenarios(4);
  WithThreads(1, [&] {
    while (state.KeepRunning()) {
      double tuned_bound = 0;
      double lp_bound = 0;
      const double tuned = Seconds(
          [&] {
            tuned_bound = ValueOf(problem, settings, "information_practical");
          },
          3);
      settings.set_inner_solver(Settings::INNER_LP);
      state.counters["speedup"] =
          Seconds([&] {
            lp_bound = ValueOf(problem, settings, "information_practical");
          }) /
          tuned;
      state.counters["looser_by"] = tuned_bound - lp_bound;
    }
  });
}
BENCHMARK(AgainstClp)->Iterations(1);

// A shared machine may not give two whole cores. Its limit is the speed of two
// solves side by side, which share nothing.
void TwoThreads(benchmark::State& state) {
  constexpr int kRounds = 61;
  const Problem problem = Bandits();
  const Settings settings = PaperSettings(problem, Settings::LAGRANGIAN);
  const auto solve = [&](int threads) {
    return SolveAllThatFit(problem, settings, threads);
  };
  const auto alone = [&] { solve(1); };
  while (state.KeepRunning()) {
    std::vector<double> on_one, on_two, speedups, limits;
    bool identical = true;
    for (int round = 0; round < kRounds; ++round) {
      const double two = Seconds([&] { on_two = solve(2); });
      const double one = Seconds([&] { on_one = solve(1); });
      double other = 0;
      std::thread beside([&] { other = Seconds(alone); });
      const double own = Seconds(alone);
      beside.join();
      speedups.push_back(one / two);
      limits.push_back(one / own + one / other);
      identical = identical && on_one == on_two;
    }
    state.counters["speedup"] = Median(speedups);
    state.counters["machine_limit"] = Median(limits);
    state.counters["identical"] = identical;
  }
}
BENCHMARK(TwoThreads)->Iterations(1);

Problem TenthActive(int projects) {
  return SmallBandit(1, projects, 10, 0.9, projects / 10);
}

Settings ScalingSettings() {
  Settings settings;
  settings.set_scenarios(20);
  settings.set_inner_horizon(Settings::DISCOUNTED);
  settings.set_coupling(Settings::SORTED);
  return settings;
}

// Each ratio is of N projects to N / 10.
void TenTimesTheProjects(benchmark::State& state, const std::string& method) {
  const Settings settings = ScalingSettings();
  WithThreads(1, [&] {
    while (state.KeepRunning()) {
      // With the problem itself.
      const auto memory = [&](int projects) {
        return MeasureMemory(
            [&] { ValueOf(TenthActive(projects), settings, method); });
      };
      PeakMegabytes peak = memory(100);
      for (const int projects : {1000, 10000}) {
        const PeakMegabytes smaller = std::exchange(peak, memory(projects));
        state.counters[absl::StrCat("memory_", projects)] =
            peak.allocated / smaller.allocated;
        const Problem large = TenthActive(projects);
        const Problem small = TenthActive(projects / 10);
        state.counters[absl::StrCat("time_", projects)] = TimeRatio(
            [&] {
              state.counters["seconds"] =
                  Seconds([&] { ValueOf(large, settings, method); });
            },
            [&] { ValueOf(small, settings, method); },
            projects < 10000 ? 15 : 5);
      }
      state.counters["megabytes"] = peak.resident;
    }
  });
}
BENCHMARK_CAPTURE(TenTimesTheProjects, lagrangian, "lagrangian")->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, practical, "information_practical")
    ->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, greedy, "greedy_policy")->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, primal_dual, "primal_dual_policy")
    ->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, whittle, "whittle_policy")
    ->Iterations(1);

// As wcdp/scaling has it, from drawing the model on.
void AMillionProjects(benchmark::State& state) {
  const auto solve = [](int projects) {
    RestlessBandit bandit;
    bandit.set_projects(projects);
    bandit.set_active(projects / 10);
    Solve(MakeRestlessBanditModel(bandit, RandomStream(1)).value(),
          {.methods = RequestMethods(
               FamilyOf<Model>(),
               {"greedy_policy", "lagrangian", "information_practical"},
               ScalingSettings()),
           .scenarios = RandomStream(1)})
        .value();
  };
  while (state.KeepRunning()) {
    const double tenth = Seconds([&] { solve(100'000); });
    state.counters["megabytes"] =
        MeasureMemory([&] {
          state.counters["time_ratio"] =
              Seconds([&] { solve(1'000'000); }) / tenth;
        }).resident;
  }
}
BENCHMARK(AMillionProjects)->Iterations(1)->Unit(benchmark::kSecond);

// Nanoseconds for one project and period, backward and forward, on each target.
void Kernel(benchmark::State& state) {
  FiniteInstance instance = InstanceOf(Bandits());
  const GuidedSimulation simulation =
      instance.Simulator(FiniteOptions::From({})).value();
  const HorizonRule rule{.discounted = 100, .truncation = 99};
  const Decomposition parts =
      Decomposition::Create(instance.model(), simulation.control, {}, rule,
                            true)
          .value();
  const Scenario scenario = simulation.Draw(rule, 0);
  // At prices that never move, no project is skipped.
  InnerProblem inner(parts, scenario);
  std::vector<double> direction(inner.size());
  while (state.KeepRunning()) {
    ForEachVectorTarget([&](const char* target) {
      state.counters[target] =
          Seconds([&] { inner.Probe(inner.start(), &direction); }, 2000) * 1e9 /
          (50 * 100);
    });
  }
}
BENCHMARK(Kernel)->Iterations(1);

// The relaxation's time for each action of each state, as a multiple of that at
// ten states. Its Lagrangian bound is not timed.
void MoreStates(benchmark::State& state, Settings::Coupling coupling) {
  Settings settings = ScalingSettings();
  settings.set_coupling(coupling);
  const auto relax = [&](FiniteInstance& instance) {
    return
        [&] { RunMethod(instance, "information_practical", settings).value(); };
  };
  WithThreads(1, [&] {
    while (state.KeepRunning()) {
      FiniteInstance ten = InstanceOf(SparseBandit(1, 50, 10, 0.95, 5));
      for (const int states : {24, 64, 256}) {
        FiniteInstance more = InstanceOf(SparseBandit(1, 50, states, 0.95, 5));
        state.counters[absl::StrCat("states_", states)] =
            TimeRatio(relax(more), relax(ten), 5) * 10 / states;
      }
    }
  });
}
BENCHMARK_CAPTURE(MoreStates, independent, Settings::INDEPENDENT)
    ->Iterations(1);
BENCHMARK_CAPTURE(MoreStates, sorted, Settings::SORTED)->Iterations(1);

void WhittleOfAThousandSparseStates(benchmark::State& state) {
  const Model model = Model::Create(SparseBandit(1, 1, 1000, 0.95)).value();
  while (state.KeepRunning())
    state.counters["indexable"] =
        ComputeWhittleIndices(model, 0).value().indexable;
}
BENCHMARK(WhittleOfAThousandSparseStates)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

// From the bytes of JSON to a message, against protobuf's parser.
void Reading(benchmark::State& state) {
  const std::string json = ToJson(SmallBandit(1, 1500, 10, 0.9));
  state.counters["megabytes"] = json.size() / 1e6;
  const auto theirs = [&] {
    Problem problem;
    return google::protobuf::util::JsonStringToMessage(json, &problem).ok();
  };
  const auto ours = [&] {
    Problem problem;
    return ParseMessage(DecodeText(json).value(), &problem).ok();
  };
  while (state.KeepRunning())
    state.counters["speedup"] = TimeRatio(theirs, ours, 7);
}
BENCHMARK(Reading)->Iterations(1);

void ExactOfAMillionStates(benchmark::State& state) {
  WithThreads(2, [&] {
    while (state.KeepRunning())
      ValueOf(SmallBandit(1, 6, 10, 0.98), {}, "exact");
  });
}
BENCHMARK(ExactOfAMillionStates)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace wcdp

BENCHMARK_MAIN();
