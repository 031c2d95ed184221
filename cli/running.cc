#include "cli/running.h"

#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <iostream>

#include "absl/time/clock.h"
#include "cli/environment.h"
#include "experiments/render/answer.h"
#include "experiments/rows.h"
#include "experiments/run/catalog.h"
#include "experiments/run/task.h"
#include "models/common/message_file.h"
#include "models/common/text_file.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr char kClearLine[] = "\r\x1B[K";

bool ShowsProgress(const Host& host) {
  return host.reports && isatty(STDERR_FILENO) != 0;
}

// Gives a line to each round that moves the bracket.
class RoundPrinter {
 public:
  void operator()(const Round& round) {
    if (!round.gap || round.gap->interval().high == upper_end_) return;
    upper_end_ = round.gap->interval().high;
    std::cerr << kClearLine << RoundLine(round.number, ToSummary(round))
              << "\n";
  }

 private:
  double upper_end_ = HUGE_VAL;
};

}  // namespace

absl::StatusOr<ResultTable> RunWithProgress(const Plan& plan, const Host& host,
                                            const std::string& work_folder) {
  RunOptions options{host.executor, work_folder};
  const bool terminal = ShowsProgress(host);
  if (terminal)
    options.progress = [](const std::string& line) {
      std::cerr << kClearLine << line.substr(0, 79);
    };
  const bool lists = terminal && plan.num_tasks() == 1;
  if (lists && plan.cases[0].definition.settings().has_target_gap_percent()) {
    options.round = RoundPrinter();
  } else if (lists) {
    options.finished = [](const Estimate& estimate) {
      std::cerr << kClearLine << BriefLine(estimate) << "\n";
    };
  }
  absl::StatusOr<ResultTable> table = RunPlan(plan, options);
  if (terminal) std::cerr << kClearLine << (lists ? "\n" : "");
  return table;
}

absl::StatusOr<ResultTable> RunAndSave(const Plan& plan, const Host& host,
                                       const std::string& folder,
                                       bool keeps_other_rows) {
  const std::string path = TablePath(folder, plan.name);
  if (std::error_code error;
      std::filesystem::equivalent(path, plan.source, error)) {
    return BadInput("the table would overwrite its own definition, ",
                    plan.source, "; give another folder as --out");
  }
  ResultTable stored;
  if (keeps_other_rows) {
    WCDP_ASSIGN_OR_RETURN(stored, ReadTable(path));
    for (const PlannedCase& planned : plan.cases) {
      const std::string& name = planned.definition.name();
      if (FindRow(stored, name) == nullptr)
        return BadInput(path, " has no case '", name,
                        "' to replace; leave out --cases");
    }
  }
  const absl::Time start = absl::Now();
  const std::string stem = absl::StrCat(folder, "/", plan.name);
  const std::string work_folder = absl::StrCat(folder, "/.work/", plan.name);
  WCDP_ASSIGN_OR_RETURN(ResultTable table,
                        RunWithProgress(plan, host, work_folder));
  // A part of a table must not replace a whole one.
  if (!host.reports || Interrupted()) return table;
  if (keeps_other_rows) {
    for (Row& row : *stored.mutable_rows()) {
      if (const Row* fresh = FindRow(table, row.case_())) row = *fresh;
    }
    table.mutable_rows()->Swap(stored.mutable_rows());
  }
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

absl::StatusOr<ResultTable> RunToOut(const Plan& plan, const Host& host) {
  const std::string folder = absl::GetFlag(FLAGS_out);
  return folder.empty() ? RunWithProgress(plan, host)
                        : RunAndSave(plan, host, folder);
}

absl::StatusOr<Solution> SolveWithProgress(const Plan& plan, const Host& host,
                                           const ExactOptions& exact) {
  Monitor monitor;
  if (ShowsProgress(host)) {
    monitor.running = [](const std::string& method) {
      std::cerr << kClearLine << "running " << method;
    };
    monitor.round = RoundPrinter();
  }
  absl::StatusOr<Solution> solution = SolveTask(plan, 0, monitor, exact);
  if (monitor.running) std::cerr << kClearLine;
  return solution;
}

absl::StatusOr<Outlook> OutlookWithProgress(const Problem& problem,
                                            const Solution& solution,
                                            const std::string& label,
                                            const Host& host) {
  if (!ShowsProgress(host)) return MakeOutlook(problem, solution, label);
  absl::StatusOr<Outlook> outlook =
      MakeOutlook(problem, solution, label, [](const std::string& step) {
        std::cerr << kClearLine << "running " << step;
      });
  std::cerr << kClearLine;
  return outlook;
}

}  // namespace wcdp
