// The counters are the results; docs/performance.md explains them.

#include <string>
#include <vector>

#include "benchmark/benchmark.h"
#include "models/linear_quadratic/benchmark_instances.h"
#include "solvers/common/parallel.h"
#include "solvers/linear_quadratic/control_instance.h"
#include "tests/support/stopwatch.h"

namespace wcdp {
namespace {

// Each ratio is of N projects to N / 10, with a budget in proportion.
void TenTimesTheProjects(benchmark::State& state, const std::string& method) {
  Settings settings;
  settings.set_scenarios(20);
  settings.set_iterations(80);
  LimitThreads(1);
  while (state.KeepRunning()) {
    std::vector<double> seconds;
    for (const int projects : {100, 1000, 10000}) {
      LinearQuadraticBenchmark definition;
      definition.set_projects(projects);
      definition.set_budget(projects / 4.0);
      const LinearQuadraticProblem problem =
          MakeLinearQuadraticBenchmark(definition, RandomStream(1)).value();
      ControlInstance instance{ControlModel::Create(problem).value(),
                               RandomStream(2)};
      seconds.push_back(Seconds(
          [&] {
            benchmark::DoNotOptimize(
                RunMethod(instance, method, settings).value());
          },
          3));
    }
    state.counters["time_1000"] = seconds[1] / seconds[0];
    state.counters["time_10000"] = seconds[2] / seconds[1];
    state.counters["seconds"] = seconds[2];
  }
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
