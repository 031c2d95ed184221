#include "python/core/bind_tables.h"

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "experiments/render/plan_files.h"
#include "experiments/render/plan_page.h"
#include "experiments/render/plan_summary.h"
#include "models/common/message_file.h"
#include "models/tables/present_states.h"
#include "models/tables/read_tables.h"
#include "models/tables/table_files.h"
#include "models/tables/table_set.h"
#include "python/core/jobs.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

// A table's name, and its rows from the first on.
using NamedCells =
    std::pair<std::string, std::vector<std::vector<std::string>>>;

TableSource ToSource(NamedCells table) {
  std::vector<CsvRow> rows;
  for (int row = 0; row < table.second.size(); ++row)
    AddCsvRow(row + 1, std::move(table.second[row]), &rows);
  return {std::move(table.first), std::move(rows)};
}

// A problem, kept for its names.
class NamedProblem {
 public:
  explicit NamedProblem(ModelDefinition definition)
      : definition_(std::move(definition)), finder_(definition_.problem()) {}
  NamedProblem(const NamedProblem&) = delete;
  NamedProblem& operator=(const NamedProblem&) = delete;

  const StateFinder& finder() const { return finder_; }

  // By state: its name and its actions'.
  std::vector<std::pair<std::string, std::vector<std::string>>> NamesOf(
      int project) const {
    std::vector<std::pair<std::string, std::vector<std::string>>> names;
    if (project < 0 || project >= definition_.problem().projects_size())
      throw py::index_error();
    for (const Problem::State& state :
         definition_.problem().projects(project).states()) {
      auto& [own, actions] = names.emplace_back();
      own = EscapeInvalidUtf8(state.name());
      for (const Problem::Action& action : state.actions())
        actions.push_back(EscapeInvalidUtf8(action.name()));
    }
    return names;
  }

 private:
  const ModelDefinition definition_;
  const StateFinder finder_;
};

// The summary, the page, and each table's name with its CSV and its JSON.
using PlanTexts =
    std::tuple<std::vector<std::string>, std::string,
               std::map<std::string, std::pair<std::string, std::string>>>;

absl::StatusOr<PlanTexts> MakePlanTexts(const Solution& solution,
                                        const std::string& label,
                                        const std::string& bytes,
                                        Watch* watch) {
  const Limits limits(HUGE_VAL, watch->interrupt());
  WCDP_ASSIGN_OR_RETURN(auto definition, FromBytes<ModelDefinition>(bytes));
  EscapeInvalidUtf8(&definition);
  const Problem& problem = definition.problem();
  WCDP_ASSIGN_OR_RETURN(
      const Outlook outlook,
      MakeOutlook(problem, solution, label, [&](const std::string& step) {
        watch->Report({0, 0, step});
      }));
  WCDP_ASSIGN_OR_RETURN(const auto csv,
                        PlanTables(problem, outlook, DataWriter::Format::kCsv));
  WCDP_ASSIGN_OR_RETURN(
      const auto json, PlanTables(problem, outlook, DataWriter::Format::kJson));
  PlanTexts texts = {
      PlanSummary(problem, outlook), PlanPage(problem, outlook), {}};
  for (int i = 0; i < csv.size(); ++i)
    std::get<2>(texts)[csv[i].name] = {csv[i].text, json[i].text};
  return texts;
}

void BindNames(py::module_& module) {
  py::class_<NamedProblem>(module, "Names")
      .def(py::init([](const std::string& bytes) {
        return std::make_unique<NamedProblem>(
            Released([&] { return FromBytes<ModelDefinition>(bytes); }));
      }))
      .def("of_project", &NamedProblem::NamesOf)
      .def("states_in_list",
           [](const NamedProblem& named,
              const std::vector<std::string>& entries) {
             return ToNumpy(RaiseIfError(named.finder().FromList(entries)));
           })
      .def("states_in_table",
           [](const NamedProblem& named, NamedCells table) {
             return ToNumpy(RaiseIfError(
                 named.finder().FromTable(ToSource(std::move(table)))));
           })
      .def("states_in_file",
           [](const NamedProblem& named, const std::string& path) {
             return ToNumpy(RaiseIfError(named.finder().FromTable(
                 RaiseIfError(ReadTableFile(path, path)))));
           });
}

void BindPlans(py::module_& module) {
  module.def("plan", [](const SolvedModel& solved, const std::string& label,
                        const std::string& bytes, int threads, Watch& watch) {
    return Released([&] {
      absl::StatusOr<PlanTexts> texts;
      WithThreads(threads, [&] {
        texts = MakePlanTexts(solved.solution, label, bytes, &watch);
      });
      return texts;
    });
  });
  module.def("check_plan_folder", [](const std::string& folder) {
    RaiseIfError(CheckPlanFolder(folder));
  });
  module.def("write_plan", [](const std::string& folder,
                              const std::map<std::string, std::string>& texts,
                              const std::string& page) {
    std::vector<PlanTable> tables;
    tables.reserve(texts.size());
    for (const auto& [name, text] : texts) tables.push_back({name, text});
    Released([&] { return WritePlanFiles(folder, tables, page); });
  });
}

}  // namespace

void BindTables(py::module_& module) {
  module.attr("MOST_CELLS") = kMostCells;
  module.def("takes_table",
             [](const std::string& name) { return TableSet::Takes(name); });
  module.def("read_tables", [](std::vector<NamedCells> tables,
                               std::optional<double> row_tolerance) {
    return ReleasedBytes([&]() -> absl::StatusOr<ModelDefinition> {
      std::vector<TableSource> sources;
      sources.reserve(tables.size());
      for (NamedCells& table : tables)
        sources.push_back(ToSource(std::move(table)));
      ModelDefinition definition;
      WCDP_ASSIGN_OR_RETURN(*definition.mutable_problem(),
                            ReadTables(std::move(sources), row_tolerance));
      return definition;
    });
  });
  BindNames(module);
  BindPlans(module);
}

}  // namespace wcdp
