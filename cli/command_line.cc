#include "cli/command_line.h"

#include <csignal>
#include <iostream>
#include <limits>
#include <new>

#include "absl/strings/str_format.h"
#include "cli/act_command.h"
#include "cli/environment.h"
#include "cli/problem_commands.h"
#include "experiments/render/sheet.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

constexpr int kMany = std::numeric_limits<int>::max();

struct Command {
  std::string name;
  std::string operands;
  int least_operands;
  int most_operands;
  std::string summary;
  std::vector<std::string> flags;
  absl::Status (*run)(const Arguments&, const Host&);
  // What --format takes, unless it is any format.
  std::string formats;
};

std::vector<Command> Commands() {
  const char* const sheets = "text (the default), json, csv, markdown or latex";
  return {
      {"list",
       "",
       0,
       0,
       "Lists the experiments, methods and models.",
       {},
       ListCommand,
       sheets},
      {"run",
       "EXPERIMENT...",
       1,
       kMany,
       "Runs experiments, each given by name or as a file. A source's name, "
       "such as hong_2023, stands for all of its own. With --out=DIR it "
       "writes the tables there, and saves "
       "finished work so that a killed run resumes.",
       {"cases", "instances", "policies", "out", "data_dir", kSettingsFlags},
       RunCommand},
      {"solve",
       "PROBLEM",
       1,
       1,
       "Brackets the optimal value of a problem between policies and bounds.",
       {"methods", "preset", "row_tolerance", "out", "certificate", "verbose",
        kSettingsFlags},
       SolveCommand},
      {"plan",
       "PROBLEM",
       1,
       1,
       "Solves a problem, and writes in the folder --out this period's work "
       "list, a forecast by period, the value of other budgets, and a page "
       "with all three.",
       {"method", "methods", "row_tolerance", "out", kSettingsFlags},
       PlanCommand,
       "text (the default) or json, for the bracket"},
      {"policy",
       "PROBLEM",
       1,
       1,
       "Solves a problem, and saves the best policy found in the file --out, "
       "with its problem and its bracket.",
       {"method", "methods", "preset", "row_tolerance", "out", kSettingsFlags},
       PolicyCommand,
       "text (the default), json or textproto, for the bracket; the name of "
       "--out decides the file's"},
      {"act",
       "POLICY",
       1,
       1,
       "Gives a saved policy's actions in the states --states.",
       {"states", "period", "signal", "balances"},
       ActCommand},
      {"export",
       "PROBLEM",
       1,
       1,
       "Writes a method's values, Q-values, multipliers, occupancies or "
       "indices, by period.",
       {"table", "method", "preset", "row_tolerance", "out", kSettingsFlags},
       ExportCommand,
       "csv (the default) or json"},
      {"indices",
       "PROBLEM",
       1,
       1,
       "Prints each state's Lagrangian and Whittle index in the first period.",
       {"row_tolerance", kSettingsFlags},
       IndicesCommand,
       "csv (the default) or json"},
      {"verify",
       "[EXPERIMENT...]",
       0,
       kMany,
       "Reruns experiments, and compares them with results/ and with the "
       "papers.",
       {"cases", "data_dir"},
       VerifyCommand,
       sheets},
      {"regenerate",
       "[EXPERIMENT...]",
       0,
       kMany,
       "Reruns experiments, and rewrites their tables in results/. With "
       "--cases, the other rows stay.",
       {"cases", "data_dir"},
       RegenerateCommand,
       sheets},
      {"show",
       "TABLE",
       1,
       1,
       "Prints a stored table, given by name or as a file, in any format.",
       {},
       ShowCommand},
      {"diff",
       "TABLE TABLE",
       2,
       2,
       "Shows what moved between two tables, in standard errors.",
       {"fail_beyond"},
       DiffCommand,
       sheets},
      {"plot",
       "TABLE",
       1,
       1,
       "Draws a table's first plot as SVG, in the file --out.",
       {"out"},
       PlotCommand,
       "ignored: the output is SVG"},
      {"report",
       "[FOLDER]",
       0,
       1,
       "Writes one offline HTML page, the file --out, from results/ or a run's "
       "folder.",
       {"out"},
       ReportCommand,
       "ignored: the output is HTML"},
  };
}

std::string Overview() {
  std::string text =
      "wcdp: policies and bounds for weakly coupled dynamic programs\n\nUsage: "
      "wcdp COMMAND [FLAGS]\n\n";
  for (const Command& command : Commands()) {
    absl::StrAppendFormat(&text, "  %-28s%s\n",
                          command.name + " " + command.operands,
                          Wrap(command.summary, 30));
  }
  return text +
         "\n`wcdp COMMAND --help` lists a command's flags; `wcdp --version` "
         "gives the version.\n"
         "Exit status: 0 on success, 1 if a check or computation fails, 2 for "
         "bad input or usage,\n130 on Ctrl-C.\n";
}

absl::Status Dispatch(std::vector<std::string> words, const Host& host) {
  const bool help = std::erase(words, "--help") + std::erase(words, "-h") > 0 ||
                    (!words.empty() && words[0] == "help");
  if (help && !words.empty() && words[0] == "help") words.erase(words.begin());
  if (words.empty())
    return help ? Print(host, Overview())
                : BadInput("no command given\n\n", Overview());
  if (words[0] == "--version") {
    return Print(host, absl::StrCat("wcdp ", WCDP_VERSION, " (format version ",
                                    kFormatVersion, ")\n"));
  }
  for (const Command& command : Commands()) {
    if (command.name != words[0]) continue;
    const std::string usage =
        absl::StrCat("wcdp ", command.name, " [FLAGS] ", command.operands);
    if (help)
      return Print(
          host,
          absl::StrCat("Usage: ", usage, "\n\n", Wrap(command.summary, 0),
                       "\n\n", DescribeFlags(command.flags, command.formats)));
    WCDP_ASSIGN_OR_RETURN(
        const Arguments arguments,
        ParseArguments({words.begin() + 1, words.end()}, command.flags));
    const int operands = static_cast<int>(arguments.operands.size());
    if (operands < command.least_operands || operands > command.most_operands) {
      return BadInput("too ",
                      operands < command.least_operands ? "few" : "many",
                      " arguments; the usage is: ", usage);
    }
    absl::Status status;
    WithThreads(arguments.threads,
                [&] { status = command.run(arguments, host); });
    return status;
  }
  return BadInput("unknown command '", words[0], "'\n\n", Overview());
}

}  // namespace

int RunCommandLine(const std::vector<std::string>& words, const Host& host) {
  EnterCallersDirectory();
  // A file-size limit should fail the write, which cleans up, not kill us.
  std::signal(SIGXFSZ, SIG_IGN);
  absl::Status status;
  try {
    status = Dispatch(words, host);
  } catch (const std::bad_alloc&) {
    status = absl::InternalError(
        "out of memory; try fewer --threads, or a smaller problem");
  }
  if (status.ok()) return 0;
  if (host.reports) std::cerr << "wcdp: " << status.message() << "\n";
  if (absl::IsCancelled(status)) return 128 + SIGINT;
  const bool bad_input =
      absl::IsInvalidArgument(status) || absl::IsNotFound(status) ||
      absl::IsFailedPrecondition(status) || absl::IsResourceExhausted(status);
  return bad_input ? 2 : 1;
}

}  // namespace wcdp
