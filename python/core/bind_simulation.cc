#include "python/core/bind_simulation.h"

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "python/core/episodes.h"
#include "python/core/python_entrant.h"
#include "python/core/questions.h"
#include "python/core/random_agents.h"
#include "solvers/finite/core/batch_policy.h"
#include "solvers/finite/simulation/path_walker.h"
#include "solvers/finite/simulation/scenario.h"
#include "solvers/solver_options.h"

namespace wcdp {
namespace {

py::tuple SimulateFromPython(const Transitions& transitions,
                             const py::function& make, int period,
                             std::optional<int> signal,
                             const std::vector<double>& balances,
                             const std::optional<std::vector<int>>& start,
                             int periods, uint64_t seed, int path) {
  const Model& model = transitions.model();
  PythonEntrant policy(make);
  const auto rows = policy.Make("");
  policy.RaiseIfItDid();
  RaiseIfError(rows.status());
  const RandomStream stream = Streams(seed, "simulate").scenarios.Child(path);
  if (!signal && period == 0) signal = DrawFirstNode(model, stream).signal();
  const Context context{period, signal, balances};
  const Node first = RaiseIfError(NodeOf(model, context));
  const auto steps = SimulatePath(
      transitions, BatchPolicy(model, **rows), first,
      start ? *start : DrawInitialStates(model, stream), periods, stream);
  policy.RaiseIfItDid();
  RaiseIfError(steps.status());
  Tensor<int> states{{std::ssize(*steps), model.num_copies()}};
  Tensor<int> actions = states;
  std::vector<double> rewards;
  std::vector<int> signals;
  Tensor<double> left{{std::ssize(*steps), std::ssize(model.carried())}};
  for (const PathStep& step : *steps) {
    for (int c = 0; c < model.num_copies(); ++c) {
      states.cells.push_back(step.states[c]);
      actions.cells.push_back(model.copy(c)
                                  .stage(model.signal().At(period, step.signal))
                                  .listed[step.actions[c]]);
    }
    rewards.push_back(step.reward);
    signals.push_back(step.signal);
    left.cells.insert(left.cells.end(), step.balances.begin(),
                      step.balances.end());
    ++period;
  }
  return py::make_tuple(ToNumpy(states), ToNumpy(actions), ToNumpy(rewards),
                        ToNumpy(signals), ToNumpy(left));
}

// A Moment, as Python holds it.
using MomentTuple =
    std::tuple<std::vector<int>, int, std::optional<int>, std::vector<double>>;

MomentTuple AsTuple(const Episodes::Moment& moment) {
  return {moment.states, moment.context.period, moment.context.signal,
          moment.context.balances};
}

void BindEpisodes(py::module_& module) {
  py::class_<Episodes>(module, "Episodes")
      .def(py::init([](const ReadyModel& ready) {
             return std::make_unique<Episodes>(FiniteModelOf(ready));
           }),
           py::keep_alive<1, 2>())
      .def("start", [](const Episodes& episodes,
                       uint64_t seed) { return AsTuple(episodes.Start(seed)); })
      .def("move",
           [](const Episodes& episodes, uint64_t seed, const MomentTuple& now,
              const NumpyArray<int>& wished, int periods_left) {
             const auto& [states, period, signal, balances] = now;
             const Episodes::Step step = RaiseIfError(
                 episodes.Move(seed, {{period, signal, balances}, states},
                               View(wished), periods_left));
             return py::make_tuple(AsTuple(step.next), ToNumpy(step.actions),
                                   step.reward, step.dead_end);
           })
      .def("nearest_feasible", [](const Episodes& episodes,
                                  const NumpyArray<int>& wished,
                                  const NumpyArray<int>& states, int period,
                                  const NumpyArray<int>& signals,
                                  const NumpyArray<double>& balances) {
        size_t done = 0;
        return ActOnEach({states, period, signals, balances},
                         [&, all = View(wished)](const Context& context,
                                                 absl::Span<const int> row) {
                           const size_t first = std::min(done, all.size());
                           done += row.size();
                           return episodes.NearestFeasible(
                               context, row, all.subspan(first, row.size()));
                         });
      });
}

void BindRandomAgents(py::module_& module) {
  module.def("is_random",
             [](const SolvedModel& solved, const std::string& label) {
               return RandomAgents::PolicyOf(solved.solution, label) != nullptr;
             });
  py::class_<RandomAgents>(module, "RandomAgents")
      .def(py::init([](const SolvedModel& solved, const std::string& label,
                       int paths, uint64_t seed) {
             if (RandomAgents::PolicyOf(solved.solution, label) == nullptr)
               throw py::value_error(label + " is no random policy");
             return std::make_unique<RandomAgents>(solved.solution, label,
                                                   paths, seed);
           }),
           py::keep_alive<1, 2>())
      .def("act", [](RandomAgents& agents, const NumpyArray<int>& states,
                     int period, const NumpyArray<int>& signals,
                     const NumpyArray<double>& balances) {
        if (states.ndim() != 2 || states.shape(0) != agents.paths())
          throw py::value_error(
              absl::StrCat("states must have a row for each of the ",
                           agents.paths(), " paths that were started"));
        int path = 0;
        return ActOnEach(
            {states, period, signals, balances},
            [&](const Context& context, absl::Span<const int> row) {
              return agents.Act(path++, context, row);
            });
      });
}

}  // namespace

void BindSimulation(py::module_& module) {
  py::class_<Transitions>(module, "Simulator")
      .def(py::init([](const ReadyModel& ready) {
             return Transitions(FiniteModelOf(ready),
                                Transitions::Draws::kShared);
           }),
           py::keep_alive<1, 2>())
      .def("path", &SimulateFromPython);
  BindEpisodes(module);
  BindRandomAgents(module);
}

}  // namespace wcdp
