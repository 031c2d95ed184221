// The counters are the results; docs/performance.md explains them.

#include <string>

#include "benchmark/benchmark.h"
#include "models/linear_quadratic/benchmark_instances.h"
#include "solvers/common/parallel.h"
#include "solvers/linear_quadratic/control_instance.h"
#include "tests/support/call_method.h"
#include "tests/support/stopwatch.h"

namespace wcdp {
namespace {

// With a budget in proportion.
ControlInstance InstanceOfSize(int projects) {
  LinearQuadraticBenchmark definition;
  definition.set_projects(projects);
  definition.set_budget(projects / 4.0);
  const LinearQuadraticProblem problem =
      MakeLinearQuadraticBenchmark(definition, RandomStream(1)).value();
  return {ControlModel::Create(problem).value(), RandomStream(2)};
}

// Each ratio is of N projects to N / 10.
void TenTimesTheProjects(benchmark::State& state, const std::string& method) {
  Settings settings;
  settings.set_scenarios(20);
  settings.set_iterations(80);
  WithThreads(1, [&] {
    const auto run = [&](ControlInstance& instance) {
      benchmark::DoNotOptimize(RunMethod(instance, method, settings).value());
    };
    while (state.KeepRunning()) {
      for (const int projects : {1000, 10000}) {
        ControlInstance large = InstanceOfSize(projects);
        ControlInstance small = InstanceOfSize(projects / 10);
        state.counters["time_" + std::to_string(projects)] = TimeRatio(
            [&] { state.counters["seconds"] = Seconds([&] { run(large); }); },
            [&] { run(small); }, 15);
      }
    }
  });
}
BENCHMARK_CAPTURE(TenTimesTheProjects, lagrangian, "lagrangian")->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, practical, "information_practical")
    ->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, projection, "projection_policy")
    ->Iterations(1);
BENCHMARK_CAPTURE(TenTimesTheProjects, lookahead, "lookahead_policy")
    ->Iterations(1);

}  // namespace
}  // namespace wcdp

BENCHMARK_MAIN();
