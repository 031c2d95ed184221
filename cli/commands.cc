#include "cli/commands.h"

#include <filesystem>
#include <iostream>
#include <set>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/flags/flag.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "cli/environment.h"
#include "cli/running.h"
#include "experiments/compare/losses.h"
#include "experiments/compare/regression.h"
#include "experiments/render/charts.h"
#include "experiments/render/diff.h"
#include "experiments/render/listing.h"
#include "experiments/render/report.h"
#include "experiments/render/result_sheet.h"
#include "experiments/run/catalog.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

Sheet StatusSheet(const std::string& title) {
  return {.title = title,
          .section_heading = "experiment",
          .columns = {{"status"}, {"detail"}}};
}

// The operands, with each source's name replaced by its experiments. With none,
// every experiment.
std::vector<std::string> NamesToRun(const Arguments& arguments,
                                    const std::string& root) {
  if (root.empty()) return arguments.operands;
  std::vector<std::string> known = ListNames(root + "/experiments");
  if (arguments.operands.empty()) return known;
  std::vector<std::string> names;
  for (const std::string& operand : arguments.operands) {
    const size_t before = names.size();
    std::error_code error;
    for (const std::string& name : known) {
      if (name.starts_with(operand + "/") &&
          !std::filesystem::is_regular_file(operand, error))
        names.push_back(name);
    }
    if (names.size() == before) names.push_back(operand);
  }
  return names;
}

// Plans all experiments before any runs, so that a mistake shows at once. One
// that lacks its data is skipped, unless it was asked for by its own name.
absl::StatusOr<std::vector<Plan>> LoadPlans(
    const Arguments& arguments, const std::string& root,
    std::vector<Sheet::Section>* skipped) {
  std::vector<Plan> plans;
  std::set<std::string> cases;
  absl::Status lacks_data;
  for (const std::string& name : NamesToRun(arguments, root)) {
    absl::StatusOr<Plan> plan =
        LoadPlan(root, name, DataFolder(), arguments.overrides);
    if (absl::IsFailedPrecondition(plan.status()) &&
        !absl::c_linear_search(arguments.operands, name)) {
      lacks_data = plan.status();
      skipped->push_back(
          {name, {{"SKIPPED", std::string(plan.status().message())}}});
      continue;
    }
    WCDP_RETURN_IF_ERROR(plan.status());
    for (const Experiment::Case& entry : plan->experiment.cases())
      cases.insert(entry.name());
    if (!plan->cases.empty()) plans.push_back(*std::move(plan));
  }
  if (plans.empty()) WCDP_RETURN_IF_ERROR(lacks_data);
  for (const std::string& name : arguments.overrides.cases) {
    if (!cases.contains(name))
      return BadInput("--cases has '", name,
                      "', which is none of: ", absl::StrJoin(cases, ", "));
  }
  if (plans.empty()) return BadInput("there is no experiment to run in ", root);
  return plans;
}

// Whether a stored file is `text`, but for CSV columns that were added since.
bool Shows(const std::string& stored, const std::string& text) {
  const std::vector<std::string> old_lines = absl::StrSplit(stored, '\n');
  const std::vector<std::string> lines = absl::StrSplit(text, '\n');
  if (old_lines[0] == lines[0]) return stored == text;
  return absl::c_equal(old_lines, lines,
                       [](const std::string& old, const std::string& line) {
                         return line == old || line.starts_with(old + ",");
                       });
}

absl::StatusOr<std::vector<std::string>> Verify(const Plan& plan,
                                                const std::string& root,
                                                const Host& host) {
  const absl::StatusOr<ResultTable> stored =
      ReadTable(TablePath(root + "/results", plan.name));
  if (!stored.ok())
    return std::vector<std::string>{std::string(stored.status().message())};
  WCDP_ASSIGN_OR_RETURN(const ResultTable fresh, RunWithProgress(plan, host));
  std::vector<std::string> problems = FindRegressions(plan, *stored, fresh);
  const std::string stem = absl::StrCat(root, "/results/", plan.name);
  for (const auto& [extension, text] :
       {std::pair(".md", ToMarkdown(ResultSheet(*stored))),
        std::pair(".csv", ToCsv(*stored))}) {
    if (!Shows(ReadTextFile(stem + extension).value_or(""), text)) {
      problems.push_back(
          absl::StrCat(stem, extension, " does not show the stored table"));
    }
  }
  return problems;
}

// A file, or the name of a table in results/.
absl::StatusOr<ResultTable> ReadNamedTable(const std::string& name) {
  std::error_code error;
  const std::string stored =
      TablePath(FindRoot().value_or(".") + "/results", name);
  return ReadTable(!std::filesystem::exists(name, error) &&
                           std::filesystem::exists(stored, error)
                       ? stored
                       : name);
}

}  // namespace

absl::Status ListCommand(const Arguments& /*arguments*/, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(const std::string root, FindRoot());
  WCDP_ASSIGN_OR_RETURN(const Sheet listing, Listing(root));
  return PrintRendered(host, listing);
}

absl::Status RunCommand(const Arguments& arguments, const Host& host) {
  // A definition given as a file needs no root, unless one was asked for.
  const absl::StatusOr<std::string> root = FindRoot();
  if (!absl::GetFlag(FLAGS_root).empty()) WCDP_RETURN_IF_ERROR(root.status());
  std::vector<Sheet::Section> skipped;
  WCDP_ASSIGN_OR_RETURN(const std::vector<Plan> plans,
                        LoadPlans(arguments, root.value_or(""), &skipped));
  for (const Sheet::Section& section : skipped) {
    if (host.reports)
      std::cerr << "wcdp: skipped " << section.lines[0][1] << "\n";
  }
  for (const Plan& plan : plans) {
    if (&plan != &plans[0]) WCDP_RETURN_IF_ERROR(Print(host, "\n"));
    WCDP_ASSIGN_OR_RETURN(const ResultTable table, RunToOut(plan, host));
    WCDP_RETURN_IF_ERROR(PrintTable(host, table));
  }
  return absl::OkStatus();
}

absl::Status RegenerateCommand(const Arguments& arguments, const Host& host) {
  if (arguments.overrides.seed)
    return BadInput(
        "--seed cannot apply: stored results use their definitions' seeds");
  WCDP_ASSIGN_OR_RETURN(const std::string root, FindRoot());
  Sheet sheet = StatusSheet("Stored tables");
  WCDP_ASSIGN_OR_RETURN(const std::vector<Plan> plans,
                        LoadPlans(arguments, root, &sheet.sections));
  for (const Plan& plan : plans) {
    WCDP_RETURN_IF_ERROR(
        RunAndSave(plan, host, root + "/results",
                   /*keeps_other_rows=*/!arguments.overrides.cases.empty())
            .status());
    sheet.sections.push_back(
        {plan.name, {{"wrote", TablePath(root + "/results", plan.name)}}});
  }
  return PrintRendered(host, sheet);
}

absl::Status VerifyCommand(const Arguments& arguments, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(const std::string root, FindRoot());
  Sheet sheet =
      StatusSheet("Fresh runs against the stored tables and the papers");
  WCDP_ASSIGN_OR_RETURN(const std::vector<Plan> plans,
                        LoadPlans(arguments, root, &sheet.sections));
  int failures = 0;
  const auto report = [&](const std::string& name,
                          const std::vector<std::string>& problems) {
    failures += !problems.empty();
    sheet.sections.push_back({name});
    if (problems.empty()) sheet.sections.back().lines.push_back({"ok", ""});
    for (const std::string& problem : problems)
      sheet.sections.back().lines.push_back({"FAILED", problem});
  };
  for (const Plan& plan : plans) {
    WCDP_ASSIGN_OR_RETURN(const std::vector<std::string> problems,
                          Verify(plan, root, host));
    report(plan.name, problems);
  }
  for (const std::string& name : ListNames(root + "/results")) {
    if (std::error_code error;
        arguments.operands.empty() &&
        !std::filesystem::exists(DefinitionPath(root, name), error)) {
      report(name, {"has a stored table but no definition"});
    }
  }
  WCDP_RETURN_IF_ERROR(PrintRendered(host, sheet));
  if (failures == 0) return absl::OkStatus();
  return absl::AbortedError(
      absl::StrCat("experiments that do not verify: ", failures,
                   "; if the change is meant, run `wcdp regenerate`"));
}

absl::Status DiffCommand(const Arguments& arguments, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(const ResultTable a,
                        ReadNamedTable(arguments.operands[0]));
  WCDP_ASSIGN_OR_RETURN(const ResultTable b,
                        ReadNamedTable(arguments.operands[1]));
  WCDP_RETURN_IF_ERROR(PrintRendered(host, Diff(a, b)));
  if (!arguments.fail_beyond) return absl::OkStatus();
  const std::vector<std::string> losses =
      FindLosses(a, b, *arguments.fail_beyond);
  if (losses.empty()) return absl::OkStatus();
  return absl::AbortedError(
      absl::StrCat("B is worse than A:\n  ", absl::StrJoin(losses, "\n  ")));
}

absl::Status ShowCommand(const Arguments& arguments, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(const ResultTable table,
                        ReadNamedTable(arguments.operands[0]));
  return PrintTable(host, table);
}

absl::Status PlotCommand(const Arguments& arguments, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(const ResultTable table,
                        ReadNamedTable(arguments.operands[0]));
  const std::vector<Chart> charts = ChartsOf(table);
  if (charts.empty())
    return BadInput(
        arguments.operands[0],
        " has nothing to plot: it needs a plot, or a policy and a bound");
  return Deliver(host, ToSvg(charts[0]));
}

absl::Status ReportCommand(const Arguments& arguments, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(std::string folder, arguments.operands.empty()
                                                ? FindRoot()
                                                : arguments.operands[0]);
  if (arguments.operands.empty()) folder += "/results";
  std::vector<ResultTable> tables;
  for (const std::string& name : ListNames(folder)) {
    WCDP_ASSIGN_OR_RETURN(tables.emplace_back(),
                          ReadTable(TablePath(folder, name)));
  }
  if (tables.empty())
    return BadInput(folder,
                    " holds no result table; `wcdp run --out=DIR` writes them");
  WCDP_ASSIGN_OR_RETURN(const std::string page, HtmlReport(tables));
  return Deliver(host, page);
}

}  // namespace wcdp
