#include "cli/arguments.h"

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/flags/flag.h"
#include "absl/flags/reflection.h"
#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "experiments/render/sheet.h"
#include "experiments/run/setting_text.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"

ABSL_FLAG(std::vector<std::string>, balances, {},
          "what the earlier periods left of each budget that carries over, "
          "separated by commas; needed after period 0");
ABSL_FLAG(std::vector<std::string>, cases, {},
          "only these cases, separated by commas");
ABSL_FLAG(std::string, certificate, "",
          "also write this file, from which tools/check_certificate.py proves "
          "the bounds again");
ABSL_FLAG(std::string, data_dir, "",
          "the folder of instance files (default: $WCDP_DATA_DIR)");
ABSL_FLAG(double, fail_beyond, 0,
          "exit 1 if a line of the second table is worse than the first's by "
          "more than this many standard errors, or is lost");
ABSL_FLAG(std::string, format, "text",
          "text (the default), json, csv, markdown, latex or textproto");
ABSL_FLAG(int, instances, 1,
          "instances for each case, instead of the definition's number");
ABSL_FLAG(std::string, method, "",
          "the policy to save or to plan by (default: the best), or the method "
          "to export "
          "from (default: lagrangian)");
ABSL_FLAG(std::vector<std::string>, methods, {},
          "these methods, separated by commas (default: all that fit)");
ABSL_FLAG(std::string, out, "", "where to write");
ABSL_FLAG(
    std::string, period, "",
    "the period, counted from 0 or by name; needed over a finite horizon");
ABSL_FLAG(std::vector<std::string>, policies, {},
          "policies to enter, separated by commas: each a saved file or the "
          "name of one of ours, after NAME= if the table is to call it so");
ABSL_FLAG(std::string, preset, "tight",
          "tight (the default), or paper for the paper's protocol");
ABSL_FLAG(std::string, root, "",
          "the folder that holds experiments/ and results/ (default: "
          "$WCDP_ROOT, this checkout, or the installed copy)");
ABSL_FLAG(double, row_tolerance, 0,
          "how far from 1 a row of probabilities may sum (default: the "
          "problem's, or 1e-6)");
ABSL_FLAG(uint64_t, seed, 1,
          "the master seed, instead of the definition's or 1");
ABSL_FLAG(std::string, signal, "",
          "the present signal, by name or counted from 0; needed if the "
          "problem has one");
ABSL_FLAG(std::string, states, "",
          "each copy's state, by name or counted from 0, or the seats left on "
          "each leg, separated by commas; or a table like projects.csv");
ABSL_FLAG(
    std::string, table, "values",
    "values (the default), q_values, multipliers, occupancies or indices");
ABSL_FLAG(int, threads, 1,
          "the most threads to use (default: one for each core)");
ABSL_FLAG(bool, verbose, false,
          "also show skipped methods, all notes and digits, and the paper's "
          "two ratios");

namespace wcdp {
namespace {

using google::protobuf::FieldDescriptor;

constexpr int kMostThreads = 4096;

std::vector<std::string> WithCommonFlags(std::vector<std::string> names) {
  names.insert(names.end(), {"format", "root", "seed", "threads"});
  return names;
}

absl::Status AddPolicies(std::vector<Entrant>* entrants) {
  for (const std::string& entry : absl::GetFlag(FLAGS_policies)) {
    // A file's own name may have the sign in it.
    std::error_code error;
    const size_t sign = std::filesystem::exists(entry, error)
                            ? std::string::npos
                            : entry.find('=');
    const bool named = sign != std::string::npos;
    WCDP_ASSIGN_OR_RETURN(
        entrants->emplace_back(),
        At("--policies", FindEntrant(named ? entry.substr(0, sign) : "",
                                     named ? entry.substr(sign + 1) : entry)));
  }
  return absl::OkStatus();
}

absl::Status SetFlag(const std::string& name, const std::string& value,
                     Arguments* arguments) {
  Overrides* const overrides = &arguments->overrides;
  std::string error;
  if (value.empty()) return BadInput("--", name, " needs a value");
  if (!absl::FindCommandLineFlag(name)->ParseFrom(value, &error)) {
    if (name == "verbose")
      return BadInput("--verbose is '", value, "'; it needs no value");
    return BadInput(
        "--", name, " is '", value, "'; it must be a ",
        name == "row_tolerance" || name == "fail_beyond" ? "" : "whole ",
        "number that is not negative or too large");
  }

  if (name == "seed") overrides->seed = absl::GetFlag(FLAGS_seed);
  if (name == "cases") overrides->cases = absl::GetFlag(FLAGS_cases);
  if (name == "instances") {
    Experiment check;
    check.set_instances(absl::GetFlag(FLAGS_instances));
    if (const absl::Status status = CheckRanges(check); !status.ok())
      return BadInput("--", status.message());
    overrides->instances = check.instances();
  }
  if (name == "row_tolerance") {
    Problem check;
    check.set_row_tolerance(absl::GetFlag(FLAGS_row_tolerance));
    if (const absl::Status status = CheckRanges(check); !status.ok())
      return BadInput("--", status.message());
    overrides->row_tolerance = check.row_tolerance();
  }
  if (name == "policies") return AddPolicies(&overrides->entrants);
  if (name == "fail_beyond") {
    arguments->fail_beyond = absl::GetFlag(FLAGS_fail_beyond);
    if (!(*arguments->fail_beyond >= 0 && *arguments->fail_beyond < HUGE_VAL))
      return BadInput("--fail_beyond is '", value,
                      "'; it must be a finite number, and at least 0");
  }
  if (name == "threads") {
    const int threads = absl::GetFlag(FLAGS_threads);
    if (threads < 1 || threads > kMostThreads)
      return BadInput("--threads is ", threads, "; it must be from 1 to ",
                      kMostThreads);
    arguments->threads = threads;
  }
  const std::vector<std::string> formats = {"text",     "json",  "csv",
                                            "markdown", "latex", "textproto"};
  if (name == "format" && !absl::c_linear_search(formats, value)) {
    return BadInput("--format is '", value,
                    "'; it must be one of: ", absl::StrJoin(formats, ", "));
  }
  if (name == "preset" && value != "tight" && value != "paper") {
    return BadInput("--preset is '", value, "'; it must be tight or paper");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Arguments> ParseArguments(
    const std::vector<std::string>& words,
    const std::vector<std::string>& allowed) {
  const std::vector<std::string> names = WithCommonFlags(allowed);
  Arguments arguments;
  for (size_t i = 0; i < words.size(); ++i) {
    if (words[i].size() < 2 || words[i][0] != '-') {
      arguments.operands.push_back(words[i]);
      continue;
    }
    std::pair<std::string, std::string> flag = absl::StrSplit(
        words[i].substr(words[i][1] == '-' ? 2 : 1), absl::MaxSplits('=', 1));
    auto& [name, value] = flag;
    absl::c_replace(name, '-', '_');
    const bool bare = !absl::StrContains(words[i], '=');
    if (bare && name == "verbose") {
      value = "true";
    } else if (bare && i + 1 < words.size() &&
               !words[i + 1].starts_with("--")) {
      value = words[++i];
    }
    const FieldDescriptor* setting =
        Settings::descriptor()->FindFieldByName(name);
    if (setting != nullptr && absl::c_linear_search(names, kSettingsFlags)) {
      const absl::Status status =
          SetSetting(*setting, value, &arguments.overrides.settings);
      if (!status.ok()) return BadInput("--", status.message());
    } else if (name != kSettingsFlags && absl::c_linear_search(names, name)) {
      WCDP_RETURN_IF_ERROR(SetFlag(name, value, &arguments));
    } else {
      return BadInput("unknown flag --", name, "; this command takes --",
                      absl::StrJoin(names, ", --"), " (see --help)");
    }
  }
  return arguments;
}

std::string DescribeFlags(const std::vector<std::string>& allowed,
                          const std::string& formats) {
  std::string text;
  for (const std::string& name : WithCommonFlags(allowed)) {
    if (name == kSettingsFlags) continue;
    absl::StrAppendFormat(&text, "  --%-14s%s\n", name,
                          Wrap(name == "format" && !formats.empty()
                                   ? formats
                                   : absl::FindCommandLineFlag(name)->Help(),
                               18));
  }
  if (!absl::c_linear_search(allowed, kSettingsFlags)) return text;
  text += "\nSettings, which solvers/common/settings.proto explains:\n";
  for (int i = 0; i < Settings::descriptor()->field_count(); ++i) {
    const FieldDescriptor& field = *Settings::descriptor()->field(i);
    absl::StrAppend(&text, "  --", field.name(), "=", SettingChoices(field),
                    "\n");
  }
  return text;
}

}  // namespace wcdp
