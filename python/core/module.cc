// The module wcdp._core. python/wcdp/_core.pyi says what each name is for.

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "experiments/ranking/ranking_tables.h"
#include "experiments/run/catalog.h"
#include "experiments/run/model_loader.h"
#include "experiments/run/policy_file.h"
#include "models/common/message_file.h"
#include "models/finite/context.h"
#include "models/finite/project_arrays.h"
#include "python/core/bind_simulation.h"
#include "python/core/bind_tables.h"
#include "python/core/conversions.h"
#include "python/core/jobs.h"
#include "python/core/python_entrant.h"
#include "python/core/questions.h"
#include "solvers/common/limits.h"
#include "solvers/common/statistics.h"
#include "solvers/finite/core/listed_actions.h"
#include "solvers/saved/loaded_policy.h"
#include "solvers/saved/save_policy.h"
#include "solvers/solver_options.h"

namespace wcdp {
namespace {

// Views of Python's stacks, whose arrays it keeps alive.
class StackViews {
 public:
  StackViews(const py::list& stacks, const std::vector<int>& copies) {
    for (const py::handle stack : stacks) Add(stack);
    if (copies.size() != projects_.size())
      throw py::value_error("copies needs one number for each project");
    for (int n = 0; n < copies.size(); ++n) projects_[n].copies = copies[n];
  }

  absl::Span<const ProjectArrays> projects() const { return projects_; }

 private:
  template <typename T>
  absl::Span<const T> Keep(py::handle stack, const char* field) {
    const auto array = stack.attr(field).cast<NumpyArray<T>>();
    kept_.push_back(array);
    return View(array);
  }

  absl::Span<const std::string> KeepNames(py::handle stack, const char* field) {
    return names_.emplace_back(
        stack.attr(field).cast<std::vector<std::string>>());
  }

  void Add(py::handle stack) {
    const auto initial_states = Keep<int>(stack, "initial_state");
    const ProjectArrays whole{
        .name = stack.attr("name").cast<std::string>(),
        .initial_distribution = Keep<double>(stack, "initial_distribution"),
        .first_pair = Keep<int>(stack, "first_pair"),
        .action = Keep<int>(stack, "action"),
        .reward = Keep<double>(stack, "reward"),
        .usage = Keep<double>(stack, "usage"),
        .first_next = Keep<int64_t>(stack, "first_next"),
        .next_state = Keep<int>(stack, "next_state"),
        .probability = Keep<double>(stack, "probability"),
        // That of the array which was kept last.
        .copied_rows = CopiedRowsOf(kept_.back()),
        .by_signal = stack.attr("signals").cast<int>() > 0,
        .terminal_reward = Keep<double>(stack, "terminal"),
        .in_costs = stack.attr("in_costs").cast<bool>(),
        .state_names = KeepNames(stack, "state_names"),
        .action_names = KeepNames(stack, "action_names")};
    for (size_t n = 0; n < initial_states.size(); ++n) {
      ProjectArrays& project = projects_.emplace_back(whole);
      project.initial_state = initial_states[n];
      for (absl::Span<const double>* array :
           {&project.initial_distribution, &project.reward, &project.usage,
            &project.probability, &project.terminal_reward}) {
        const size_t size = array->size() / initial_states.size();
        *array = array->subspan(n * size, size);
      }
    }
  }

  std::vector<py::object> kept_;
  std::deque<std::vector<std::string>> names_;
  std::vector<ProjectArrays> projects_;
};

Problem ParseFrame(const std::string& text) {
  Problem frame;
  RaiseIfError(ParseMessage(text, &frame));
  return frame;
}

// Does the work without the GIL. Each of `policies` is a name, and with it the
// function that makes a player, a binary saved policy, or what FindEntrant
// takes, in a tuple.
template <typename Work>
auto WithEntrants(const py::list& policies, Work work) {
  std::deque<PythonEntrant> in_python;
  std::vector<Entrant> entrants;
  for (const py::handle entry : policies) {
    const auto [name, source] =
        entry.cast<std::pair<std::string, py::object>>();
    if (py::isinstance<py::bytes>(source)) {
      entrants.push_back(RaiseIfError(SavedEntrant(
          name,
          RaiseIfError(FromBytes<SavedPolicy>(source.cast<std::string>())))));
    } else if (py::isinstance<py::tuple>(source)) {
      entrants.push_back(RaiseIfError(
          FindEntrant(name, source.cast<py::tuple>()[0].cast<std::string>())));
    } else {
      PythonEntrant* const entrant = &in_python.emplace_back(source);
      entrants.push_back({name, [entrant](const ModelDefinition& problem) {
                            return entrant->Make(problem.SerializeAsString());
                          }});
    }
  }
  using Result = decltype(work(entrants));
  Result result = Released(
      [&] { return absl::StatusOr<Result>(absl::in_place, work(entrants)); });
  for (const PythonEntrant& entrant : in_python) entrant.RaiseIfItDid();
  return RaiseIfError(std::move(result));
}

void BindJobs(py::module_& module) {
  py::class_<Watch>(module, "Watch")
      .def(py::init())
      .def("interrupt", &Watch::Interrupt)
      .def("progress", [](const Watch& watch) {
        const auto [done, total, activity] = watch.progress();
        return std::tuple(done, total, EscapeInvalidUtf8(activity));
      });
  py::class_<JobOptions>(module, "Options")
      .def(py::init<std::optional<uint64_t>, int,
                    std::map<std::string, std::string>>());
  py::class_<ExperimentJob>(module, "Experiment")
      .def(py::init<std::string, std::string, std::string,
                    std::vector<std::string>, std::optional<int>>());
  module.def("list_experiments", [](const std::string& root) {
    return ListNames(root + "/experiments");
  });
  module.def("run", [](const ExperimentJob& job, const py::list& policies,
                       const JobOptions& options, Watch& watch) {
    return ToJson(WithEntrants(policies, [&](std::vector<Entrant> entrants) {
      return RunExperiment(job, std::move(entrants), options, &watch);
    }));
  });
  module.def("benchmark", [](const ExperimentJob& job, const std::string& set,
                             const py::list& policies, Watch& watch) {
    return ToJson(
        WithEntrants(policies, [&](const std::vector<Entrant>& entrants) {
          return RunSuite(job, set, entrants, &watch);
        }));
  });
  module.def("render_ranking", [](const std::string& json,
                                  const std::string& format, bool by_instance) {
    Ranking ranking;
    RaiseIfError(ParseMessage(json, &ranking));
    return RaiseIfError(RenderRanking(ranking, format, by_instance));
  });
  module.def("critical_value",
             [](int samples) { return CriticalValue(0.95, samples); });
  module.def("load_case", [](const ExperimentJob& job, int instance,
                             std::optional<uint64_t> seed) {
    return ReleasedBytes([&] {
      return LoadInstance(
          job.root, job.name_or_path, job.data_folder,
          {.seed = seed, .instances = job.instances, .cases = job.cases},
          instance);
    });
  });
  module.def(
      "certify",
      [](const std::string& path, const std::string& bytes,
         const std::string& row_json, const std::vector<std::string>& methods,
         bool paper_preset, const JobOptions& options, const Watch& watch) {
        return Released([&]() -> absl::StatusOr<std::vector<std::string>> {
          const Limits limits(HUGE_VAL, watch.interrupt());
          WCDP_ASSIGN_OR_RETURN(const auto definition,
                                FromBytes<ModelDefinition>(bytes));
          Row row;
          WCDP_RETURN_IF_ERROR(ParseMessage(row_json, &row));
          WCDP_ASSIGN_OR_RETURN(
              const Certified certified,
              CertifySolve(definition, {methods, paper_preset}, options, row));
          WCDP_ASSIGN_OR_RETURN(const std::string json,
                                CertificateText(certified.certificate));
          WCDP_RETURN_IF_ERROR(WriteFileAtomically(path, json));
          return certified.summary;
        });
      });
  module.def("render", [](const std::string& json, const std::string& format,
                          bool one_solve, bool verbose) {
    ResultTable table;
    RaiseIfError(ParseMessage(json, &table));
    return RaiseIfError(RenderTable(table, format, one_solve, verbose));
  });
  module.def("write_file",
             [](const std::string& path, const std::string& text) {
               Released([&] { return WriteFileAtomically(path, text); });
             });
}

void BindDefinitions(py::module_& module) {
  module.def("read_definition", [](const std::string& path,
                                   std::optional<double> row_tolerance) {
    ModelDefinition file;
    file.set_file(path);
    return ReleasedBytes([&] { return LoadModel(file, {}, row_tolerance); });
  });
  module.def("generate", [](const std::string& generator,
                            const std::string& parameters, uint64_t seed,
                            const std::string& stream, int instance) {
    return ReleasedBytes([&] {
      return GenerateModel(generator, parameters, seed, stream, instance);
    });
  });
  module.def("define", [](const std::string& frame_text, const py::list& stacks,
                          const std::vector<int>& copies) {
    const Problem frame = ParseFrame(frame_text);
    const StackViews views(stacks, copies);
    return ReleasedBytes([&]() -> absl::StatusOr<ModelDefinition> {
      WCDP_RETURN_IF_ERROR(ModelFromArrays(frame, views.projects()).status());
      ModelDefinition definition;
      WCDP_ASSIGN_OR_RETURN(*definition.mutable_problem(),
                            ProblemFromArrays(frame, views.projects()));
      return definition;
    });
  });
  module.def("problem_text", [](const std::string& bytes, bool json) {
    return Released([&]() -> absl::StatusOr<std::string> {
      WCDP_ASSIGN_OR_RETURN(const auto definition,
                            FromBytes<ModelDefinition>(bytes));
      std::string text = json ? ToJson(definition.problem())
                              : ToTextFormat(definition.problem());
      if (text.empty() || text.size() > kLargestFileBytes)
        return BadInput("too large to be read again; pickle it instead");
      return text;
    });
  });
}

SolvedModel SolveFromPython(const ReadyModel& model, SolveJob job,
                            const JobOptions& options, Watch& watch,
                            const std::optional<py::function>& function) {
  std::optional<PythonEntrant> policy;
  if (function) {
    policy.emplace(*function);
    job.given_policy = [&] { return policy->Make(""); };
  }
  auto solved = Released([&] {
    return absl::StatusOr<absl::StatusOr<SolvedModel>>(
        absl::in_place, SolveModel(model, job, options, &watch));
  });
  if (policy) policy->RaiseIfItDid();
  return RaiseIfError(std::move(solved));
}

void BindModel(py::module_& module) {
  module.def("copy_rows", &CopyRows);
  py::class_<ReadyModel>(module, "Model")
      .def(py::init([](const std::string& bytes) {
        return Released([&]() -> absl::StatusOr<ReadyModel> {
          WCDP_ASSIGN_OR_RETURN(const auto definition,
                                FromBytes<ModelDefinition>(bytes));
          return ReadyModel::Create(definition);
        });
      }))
      .def(py::init([](const std::string& frame_text, const py::list& stacks,
                       const std::vector<int>& copies) {
        ModelDefinition frame;
        *frame.mutable_problem() = ParseFrame(frame_text);
        const StackViews views(stacks, copies);
        return ReadyModel{Released([&] {
                            return ModelFromArrays(frame.problem(),
                                                   views.projects());
                          }),
                          frame};
      }))
      .def("frame", [](const ReadyModel& ready) { return ToJson(ready.frame); })
      .def("copies",
           [](const ReadyModel& ready) {
             std::vector<int> copies;
             for (const Project& project : FiniteModelOf(ready).projects())
               copies.push_back(project.copies);
             return ToNumpy(copies);
           })
      .def("in_costs",
           [](const ReadyModel& ready) {
             return FiniteModelOf(ready).in_costs();
           })
      .def("initial_states",
           [](const ReadyModel& ready) {
             return ToNumpy(FiniteModelOf(ready).InitialStates());
           })
      .def("project",
           [](const ReadyModel& ready, int n) {
             const Model& model = FiniteModelOf(ready);
             const Project& project = model.projects().at(n);
             const ProjectTensors tensors = TensorsOf(project);
             return py::dict(
                 py::arg("name") = EscapeInvalidUtf8(project.name),
                 py::arg("initial_state") =
                     ToNumpy<int>(std::vector{project.initial_state}),
                 py::arg("initial_distribution") =
                     ToNumpy(tensors.initial_distribution)[py::none()],
                 py::arg("first_pair") = ToNumpy(tensors.first_pair),
                 py::arg("action") = ToNumpy(tensors.action),
                 py::arg("reward") = ToNumpy(tensors.reward)[py::none()],
                 py::arg("usage") = ToNumpy(tensors.usage)[py::none()],
                 py::arg("first_next") = ToNumpy(tensors.first_next),
                 py::arg("next_state") = ToNumpy(tensors.next_state),
                 py::arg("probability") = ToNumpy(tensors.probability),
                 py::arg("signals") =
                     model.has_signal() && project.num_rows() > 1
                         ? model.num_signals()
                         : 0,
                 py::arg("in_costs") = model.in_costs());
           })
      .def("whittle_indices",
           [](const ReadyModel& ready, const Watch& watch) {
             const Model& model = FiniteModelOf(ready);
             const Limits limits(HUGE_VAL, watch.interrupt());
             return ToNumpy(Released([&] { return WhittleTensorOf(model); }));
           })
      .def("solve",
           [](const ReadyModel& ready, const std::vector<std::string>& methods,
              bool paper_preset, bool all_periods, const JobOptions& options,
              Watch& watch, const std::optional<py::function>& policy) {
             return SolveFromPython(ready, {methods, paper_preset, all_periods},
                                    options, watch, policy);
           });
}

// The model and the policy behind a line.
std::pair<const Model&, const MarkovPolicy&> PolicyOf(
    const Solution& solution, const std::string& label) {
  const Line* const line = RaiseIfError(ChoosePolicy(solution, label));
  const auto* found = std::get_if<FiniteSolution>(&line->solution);
  if (found == nullptr) throw py::value_error("needs finite projects");
  return {std::get<FiniteInstance>(*solution.instance).model(),
          *AsPolicy(found->policy)};
}

void BindSolution(py::module_& module) {
  using Label = const std::string&;
  py::class_<SolvedModel>(module, "Solution")
      .def("table",
           [](const SolvedModel& solved) { return ToJson(solved.table); })
      .def("best",
           [](const SolvedModel& solved) {
             return std::pair(solved.solution.best_policy,
                              solved.solution.best_bound);
           })
      .def("values",
           [](const SolvedModel& solved, Label label, int period) {
             return ToNumpy(Released([&] {
               return ValueTensorOf(solved.solution, label, period);
             }));
           })
      .def("multipliers",
           [](const SolvedModel& solved, Label label) {
             return ToNumpy(
                 RaiseIfError(MultiplierTensorOf(solved.solution, label)));
           })
      .def("indices",
           [](const SolvedModel& solved, Label label, int period) {
             return ToNumpy(Released([&] {
               return IndexTensorOf(solved.solution, label, period);
             }));
           })
      .def("actions",
           [](const SolvedModel& solved, Label label) {
             return ToNumpy(Released(
                 [&] { return ActionTensorOf(solved.solution, label); }));
           })
      .def("describe_policy",
           [](const SolvedModel& solved, Label label) {
             return ToJson(DescribePolicy(
                 solved.solution,
                 *RaiseIfError(ChoosePolicy(solved.solution, label))));
           })
      .def("act",
           [](const SolvedModel& solved, Label label,
              const NumpyArray<int>& states, int period,
              const NumpyArray<int>& signals,
              const NumpyArray<double>& balances) {
             const auto found = PolicyOf(solved.solution, label);
             return ActOnEach(
                 {states, period, signals, balances},
                 [&](const Context& context, absl::Span<const int> row) {
                   return ListedActions(found.first, found.second, context,
                                        row);
                 });
           })
      .def("needs_period",
           [](const SolvedModel& solved, Label label) {
             const auto [model, policy] = PolicyOf(solved.solution, label);
             return NeedsPeriod(model, policy);
           })
      .def("save_policy", [](const SolvedModel& solved, Label label,
                             const std::string& bytes) {
        return ReleasedBytes([&]() -> absl::StatusOr<SavedPolicy> {
          WCDP_ASSIGN_OR_RETURN(const auto definition,
                                FromBytes<ModelDefinition>(bytes));
          return definition.has_network()
                     ? SavePolicy(definition.network(), solved.solution, label)
                     : SavePolicy(definition.problem(), solved.solution, label);
        });
      });
}

void BindSavedPolicy(py::module_& module) {
  module.def("read_policy", [](const std::string& path) {
    return ReleasedBytes([&] { return ReadPolicyFile(path); });
  });
  module.def("write_policy", [](const std::string& path,
                                const std::string& bytes) {
    Released([&]() -> absl::Status {
      WCDP_ASSIGN_OR_RETURN(const auto saved, FromBytes<SavedPolicy>(bytes));
      return WritePolicyFile(path, saved);
    });
  });
  py::class_<LoadedPolicy>(module, "LoadedPolicy")
      .def(py::init([](const std::string& bytes) {
        return Released([&]() -> absl::StatusOr<std::unique_ptr<LoadedPolicy>> {
          WCDP_ASSIGN_OR_RETURN(auto saved, FromBytes<SavedPolicy>(bytes));
          return LoadedPolicy::Load(std::move(saved));
        });
      }))
      .def("needs_period", &LoadedPolicy::needs_period)
      .def("describe",
           [](const LoadedPolicy& policy) {
             SavedPolicy description;
             description.set_method(policy.saved().method());
             *description.mutable_bracket() = policy.saved().bracket();
             EscapeInvalidUtf8(&description);
             return ToJson(description);
           })
      .def("definition",
           [](const LoadedPolicy& policy) {
             return ReleasedBytes([&]() -> absl::StatusOr<ModelDefinition> {
               ModelDefinition definition;
               if (policy.saved().has_network()) {
                 *definition.mutable_network() = policy.saved().network();
               } else {
                 *definition.mutable_problem() = policy.saved().problem();
               }
               return definition;
             });
           })
      .def("act", [](const LoadedPolicy& policy, const NumpyArray<int>& states,
                     int period, const NumpyArray<int>& signals,
                     const NumpyArray<double>& balances) {
        return ActOnEach(
            {states, period, signals, balances},
            [&](const Context& context,
                absl::Span<const int> row) -> absl::StatusOr<std::vector<int>> {
              WCDP_ASSIGN_OR_RETURN(const Decision decision,
                                    policy.ActIn(context, row));
              return std::vector<int>(decision.actions().begin(),
                                      decision.actions().end());
            });
      });
}

}  // namespace
}  // namespace wcdp

PYBIND11_MODULE(_core, module) {
  wcdp::BindJobs(module);
  wcdp::BindDefinitions(module);
  wcdp::BindSolution(module);
  wcdp::BindModel(module);
  wcdp::BindSavedPolicy(module);
  wcdp::BindSimulation(module);
  wcdp::BindTables(module);
}
