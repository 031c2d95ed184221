#include "cli/commands.h"

#include <unistd.h>

#include <filesystem>
#include <iostream>
#include <set>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/flags/flag.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/time/clock.h"
#include "cli/environment.h"
#include "cli/interrupt.h"
#include "experiments/compare/regression.h"
#include "experiments/render/charts.h"
#include "experiments/render/diff.h"
#include "experiments/render/index_table.h"
#include "experiments/render/listing.h"
#include "experiments/render/report.h"
#include "experiments/render/result_sheet.h"
#include "experiments/run/catalog.h"
#include "experiments/run/solve_plan.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

constexpr char kClearLine[] = "\r\x1B[K";

absl::StatusOr<ResultTable> Run(const Plan& plan, const Host& host,
                                const std::string& work_folder) {
  RunOptions options{host.executor, work_folder};
  const bool terminal = host.reports && isatty(STDERR_FILENO) != 0;
  if (terminal)
    options.progress = [](const std::string& line) {
      std::cerr << kClearLine << line.substr(0, 79);
    };
  if (terminal && plan.num_tasks() == 1)
    options.finished = [](const Estimate& estimate) {
      std::cerr << kClearLine << BriefLine(estimate) << "\n";
    };
  absl::StatusOr<ResultTable> table = RunPlan(plan, options);
  if (terminal) std::cerr << kClearLine << (options.finished ? "\n" : "");
  return table;
}

// Runs the plan, saving its work as it goes, and writes its files in `folder`.
absl::StatusOr<ResultTable> RunAndSave(const Plan& plan, const Host& host,
                                       const std::string& folder) {
  const std::string path = TablePath(folder, plan.name);
  if (std::error_code error;
      std::filesystem::equivalent(path, plan.source, error)) {
    return BadInput("the table would overwrite its own definition, ",
                    plan.source, "; give another folder as --out");
  }
  const absl::Time start = absl::Now();
  const std::string stem = absl::StrCat(folder, "/", plan.name);
  const std::string work_folder = absl::StrCat(folder, "/.work/", plan.name);
  WCDP_ASSIGN_OR_RETURN(ResultTable table, Run(plan, host, work_folder));
  // A part of a table must not replace a whole one.
  if (!host.reports || Interrupted()) return table;
  RunRecord record;
  record.set_experiment(plan.name);
  record.set_finished(
      absl::FormatTime("%Y-%m-%dT%H:%M:%SZ", absl::Now(), absl::UTCTimeZone()));
  record.set_seconds(absl::ToDoubleSeconds(absl::Now() - start));
  record.set_host(HostName());
  record.set_revision(Revision(FindRoot().value_or(".")));
  WCDP_ASSIGN_OR_RETURN(*record.mutable_build(), BuildFingerprint());
  WCDP_RETURN_IF_ERROR(WriteFileAtomically(path, ToTextFormat(table)));
  WCDP_RETURN_IF_ERROR(
      WriteFileAtomically(stem + ".md", ToMarkdown(ResultSheet(table))));
  WCDP_RETURN_IF_ERROR(WriteFileAtomically(stem + ".csv", ToCsv(table)));
  WCDP_RETURN_IF_ERROR(
      WriteFileAtomically(stem + ".run.textproto", ToTextFormat(record)));
  std::error_code ignored;
  std::filesystem::remove_all(work_folder, ignored);
  // Removes the folders above it too, for as long as they are empty.
  for (auto parent = std::filesystem::path(".work/" + plan.name).parent_path();
       !parent.empty(); parent = parent.parent_path()) {
    std::filesystem::remove(folder / parent, ignored);
  }
  return table;
}

// A result table or a sheet, in the format that --format names.
template <typename Content>
absl::Status PrintRendered(const Host& host, const Content& content) {
  WCDP_ASSIGN_OR_RETURN(const std::string text,
                        Render(content, absl::GetFlag(FLAGS_format)));
  return Print(host, text);
}

absl::Status PrintTable(const Host& host, const ResultTable& table) {
  for (const Row& row : table.rows()) {
    for (const std::string& warning : row.warnings()) {
      if (host.reports)
        std::cerr << Wrap(absl::StrCat("wcdp: warning: ", row.case_(), ": ",
                                       warning),
                          2)
                  << "\n";
    }
  }
  return PrintRendered(host, table);
}

Sheet StatusSheet(const std::string& title) {
  return {.title = title,
          .section_heading = "experiment",
          .columns = {{"status"}, {"detail"}}};
}

absl::Status RunAndPrint(const Plan& plan, const Host& host) {
  const std::string folder = absl::GetFlag(FLAGS_out);
  WCDP_ASSIGN_OR_RETURN(
      const ResultTable table,
      folder.empty() ? Run(plan, host, "") : RunAndSave(plan, host, folder));
  return PrintTable(host, table);
}

// Plans all experiments before any runs, so that a mistake shows at once. With
// no operands it takes every experiment, but for those that lack their data.
absl::StatusOr<std::vector<Plan>> LoadPlans(
    const Arguments& arguments, const std::string& root,
    std::vector<Sheet::Section>* skipped = nullptr) {
  const bool all = arguments.operands.empty();
  std::vector<Plan> plans;
  std::set<std::string> cases;
  for (const std::string& name :
       all ? ListNames(root + "/experiments") : arguments.operands) {
    absl::StatusOr<Plan> plan =
        LoadPlan(root, name, DataFolder(), arguments.overrides);
    if (all && skipped != nullptr &&
        absl::IsFailedPrecondition(plan.status())) {
      skipped->push_back(
          {name, {{"SKIPPED", std::string(plan.status().message())}}});
      continue;
    }
    WCDP_RETURN_IF_ERROR(plan.status());
    for (const Experiment::Case& entry : plan->experiment.cases())
      cases.insert(entry.name());
    if (!plan->cases.empty()) plans.push_back(*std::move(plan));
  }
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
  WCDP_ASSIGN_OR_RETURN(const ResultTable fresh, Run(plan, host, ""));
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

// To the file that --out names, or else to standard output.
absl::Status Deliver(const Host& host, const std::string& content) {
  const std::string path = absl::GetFlag(FLAGS_out);
  return path.empty() || !host.reports ? Print(host, content)
                                       : WriteFileAtomically(path, content);
}

}  // namespace

absl::Status Print(const Host& host, const std::string& text) {
  if (!host.reports || (std::cout << text << std::flush))
    return absl::OkStatus();
  return absl::UnavailableError("cannot write to standard output");
}

absl::Status ListCommand(const Arguments& /*arguments*/, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(const std::string root, FindRoot());
  WCDP_ASSIGN_OR_RETURN(const Sheet listing, Listing(root));
  return PrintRendered(host, listing);
}

absl::Status RunCommand(const Arguments& arguments, const Host& host) {
  // A definition given as a file needs no root, unless one was asked for.
  const absl::StatusOr<std::string> root = FindRoot();
  if (!absl::GetFlag(FLAGS_root).empty()) WCDP_RETURN_IF_ERROR(root.status());
  WCDP_ASSIGN_OR_RETURN(const std::vector<Plan> plans,
                        LoadPlans(arguments, root.value_or("")));
  for (const Plan& plan : plans) {
    if (&plan != &plans[0]) WCDP_RETURN_IF_ERROR(Print(host, "\n"));
    WCDP_RETURN_IF_ERROR(RunAndPrint(plan, host));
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
    WCDP_RETURN_IF_ERROR(RunAndSave(plan, host, root + "/results").status());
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

absl::Status SolveCommand(const Arguments& arguments, const Host& host) {
  const Preset preset =
      absl::GetFlag(FLAGS_preset) == "paper" ? Preset::kPaper : Preset::kTight;
  WCDP_ASSIGN_OR_RETURN(
      const Plan plan,
      PlanSolve(arguments.operands[0], preset, absl::GetFlag(FLAGS_methods),
                arguments.overrides));
  const CatchInterrupt catch_interrupt;
  const absl::Status status = RunAndPrint(plan, host);
  return Interrupted() ? absl::CancelledError("interrupted") : status;
}

absl::Status IndicesCommand(const Arguments& arguments, const Host& host) {
  if (const std::string format = absl::GetFlag(FLAGS_format);
      format != "text" && format != "csv") {
    return BadInput("--format is '", format,
                    "'; indices are given as csv alone");
  }
  WCDP_ASSIGN_OR_RETURN(
      const IndexTable table,
      MakeIndexTable(arguments.operands[0], arguments.overrides.settings));
  for (const std::string& warning : table.warnings)
    std::cerr << Wrap("wcdp: " + warning, 2) << "\n";
  return Print(host, table.csv);
}

absl::Status DiffCommand(const Arguments& arguments, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(const ResultTable a,
                        ReadNamedTable(arguments.operands[0]));
  WCDP_ASSIGN_OR_RETURN(const ResultTable b,
                        ReadNamedTable(arguments.operands[1]));
  return PrintRendered(host, Diff(a, b));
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
  return Deliver(host, HtmlReport(tables));
}

}  // namespace wcdp
