// The counters are the results; docs/performance.md explains them.

#include <malloc.h>

#include <fstream>
#include <string>
#include <vector>

#include "benchmark/benchmark.h"
#include "hwy/targets.h"
#include "models/finite/resource_allocation.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/finite_instance.h"
#include "solvers/finite/information/plain_relaxation.h"
#include "solvers/finite/policies/whittle.h"
#include "solvers/finite/presets.h"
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

// From the message on, with nothing cached. Returns the last method's value.
double Solve(const Problem& problem, const Settings& settings,
             const std::vector<std::string>& methods) {
  FiniteInstance instance = InstanceOf(problem);
  double value = 0;
  for (const std::string& method : methods)
    value = RunMethod(instance, method, settings).value().estimate.value();
  return value;
}

// What `solve --preset=paper` runs when no method is named.
void SolveAllThatFit(const Problem& problem, Settings settings) {
  FiniteInstance instance = InstanceOf(problem);
  for (const auto& method : FiniteInstance::Methods()) {
    settings.set_work_limit(method.info.automatic_work);
    if (method.info.automatic_work > 0)
      method.run(instance, settings).IgnoreError();
  }
}

void AgainstPlain(benchmark::State& state, Problem (*make)()) {
  const Problem problem = make();
  const Settings settings = PaperSettings(problem, Settings::LAGRANGIAN);
  LimitThreads(1);
  while (state.KeepRunning()) {
    double plain_bound = 0;
    double tuned_bound = 0;
    const double plain = Seconds([&] {
      FiniteInstance instance = InstanceOf(problem);
      const Simulation simulation = instance.Simulator(settings).value();
      plain_bound = simulation.lagrangian.start_value;
      for (int i = 0; i < settings.scenarios(); ++i) {
        const Scenario scenario = simulation.Draw(
            HorizonRule::ForBound(instance.model(), settings), i);
        plain_bound += PlainInnerValue(instance.model(), simulation.lagrangian,
                                       scenario, settings.iterations()) /
                       settings.scenarios();
      }
    });
    state.counters["plain_seconds"] = plain;
    state.counters["bound_speedup"] =
        plain / Seconds(
                    [&] {
                      tuned_bound =
                          Solve(problem, settings, {"information_practical"});
                    },
                    3);
    state.counters["solve_speedup"] =
        plain / Seconds([&] { SolveAllThatFit(problem, settings); }, 2);
    state.counters["tighter_by"] = plain_bound - tuned_bound;
  }
}
BENCHMARK_CAPTURE(AgainstPlain, bandits, Bandits)->Iterations(1);
BENCHMARK_CAPTURE(AgainstPlain, three_actions, ThreeActions)->Iterations(1);

void AgainstClp(benchmark::State& state) {
  const Problem problem = Bandits();
  Settings settings = PaperSettings(problem, Settings::LAGRANGIAN);
  // Uncut, CLP takes minutes on a long scenario.
  settings.set_truncation(20);
  settings.set_scenarios(4);
  LimitThreads(1);
  while (state.KeepRunning()) {
    double tuned_bound = 0;
    double lp_bound = 0;
    const double tuned = Seconds(
        [&] {
          tuned_bound = Solve(problem, settings, {"information_practical"});
        },
        3);
    settings.set_inner_solver(Settings::INNER_LP);
    state.counters["speedup"] =
        Seconds([&] {
          lp_bound = Solve(problem, settings, {"information_practical"});
        }) /
        tuned;
    state.counters["looser_by"] = tuned_bound - lp_bound;
  }
}
BENCHMARK(AgainstClp)->Iterations(1);

void TwoThreads(benchmark::State& state) {
  const Problem problem = Bandits();
  Settings settings = PaperSettings(problem, Settings::LAGRANGIAN);
  settings.set_scenarios(400);
  while (state.KeepRunning()) {
    std::vector<double> seconds, bounds(2);
    for (const int threads : {1, 2}) {
      LimitThreads(threads);
      seconds.push_back(Seconds(
          [&] {
            bounds[threads - 1] = Solve(
                problem, settings, {"greedy_policy", "information_practical"});
          },
          3));
    }
    state.counters["speedup"] = seconds[0] / seconds[1];
    state.counters["identical"] = bounds[0] == bounds[1];
  }
}
BENCHMARK(TwoThreads)->Iterations(1);

double Megabytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != field) {
  }
  double kilobytes = 0;
  status >> kilobytes;
  return kilobytes / 1024;
}

// Each ratio is of N projects to N / 10, with a tenth active.
void TenTimesTheProjects(benchmark::State& state, const std::string& method) {
  Settings settings;
  settings.set_scenarios(20);
  settings.set_inner_horizon(Settings::DISCOUNTED);
  settings.set_coupling(Settings::SORTED);
  LimitThreads(1);
  while (state.KeepRunning()) {
    std::vector<double> seconds, memory;
    for (const int projects : {100, 1000, 10000}) {
      malloc_trim(0);
      std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
      const double before = Megabytes("VmRSS:");
      const Problem problem = SmallBandit(1, projects, 10, 0.9, projects / 10);
      seconds.push_back(Seconds([&] { Solve(problem, settings, {method}); },
                                projects < 10000 ? 3 : 2));
      memory.push_back(Megabytes("VmHWM:") - before);
    }
    state.counters["time_1000"] = seconds[1] / seconds[0];
    state.counters["time_10000"] = seconds[2] / seconds[1];
    state.counters["memory_1000"] = memory[1] / memory[0];
    state.counters["memory_10000"] = memory[2] / memory[1];
    state.counters["seconds"] = seconds[2];
    state.counters["megabytes"] = memory[2];
  }
}
BENCHMARK_CAPTURE(TenTimesTheProjects, lagrangian, "lagrangian")->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, practical, "information_practical")
    ->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, greedy, "greedy_policy")->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, primal_dual, "primal_dual_policy")
    ->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, whittle, "whittle_policy")
    ->Iterations(1);

// Nanoseconds for one project and period, backward and forward, on each target.
void Kernel(benchmark::State& state) {
  FiniteInstance instance = InstanceOf(Bandits());
  const Simulation simulation = instance.Simulator({}).value();
  const HorizonRule rule{.discounted = 100, .truncation = 99};
  const Decomposition parts =
      Decomposition::Create(instance.model(), simulation.lagrangian, {}, rule,
                            true)
          .value();
  const Scenario scenario = simulation.Draw(rule, 0);
  InnerProblem inner(parts, scenario);
  std::vector<double> direction(inner.size());
  while (state.KeepRunning()) {
    for (int64_t left = hwy::SupportedTargets() & HWY_TARGETS; left != 0;
         left &= left - 1) {
      hwy::SetSupportedTargetsForTest(left & -left);
      state.counters[hwy::TargetName(left & -left)] =
          Seconds([&] { inner.Probe(inner.start(), &direction); }, 2000) * 1e9 /
          (50 * 100);
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}
BENCHMARK(Kernel)->Iterations(1);

void WhittleOfAThousandSparseStates(benchmark::State& state) {
  Problem problem = SmallBandit(1, 1, 1000, 0.95);
  for (int x = 0; x < 1000; ++x) {
    for (int a = 0; a < 2; ++a) {
      Problem::Action& action =
          *problem.mutable_projects(0)->mutable_states(x)->mutable_actions(a);
      action.clear_next();
      for (int k = 0; k < 4; ++k) {
        action.add_next_states(
            250 * k + static_cast<int>(250 * RandomStream(1).Uniform(x, a, k)));
        action.add_next(0.25);
      }
    }
  }
  const Model model = Model::Create(problem).value();
  while (state.KeepRunning())
    state.counters["indexable"] =
        ComputeWhittleIndices(model, 0).value().indexable;
}
BENCHMARK(WhittleOfAThousandSparseStates)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

void ExactOfAMillionStates(benchmark::State& state) {
  LimitThreads(2);
  while (state.KeepRunning()) Solve(SmallBandit(1, 6, 10, 0.98), {}, {"exact"});
}
BENCHMARK(ExactOfAMillionStates)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace wcdp

BENCHMARK_MAIN();
