#include "cli/act_command.h"

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/flags/flag.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "experiments/render/decision_sheet.h"
#include "experiments/run/policy_file.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "models/finite/context.h"
#include "models/tables/present_states.h"
#include "models/tables/table_files.h"
#include "solvers/saved/loaded_policy.h"

namespace wcdp {
namespace {

// Nothing unless all entries are whole numbers.
std::optional<std::vector<int>> AsNumbers(
    const std::vector<std::string>& entries) {
  std::vector<int> numbers;
  for (const std::string& entry : entries) {
    if (!absl::SimpleAtoi(entry, &numbers.emplace_back())) return std::nullopt;
  }
  return numbers;
}

absl::StatusOr<std::vector<int>> ReadStates(const SavedPolicy& saved,
                                            const std::string& text,
                                            const Host& host) {
  const std::vector<std::string> entries = absl::StrSplit(text, ',');
  const std::optional<std::vector<int>> numbers = AsNumbers(entries);
  if (saved.has_network()) {
    if (numbers) return *numbers;
    return BadInput("--states is ", Quoted(text),
                    "; it must be whole numbers, separated by commas");
  }
  const StateFinder finder(saved.problem());
  if (numbers) {
    if (const std::optional<int> copy = finder.FindNumberThatIsAName(*numbers))
      Warn(host,
           absl::StrCat(
               "warning: --states is read as numbers counted from 0, though '",
               (*numbers)[*copy],
               "' is also the name of another state; a table of projects is "
               "read as names"));
    return *numbers;
  }
  if (!NamesTableFile(text)) return At("--states", finder.FromList(entries));
  WCDP_ASSIGN_OR_RETURN(TableSource table, ReadTableFile(text, text));
  return finder.FromTable(std::move(table));
}

// A number within the horizon counts from 0, whatever the periods' names are.
absl::StatusOr<int> ReadPeriod(const Problem& problem, const std::string& text,
                               const Host& host) {
  int number = 0;
  const bool numeric = absl::SimpleAtoi(text, &number);
  const absl::StatusOr<int> named = FindPeriod(problem, text);
  if (!numeric || (named.ok() && (number < 0 || number >= problem.horizon())))
    return At("--period", named);
  if (named.ok() && *named != number)
    Warn(host,
         absl::StrCat(
             "warning: --period counts from 0, so this is the period named ",
             Quoted(problem.period_names(number))));
  return number;
}

absl::StatusOr<Context> ReadContext(const Problem& problem, const Host& host) {
  Context context;
  if (const std::string period = absl::GetFlag(FLAGS_period); !period.empty()) {
    WCDP_ASSIGN_OR_RETURN(context.period, ReadPeriod(problem, period, host));
  }
  if (const std::string signal = absl::GetFlag(FLAGS_signal); !signal.empty()) {
    WCDP_ASSIGN_OR_RETURN(context.signal, FindSignal(problem, signal));
  }
  for (const std::string& entry : absl::GetFlag(FLAGS_balances)) {
    if (!absl::SimpleAtod(entry, &context.balances.emplace_back()))
      return BadInput("--balances has '", entry,
                      "'; it must be numbers, separated by commas");
  }
  return context;
}

}  // namespace

absl::Status ActCommand(const Arguments& arguments, const Host& host) {
  const std::string& path = arguments.operands[0];
  const std::string given = absl::GetFlag(FLAGS_states);
  if (given.empty())
    return BadInput(
        "--states is missing; give each copy's state, or each leg's seats, "
        "such as --states=0,2,1, --states=good,poor,fair or "
        "--states=projects.csv");
  WCDP_ASSIGN_OR_RETURN(SavedPolicy saved, ReadPolicyFile(path));
  WCDP_ASSIGN_OR_RETURN(const auto policy,
                        At(path, LoadedPolicy::Load(std::move(saved))));
  WCDP_ASSIGN_OR_RETURN(const std::vector<int> states,
                        ReadStates(policy->saved(), given, host));
  WCDP_ASSIGN_OR_RETURN(const Context context,
                        ReadContext(policy->saved().problem(), host));
  WCDP_ASSIGN_OR_RETURN(const Decision decision,
                        policy->ActIn(context, states));
  if (absl::GetFlag(FLAGS_period).empty() && policy->needs_period())
    Warn(host,
         "warning: this policy depends on the period, and --period is missing; "
         "these are its actions for period 0");
  const std::string format = absl::GetFlag(FLAGS_format);
  if (format == "json") return Print(host, ToJson(decision));
  if (format == "textproto") return Print(host, ToTextFormat(decision));
  return PrintRendered(
      host, DecisionSheet(policy->saved(), context.period, states, decision));
}

}  // namespace wcdp
