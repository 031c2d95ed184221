#include "cli/problem_commands.h"

#include <filesystem>
#include <iostream>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_join.h"
#include "cli/interrupt.h"
#include "cli/running.h"
#include "experiments/render/answer.h"
#include "experiments/render/index_table.h"
#include "experiments/render/plan_files.h"
#include "experiments/render/plan_page.h"
#include "experiments/render/plan_summary.h"
#include "experiments/render/solution_tables.h"
#include "experiments/run/certify_plan.h"
#include "experiments/run/policy_file.h"
#include "experiments/run/solve_plan.h"
#include "models/common/message_file.h"
#include "models/common/text_file.h"
#include "solvers/saved/save_policy.h"

namespace wcdp {
namespace {

absl::StatusOr<Plan> PlanProblem(const std::string& path,
                                 const std::vector<std::string>& methods,
                                 const Overrides& overrides) {
  return PlanSolve(
      path,
      absl::GetFlag(FLAGS_preset) == "paper" ? Preset::kPaper : Preset::kTight,
      methods, overrides);
}

// One of the two is the problem, and `flag` writes the other.
absl::Status CheckNotSameFile(const char* flag, const std::string& path,
                              const std::string& other) {
  if (std::error_code error; std::filesystem::equivalent(path, other, error))
    return BadInput(flag, " would overwrite the problem, ", path,
                    "; give another file");
  return absl::OkStatus();
}

absl::Status CheckOutIsNot(const std::string& input) {
  return CheckNotSameFile("--out", input, absl::GetFlag(FLAGS_out));
}

// Makes sure that this policy runs, beside the methods that bracket it.
absl::Status RequirePolicy(const std::string& name, PlannedCase* planned) {
  const Family& family = *planned->kind->family;
  std::vector<std::string> policies;
  for (const MethodInfo& method : family.methods) {
    if (method.role == Role::kPolicy) policies.push_back(method.name);
  }
  if (!absl::c_linear_search(policies, name))
    return BadInput("--method is '", name, "'; the policies for ", family.name,
                    " are: ", absl::StrJoin(policies, ", "));
  for (MethodRequest& method : planned->methods) {
    if (method.name != name) continue;
    method.optional = false;
    method.wanted = true;
    return absl::OkStatus();
  }
  planned->methods.push_back({name, name, planned->definition.settings(),
                              /*optional=*/false, nullptr, /*wanted=*/true});
  return absl::OkStatus();
}

absl::Status PrintSaved(const Host& host, const SavedPolicy& saved,
                        const Solution& solution, const std::string& path) {
  const SavedPolicy::Bracket& bracket = saved.bracket();
  for (const std::string& warning : bracket.warnings())
    Warn(host, "warning: " + warning);
  const std::string format = absl::GetFlag(FLAGS_format);
  if (format == "json") return Print(host, ToJson(bracket));
  if (format == "textproto") return Print(host, ToTextFormat(bracket));
  std::vector<std::string> lines =
      Answer(absl::StrCat("The saved policy, ", saved.method(), ","), bracket,
             solution.maximizes());
  if (solution.stop)
    lines.push_back(StopSentence(*solution.stop,
                                 static_cast<int>(solution.rounds.size()),
                                 solution.lines[0].settings));
  for (const SavedPolicy::Number* number :
       {&bracket.policy(), &bracket.bound()}) {
    if (number->has_note())
      lines.push_back(absl::StrCat("Note on ", number->method(), ": ",
                                   number->note(), "."));
  }
  lines.push_back(absl::StrCat("Saved ", saved.method(), " in ", path, "."));
  std::string text;
  for (const std::string& line : lines) text += Wrap(line, 4) + "\n";
  return Print(host, text);
}

// With a policy that the flag --method names, if it does.
absl::StatusOr<Plan> PlanForPolicy(const std::string& path,
                                   const Overrides& overrides) {
  WCDP_ASSIGN_OR_RETURN(
      Plan plan, PlanProblem(path, absl::GetFlag(FLAGS_methods), overrides));
  if (const std::string method = absl::GetFlag(FLAGS_method); !method.empty())
    WCDP_RETURN_IF_ERROR(RequirePolicy(method, &plan.cases[0]));
  return plan;
}

absl::StatusOr<DataWriter::Format> DataFormat() {
  const std::string format = absl::GetFlag(FLAGS_format);
  if (format == "json") return DataWriter::Format::kJson;
  if (format == "text" || format == "csv") return DataWriter::Format::kCsv;
  return BadInput("--format is '", format, "'; this command gives csv or json");
}

// Solves the problem by one method, and delivers one table of its solution.
absl::Status Export(const Arguments& arguments, const Host& host,
                    const std::string& table, IndexLayout layout) {
  const std::string& path = arguments.operands[0];
  WCDP_ASSIGN_OR_RETURN(const DataWriter::Format format, DataFormat());
  WCDP_RETURN_IF_ERROR(CheckOutIsNot(path));
  std::string method = absl::GetFlag(FLAGS_method);
  if (method.empty()) method = "lagrangian";
  Overrides overrides = arguments.overrides;
  if (table == "occupancies" && !overrides.settings.has_lagrangian_solver())
    overrides.settings.set_lagrangian_solver(Settings::ONE_LP);
  WCDP_ASSIGN_OR_RETURN(const Plan plan,
                        PlanProblem(path, {method}, overrides));
  const ModelDefinition& source = plan.cases[0].loaded_model;
  if (source.has_network() && table == "indices")
    return BadInput(path, ": a network has no indices");
  WCDP_ASSIGN_OR_RETURN(const Solution solution,
                        SolveWithProgress(plan, host, {.all_periods = true}));
  const Line& line = solution.lines[0];
  if (!line.outcome.note.empty()) Warn(host, method + ": " + line.outcome.note);
  if (line.outcome.stop_reason == ITERATION_LIMIT ||
      line.outcome.stop_reason == TIME_LIMIT)
    Warn(host, method +
                   " stopped at a limit, so other multipliers or values may be "
                   "better");
  absl::StatusOr<std::string> text;
  if (source.has_network()) {
    text =
        ExportNetwork(std::get<NetworkInstance>(*solution.instance).model(),
                      std::get<NetworkSolution>(line.solution), table, format);
  } else {
    const Model& model = std::get<FiniteInstance>(*solution.instance).model();
    const auto& found = std::get<FiniteSolution>(line.solution);
    if (table == "indices" && found.lagrangian != nullptr) {
      WCDP_ASSIGN_OR_RETURN(
          const IndexTable indices,
          MakeIndexTable(model, *found.lagrangian, layout, format));
      for (const std::string& warning : indices.warnings) Warn(host, warning);
      return Deliver(host, indices.text);
    }
    text = ExportFinite(source.problem(), model, found, table, format);
  }
  return text.ok() ? Deliver(host, *text) : At(method, text.status());
}

// Before the solve, so that a mistake shows at once.
absl::Status CheckCanCertify(const Plan& plan, const std::string& path) {
  if (!plan.cases[0].loaded_model.has_problem())
    return BadInput("--certificate needs finite projects, and ", plan.source,
                    " is a network");
  return CheckNotSameFile("--certificate", path, plan.source);
}

absl::Status WriteCertificate(const Plan& plan, const Row& row,
                              const std::string& path, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(const Certified certified,
                        Certify(plan.cases[0].loaded_model.problem(),
                                CertificateOptionsOf(plan, row)));
  WCDP_ASSIGN_OR_RETURN(const std::string json,
                        CertificateText(certified.certificate));
  if (host.reports) WCDP_RETURN_IF_ERROR(WriteFileAtomically(path, json));
  std::string text = absl::StrCat(
      "\nWrote ", path, ", from which tools/check_certificate.py proves:\n");
  for (const std::string& line : certified.summary)
    text += "  " + Wrap(line, 4) + "\n";
  if (absl::GetFlag(FLAGS_format) == "text") return Print(host, text);
  if (host.reports) std::cerr << text;
  return absl::OkStatus();
}

}  // namespace

absl::Status SolveCommand(const Arguments& arguments, const Host& host) {
  WCDP_ASSIGN_OR_RETURN(
      const Plan plan,
      PlanProblem(arguments.operands[0], absl::GetFlag(FLAGS_methods),
                  arguments.overrides));
  const std::string certificate = absl::GetFlag(FLAGS_certificate);
  if (!certificate.empty())
    WCDP_RETURN_IF_ERROR(CheckCanCertify(plan, certificate));
  const CatchInterrupt catch_interrupt;
  const absl::StatusOr<ResultTable> table = RunToOut(plan, host);
  absl::Status status = table.status();
  if (table.ok()) {
    const std::string format = absl::GetFlag(FLAGS_format);
    WarnOf(host, *table);
    status = format == "text" || format == "markdown" || format == "latex"
                 ? PrintRendered(
                       host, SolveSheet(*table, {format == "text",
                                                 absl::GetFlag(FLAGS_verbose)}))
                 : PrintRendered(host, *table);
  }
  if (status.ok() && !certificate.empty() && !Interrupted())
    status = WriteCertificate(plan, table->rows(0), certificate, host);
  return Interrupted() ? absl::CancelledError("interrupted") : status;
}

absl::Status PolicyCommand(const Arguments& arguments, const Host& host) {
  const std::string& path = arguments.operands[0];
  const std::string out = absl::GetFlag(FLAGS_out);
  if (out.empty())
    return BadInput("--out is missing; give the file to save the policy in");
  WCDP_RETURN_IF_ERROR(CheckOutIsNot(path));
  if (const std::string format = absl::GetFlag(FLAGS_format);
      format != "text" && format != "json" && format != "textproto")
    return BadInput("--format is '", format,
                    "'; this command gives text, json or textproto");
  Overrides overrides = arguments.overrides;
  if (!overrides.settings.has_solves()) overrides.settings.set_solves(1);
  WCDP_ASSIGN_OR_RETURN(const Plan plan, PlanForPolicy(path, overrides));
  const ModelDefinition& source = plan.cases[0].loaded_model;
  if (source.has_network())
    WCDP_RETURN_IF_ERROR(CheckCanBeSaved(overrides.settings.solves()));
  const std::string method = absl::GetFlag(FLAGS_method);
  absl::StatusOr<Solution> solved;
  bool interrupted = false;
  {
    // Ctrl-C ends the solve, and the best policy so far is still saved.
    const CatchInterrupt catch_interrupt;
    solved = SolveWithProgress(plan, host, {.policy = true});
    interrupted = Interrupted();
  }
  WCDP_ASSIGN_OR_RETURN(const Solution solution, std::move(solved));
  WCDP_ASSIGN_OR_RETURN(
      const SavedPolicy saved,
      At(path, source.has_network()
                   ? SavePolicy(source.network(), solution, method)
                   : SavePolicy(source.problem(), solution, method)));
  if (host.reports) WCDP_RETURN_IF_ERROR(WritePolicyFile(out, saved));
  WCDP_RETURN_IF_ERROR(PrintSaved(host, saved, solution, out));
  return interrupted ? absl::CancelledError("interrupted") : absl::OkStatus();
}

absl::Status PlanCommand(const Arguments& arguments, const Host& host) {
  const std::string& path = arguments.operands[0];
  const std::string out = absl::GetFlag(FLAGS_out),
                    format = absl::GetFlag(FLAGS_format);
  if (out.empty())
    return BadInput("--out is missing; give the folder to write the plan in");
  if (format != "text" && format != "json")
    return BadInput("--format is '", format,
                    "'; this command gives text or json");
  WCDP_RETURN_IF_ERROR(CheckPlanFolder(out));
  WCDP_ASSIGN_OR_RETURN(const Plan plan,
                        PlanForPolicy(path, arguments.overrides));
  if (!plan.cases[0].loaded_model.has_problem())
    return BadInput(
        path, ": a network has no plan; `wcdp policy` saves its bid prices");
  const Problem& problem = plan.cases[0].loaded_model.problem();
  WCDP_ASSIGN_OR_RETURN(const Solution solution,
                        SolveWithProgress(plan, host, {.policy = true}));
  WCDP_ASSIGN_OR_RETURN(
      const Outlook outlook,
      At(path, OutlookWithProgress(problem, solution,
                                   absl::GetFlag(FLAGS_method), host)));
  WCDP_ASSIGN_OR_RETURN(const std::vector<PlanTable> tables,
                        PlanTables(problem, outlook, DataWriter::Format::kCsv));
  if (host.reports)
    WCDP_RETURN_IF_ERROR(
        WritePlanFiles(out, tables, PlanPage(problem, outlook)));
  if (format == "json") return Print(host, ToJson(outlook.policy.bracket()));
  std::string text;
  for (const std::string& line : PlanSummary(problem, outlook))
    text += Wrap(line, 4) + "\n";
  return Print(
      host,
      absl::StrCat(
          text,
          "Wrote plan.html, work_list.csv, by_period.csv and budgets.csv in ",
          out, ".\n"));
}

absl::Status ExportCommand(const Arguments& arguments, const Host& host) {
  const std::vector<std::string> tables = {"values", "q_values", "multipliers",
                                           "occupancies", "indices"};
  const std::string table = absl::GetFlag(FLAGS_table);
  if (!absl::c_linear_search(tables, table))
    return BadInput("--table is '", table,
                    "'; it must be one of: ", absl::StrJoin(tables, ", "));
  return Export(arguments, host, table, IndexLayout::kByPeriod);
}

absl::Status IndicesCommand(const Arguments& arguments, const Host& host) {
  return Export(arguments, host, "indices", IndexLayout::kBrief);
}

}  // namespace wcdp
