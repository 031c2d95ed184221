#ifndef WCDP_MODELS_TABLES_VALUE_TABLES_H_
#define WCDP_MODELS_TABLES_VALUE_TABLES_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "models/tables/keyed_rows.h"
#include "models/tables/table_set.h"

namespace wcdp {

// The numbers of actions.csv and states.csv, as the user gave them.
struct ValueTables {
  struct Action {
    // A cost or a reward.
    double amount = 0;
    // By resource.
    std::vector<double> usage;
  };
  struct State {
    double amount = 0;
    double terminal = 0;
  };

  // `frame` names the resources.
  static absl::StatusOr<ValueTables> Read(const TableSet& tables,
                                          const Problem& frame,
                                          const KeyNames& names);

  bool in_costs = false;
  bool has_terminal_values = false;
  // Each list goes by the entries of the rows before it.
  KeyedRows action_rows;
  std::vector<Action> actions;
  std::optional<KeyedRows> state_rows;
  std::vector<State> states;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_VALUE_TABLES_H_
