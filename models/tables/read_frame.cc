#include "models/tables/read_frame.h"

#include <map>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "models/finite/signal.h"
#include "models/tables/chance_table.h"

namespace wcdp {
namespace {

constexpr int kLongestHorizon = 100'000;

// The rows of problem.csv.
class SettingRows {
 public:
  static absl::StatusOr<SettingRows> Read(const Table& table) {
    const Names known = {"carry_over", "exactly",  "at_least",
                         "name",       "discount", "horizon",
                         "criterion",  "signal",   "row_tolerance"};
    // The first name a resource, and may come once for each.
    constexpr int kRepeatable = 3;
    SettingRows settings(table);
    WCDP_ASSIGN_OR_RETURN(const int key, table.Require("setting"));
    WCDP_ASSIGN_OR_RETURN(settings.column_, table.Require("value"));
    for (int row = 0; row < table.rows(); ++row) {
      WCDP_ASSIGN_OR_RETURN(const int setting,
                            table.OneOf(row, key, known, "is no setting"));
      std::vector<int>& rows = settings.rows_[known[setting]];
      if (setting >= kRepeatable && !rows.empty())
        return table.Error(row, key, "row ", table.RowNumber(rows[0]),
                           " has this setting too");
      rows.push_back(row);
    }
    return settings;
  }

  const Table& table() const { return table_; }
  // Of the values.
  int column() const { return column_; }
  absl::Span<const int> Of(const std::string& setting) const {
    const auto found = rows_.find(setting);
    return found == rows_.end() ? absl::Span<const int>() : found->second;
  }

 private:
  explicit SettingRows(const Table& table) : table_(table) {}

  const Table& table_;
  int column_ = 0;
  std::map<std::string, std::vector<int>> rows_;
};

absl::Status ReadPlainSettings(const SettingRows& settings, Problem* frame) {
  const Table& table = settings.table();
  const int column = settings.column();
  for (const int row : settings.Of("name"))
    frame->set_name(std::string(table.cell(row, column)));
  for (const int row : settings.Of("discount")) {
    WCDP_ASSIGN_OR_RETURN(const double discount,
                          table.Number(row, column, 0, 1));
    if (absl::StrContains(table.cell(row, column), '%') && discount < 0.5)
      return table.Error(
          row, column, Quoted(table.cell(row, column)),
          absl::StrFormat(" looks like a rate of interest, but the discount is "
                          "a factor; for that rate give %.6g",
                          1 / (1 + discount)));
    frame->set_discount(discount);
  }
  for (const int row : settings.Of("criterion")) {
    WCDP_ASSIGN_OR_RETURN(
        const int criterion,
        table.OneOf(row, column, {"total", "average"}, "is no criterion"));
    if (criterion == Problem::AVERAGE) frame->set_criterion(Problem::AVERAGE);
  }
  for (const int row : settings.Of("row_tolerance")) {
    WCDP_ASSIGN_OR_RETURN(const double tolerance,
                          table.Number(row, column, 0, 0.5));
    frame->set_row_tolerance(tolerance);
  }
  return absl::OkStatus();
}

absl::Status ReadHorizon(const SettingRows& settings, const Names& periods,
                         Problem* frame) {
  if (periods.size() > kLongestHorizon)
    return BadInput("the tables have ", periods.size(),
                    " periods; the limit is ", kLongestHorizon);
  if (periods.size() > 0) frame->set_horizon(periods.size());
  for (int t = 0; t < periods.size(); ++t) frame->add_period_names(periods[t]);
  const Table& table = settings.table();
  for (const int row : settings.Of("horizon")) {
    WCDP_ASSIGN_OR_RETURN(const int horizon, table.Whole(row, settings.column(),
                                                         1, kLongestHorizon));
    if (frame->has_horizon() && horizon != frame->horizon())
      return table.Error(row, settings.column(), "the horizon is ", horizon,
                         ", but the tables have ", periods.size(), " periods");
    frame->set_horizon(horizon);
  }
  const bool ends = frame->has_horizon() || frame->discount() < 1;
  if (frame->criterion() == Problem::AVERAGE && ends)
    return table.Error(
        settings.Of("criterion")[0], settings.column(),
        "the average takes no discount, no horizon and no periods");
  if (frame->criterion() != Problem::AVERAGE && !ends)
    return BadInput(table.name(),
                    ": give a discount below 1, a horizon or the criterion "
                    "'average'; or give the budgets a column 'period'");
  return absl::OkStatus();
}

absl::Status ReadSharedSignal(const TableSet& tables,
                              const SettingRows& settings, KeyNames* names,
                              Problem* frame) {
  const absl::Span<const int> first = settings.Of("signal");
  if (!tables.signal) {
    names->rules[kSignalKey] =
        "is a signal, but the table signal.csv is missing";
    if (first.empty()) return absl::OkStatus();
    return settings.table().Error(first[0], settings.column(), "this ",
                                  names->rules[kSignalKey]);
  }
  WCDP_RETURN_IF_ERROR(names->TakeFromFirst(kSignalKey, {&*tables.signal}));
  WCDP_ASSIGN_OR_RETURN(
      const ChanceTable moves,
      ChanceTable::Read(*tables.signal, {kSignalKey}, kSignalKey,
                        frame->row_tolerance(), names));
  const Names& signals = names->names[kSignalKey];
  if (signals.size() > Signal::kMostStates)
    return BadInput(tables.signal->name(), " has ", signals.size(),
                    " signals; the limit is ", Signal::kMostStates);
  if (first.empty())
    return BadInput(settings.table().name(),
                    ": the setting 'signal' is missing; give the signal of the "
                    "first period, such as ",
                    Quoted(signals[0]));
  WCDP_ASSIGN_OR_RETURN(
      const int initial,
      settings.table().OneOf(first[0], settings.column(), signals,
                             names->rules[kSignalKey]));
  frame->mutable_signal()->set_initial_state(initial);
  for (int s = 0; s < signals.size(); ++s) {
    Problem::SignalState& state = *frame->mutable_signal()->add_states();
    state.set_name(signals[s]);
    state.mutable_next()->Resize(signals.size(), 0);
    // The entries come in the order of the signals, unless one stands for all.
    for (const ChanceTable::Chance& chance :
         moves.chances[moves.rows.has(kSignalKey) ? s : 0])
      state.set_next(chance.next, chance.probability);
  }
  return absl::OkStatus();
}

// The table's rows, by period and then by signal.
absl::StatusOr<std::vector<int>> ListBudgetRows(const KeyedRows& budgets,
                                                const KeyNames& names) {
  const auto count = [&](KeyColumn key) {
    return budgets.has(key) ? names.names[key].size() : 1;
  };
  std::vector<int> rows;
  RowKey key = kAnyRow;
  for (key[kPeriodKey] = 0; key[kPeriodKey] < count(kPeriodKey);
       ++key[kPeriodKey]) {
    for (key[kSignalKey] = 0; key[kSignalKey] < count(kSignalKey);
         ++key[kSignalKey]) {
      const std::optional<int> entry = budgets.Find(key);
      if (!entry)
        return BadInput(budgets.table().name(), " has no row for ",
                        names.Describe(budgets.Own(key)));
      rows.push_back(budgets.rows(*entry)[0]);
    }
  }
  return rows;
}

absl::StatusOr<Names> ReadBudgets(const Table& table, const KeyNames& names,
                                  Problem* frame) {
  WCDP_ASSIGN_OR_RETURN(
      const KeyedRows budgets,
      KeyedRows::Read(table, {kPeriodKey, kSignalKey}, names));
  WCDP_ASSIGN_OR_RETURN(const std::vector<int> rows,
                        ListBudgetRows(budgets, names));
  const Names reserved = {"type", "state", "action", "cost", "reward"};
  Names resources;
  for (int column = 0; column < table.headings().size(); ++column) {
    const std::string& resource = table.headings()[column];
    if (budgets.headings().Find(resource)) continue;
    if (reserved.Find(resource))
      return table.Error(
          Table::kHeader, column,
          "this heading has another meaning in the table of actions; give the "
          "resource a name of its own there too");
    resources.Add(resource);
    Problem::Constraint& constraint = *frame->add_constraints();
    constraint.set_name(resource);
    for (const int row : rows) {
      WCDP_ASSIGN_OR_RETURN(const double budget, table.Number(row, column));
      if (budgets.has(kPeriodKey) && budgets.has(kSignalKey)) {
        constraint.add_budget_by_period_and_signal(budget);
      } else if (budgets.has(kPeriodKey)) {
        constraint.add_budget_by_period(budget);
      } else if (budgets.has(kSignalKey)) {
        constraint.add_budget_by_signal(budget);
      } else {
        constraint.set_budget(budget);
      }
    }
  }
  return resources;
}

absl::Status ReadBudgetRules(const SettingRows& settings,
                             const Names& resources, const std::string& source,
                             Problem* frame) {
  const Table& table = settings.table();
  for (const std::string setting : {"exactly", "at_least", "carry_over"}) {
    for (const int row : settings.Of(setting)) {
      WCDP_ASSIGN_OR_RETURN(const int resource,
                            table.OneOf(row, settings.column(), resources,
                                        "is no resource of " + source));
      Problem::Constraint& constraint = *frame->mutable_constraints(resource);
      if (constraint.has_sense())
        return table.Error(
            row, settings.column(),
            "a resource takes only one of exactly, at_least and carry_over");
      if (setting != "carry_over") {
        constraint.set_sense(setting == "exactly"
                                 ? Problem::Constraint::EXACTLY
                                 : Problem::Constraint::AT_LEAST);
      } else if (frame->has_horizon()) {
        constraint.set_carry_over(true);
      } else {
        return table.Error(row, settings.column(),
                           "carry_over needs a horizon, or budgets by period");
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Problem> ReadFrame(const TableSet& tables,
                                  std::optional<double> row_tolerance,
                                  KeyNames* names) {
  Problem frame;
  WCDP_ASSIGN_OR_RETURN(const SettingRows settings,
                        SettingRows::Read(tables.problem));
  WCDP_RETURN_IF_ERROR(ReadPlainSettings(settings, &frame));
  if (row_tolerance) frame.set_row_tolerance(*row_tolerance);
  WCDP_RETURN_IF_ERROR(ReadSharedSignal(tables, settings, names, &frame));
  WCDP_RETURN_IF_ERROR(names->TakeFromFirst(
      kPeriodKey, {&tables.budgets, &tables.actions, &tables.transitions}));
  // Before the horizon, which a misspelt column of periods would leave out.
  WCDP_ASSIGN_OR_RETURN(const Names resources,
                        ReadBudgets(tables.budgets, *names, &frame));
  WCDP_RETURN_IF_ERROR(ReadHorizon(settings, names->names[kPeriodKey], &frame));
  WCDP_RETURN_IF_ERROR(
      ReadBudgetRules(settings, resources, tables.budgets.name(), &frame));
  return frame;
}

}  // namespace wcdp
