#include "models/tables/value_tables.h"

#include <string>

#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"

namespace wcdp {
namespace {

// Finds the columns of costs or rewards, and sees that all are of one kind.
class AmountColumns {
 public:
  // Such as "terminal_". Nothing if the table has neither kind.
  absl::StatusOr<std::optional<int>> Find(const Table& table,
                                          const std::string& prefix) {
    std::optional<int> found;
    for (const bool costs : {true, false}) {
      const std::optional<int> column =
          table.Find(prefix + (costs ? "cost" : "reward"));
      if (!column) continue;
      if (const absl::Status status = AgreeOnCosts(costs, &in_costs_);
          !status.ok())
        return table.Error(Table::kHeader, *column, "this table ",
                           status.message());
      found = column;
    }
    return found;
  }

  std::optional<bool> in_costs() const { return in_costs_; }

 private:
  std::optional<bool> in_costs_;
};

absl::StatusOr<double> NumberOrZero(const Table& table, int row,
                                    std::optional<int> column) {
  return column ? table.Number(row, *column) : 0.0;
}

absl::Status ReadActionValues(const TableSet& tables, const Problem& frame,
                              const KeyNames& names, AmountColumns* amounts,
                              ValueTables* values) {
  const Table& table = tables.actions;
  Names valid = {"type",   "state", "action", "signal",
                 "period", "cost",  "reward"};
  for (const Problem::Constraint& constraint : frame.constraints())
    valid.Add(constraint.name());
  WCDP_RETURN_IF_ERROR(
      table.AllowOnly(valid, "is no key, cost or reward, and no resource of " +
                                 tables.budgets.name()));
  std::vector<int> resources;
  for (const Problem::Constraint& constraint : frame.constraints()) {
    WCDP_ASSIGN_OR_RETURN(resources.emplace_back(),
                          table.Require(constraint.name()));
  }
  WCDP_ASSIGN_OR_RETURN(const std::optional<int> amount,
                        amounts->Find(table, ""));
  WCDP_ASSIGN_OR_RETURN(
      values->action_rows,
      KeyedRows::Read(table,
                      {kTypeKey, kStateKey, kActionKey, kSignalKey, kPeriodKey},
                      names));
  for (int row = 0; row < table.rows(); ++row) {
    ValueTables::Action& action = values->actions.emplace_back();
    WCDP_ASSIGN_OR_RETURN(action.amount, NumberOrZero(table, row, amount));
    for (const int column : resources) {
      WCDP_ASSIGN_OR_RETURN(action.usage.emplace_back(),
                            table.Number(row, column));
    }
  }
  return absl::OkStatus();
}

absl::Status ReadStateValues(const Table& table, const Problem& frame,
                             const KeyNames& names, AmountColumns* amounts,
                             ValueTables* values) {
  WCDP_RETURN_IF_ERROR(
      table.AllowOnly({"type", "state", "signal", "cost", "reward",
                       "terminal_cost", "terminal_reward"},
                      "is unknown"));
  WCDP_ASSIGN_OR_RETURN(const std::optional<int> amount,
                        amounts->Find(table, ""));
  WCDP_ASSIGN_OR_RETURN(const std::optional<int> terminal,
                        amounts->Find(table, "terminal_"));
  if (terminal && !frame.has_horizon())
    return table.Error(Table::kHeader, *terminal,
                       "terminal values need a horizon, or budgets by period");
  values->has_terminal_values = terminal.has_value();
  WCDP_ASSIGN_OR_RETURN(
      values->state_rows,
      KeyedRows::Read(table, {kTypeKey, kStateKey, kSignalKey}, names));
  for (int row = 0; row < table.rows(); ++row) {
    ValueTables::State& state = values->states.emplace_back();
    WCDP_ASSIGN_OR_RETURN(state.amount, NumberOrZero(table, row, amount));
    WCDP_ASSIGN_OR_RETURN(state.terminal, NumberOrZero(table, row, terminal));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<ValueTables> ValueTables::Read(const TableSet& tables,
                                              const Problem& frame,
                                              const KeyNames& names) {
  ValueTables values;
  AmountColumns amounts;
  WCDP_RETURN_IF_ERROR(
      ReadActionValues(tables, frame, names, &amounts, &values));
  if (tables.states)
    WCDP_RETURN_IF_ERROR(
        ReadStateValues(*tables.states, frame, names, &amounts, &values));
  const std::optional<bool> in_costs = amounts.in_costs();
  if (!in_costs)
    return tables.actions.Error(Table::kHeader, Table::kWholeRow,
                                "there is no column 'cost' or 'reward'");
  values.in_costs = *in_costs;
  return values;
}

}  // namespace wcdp
