#include "models/tables/project_types.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

// An action in one state, period and signal. It is available if it has a row of
// transitions and a row of values.
struct JoinedAction {
  bool operator==(const JoinedAction&) const = default;

  bool available = false;
  double amount = 0;
  std::vector<double> usage, next;
  std::vector<int> next_states;
};

template <typename Message>
void WriteJoined(const JoinedAction& action, bool in_costs, Message* message) {
  if (in_costs) {
    message->set_cost(action.available ? action.amount : HUGE_VAL);
  } else {
    message->set_reward(action.available ? action.amount : -HUGE_VAL);
  }
  message->mutable_usage()->Add(action.usage.begin(), action.usage.end());
  message->mutable_next()->Add(action.next.begin(), action.next.end());
  message->mutable_next_states()->Add(action.next_states.begin(),
                                      action.next_states.end());
}

template <typename T>
bool AllEqual(const std::vector<T>& list) {
  return absl::c_adjacent_find(list, std::not_equal_to<>()) == list.end();
}

template <typename Message>
void WriteBySignal(const std::vector<JoinedAction>& by_signal, bool in_costs,
                   Message* message) {
  if (AllEqual(by_signal)) return WriteJoined(by_signal[0], in_costs, message);
  for (const JoinedAction& action : by_signal)
    WriteJoined(action, in_costs, message->add_by_signal());
}

class TypeMaker {
 public:
  TypeMaker(const ChanceTable& transitions, const ValueTables& values,
            const KeyNames& names)
      : transitions_(transitions),
        moves_(transitions.rows),
        values_(values),
        names_(names),
        periods_(Count(kPeriodKey)),
        signals_(Count(kSignalKey)),
        used_(moves_.size()) {
    for (int entry = 0; entry < moves_.size(); ++entry)
      entries_by_type_[moves_.key(entry)[kTypeKey]].push_back(entry);
  }

  absl::StatusOr<ProjectType> Make(int type_number) {
    RowKey key = kAnyRow;
    key[kTypeKey] = type_number;
    const std::vector<int>& entries =
        entries_by_type_[moves_.Own(key)[kTypeKey]];
    states_ = ListNames(entries, kStateKey);
    const std::vector<int> actions = ListNames(entries, kActionKey);
    ProjectType type{.extent = {std::ssize(states_) * std::ssize(actions)}};
    // In two steps, so that the product cannot overflow.
    WCDP_RETURN_IF_ERROR(TableExtent().Add(type.extent));
    type.extent.actions *= int64_t{periods_} * signals_;
    WCDP_RETURN_IF_ERROR(total_.Add(type.extent));
    const int64_t numbers_before = total_.numbers;
    for (const int state : states_) {
      key[kStateKey] = state;
      type.states.Add(names_.names[kStateKey][state]);
      WCDP_RETURN_IF_ERROR(WriteState(key, actions, type.project.add_states()));
    }
    type.extent.numbers = total_.numbers - numbers_before;
    return type;
  }

  // A row that nothing matches is most likely one with a mistake in it.
  absl::Status CheckAllUsed() const {
    const auto unused = absl::c_find(used_, false);
    if (unused == used_.end()) return absl::OkStatus();
    const int entry = static_cast<int>(unused - used_.begin());
    return moves_.table().Error(
        moves_.rows(entry)[0], moves_.column(kActionKey),
        values_.action_rows.table().name(), " has no row for ",
        names_.Describe(values_.action_rows.Own(moves_.key(entry))));
  }

 private:
  // How many names of this key the projects must tell apart.
  int Count(KeyColumn key) const {
    const bool varies = moves_.has(key) || values_.action_rows.has(key) ||
                        (values_.state_rows && values_.state_rows->has(key));
    return varies ? names_.names[key].size() : 1;
  }

  // In rising order.
  std::vector<int> ListNames(const std::vector<int>& entries,
                             KeyColumn key) const {
    std::set<int> listed;
    for (const int entry : entries) listed.insert(moves_.key(entry)[key]);
    if (moves_.has(key)) return {listed.begin(), listed.end()};
    std::vector<int> all(names_.names[key].size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  absl::StatusOr<ValueTables::State> StateValues(const RowKey& key) const {
    if (!values_.state_rows) return ValueTables::State();
    const KeyedRows& rows = *values_.state_rows;
    if (const std::optional<int> entry = rows.Find(key))
      return values_.states[*entry];
    return BadInput(rows.table().name(), " has no row for ",
                    names_.Describe(rows.Own(key)));
  }

  absl::StatusOr<JoinedAction> Join(const RowKey& key) {
    const std::optional<int> move = moves_.Find(key),
                             action = values_.action_rows.Find(key);
    if (!move || !action) return JoinedAction();
    used_[*move] = true;
    WCDP_ASSIGN_OR_RETURN(const ValueTables::State state, StateValues(key));
    JoinedAction joined{true, values_.actions[*action].amount + state.amount,
                        values_.actions[*action].usage};
    for (const ChanceTable::Chance& chance : transitions_.chances[*move]) {
      const auto next = absl::c_lower_bound(states_, chance.next);
      if (next == states_.end() || *next != chance.next)
        return moves_.table().Error(
            chance.row, chance.column,
            "this leads to a state with no action: there is no row for ",
            names_.Describe(moves_.Own(
                {key[kTypeKey], chance.next, kAnyName, kAnyName, kAnyName})));
      joined.next.push_back(chance.probability);
      joined.next_states.push_back(static_cast<int>(next - states_.begin()));
    }
    WCDP_RETURN_IF_ERROR(total_.Add(
        {.numbers = std::ssize(joined.usage) + std::ssize(joined.next)}));
    return joined;
  }

  // Marks the nodes, by period and signal, at which it is available.
  absl::Status WriteAction(RowKey key, std::vector<bool>* served,
                           Problem::Action* action) {
    action->set_name(names_.names[kActionKey][key[kActionKey]]);
    std::vector<std::vector<JoinedAction>> by_period(periods_);
    for (int node = 0; node < served->size(); ++node) {
      key[kPeriodKey] = node / signals_;
      key[kSignalKey] = node % signals_;
      WCDP_ASSIGN_OR_RETURN(JoinedAction joined, Join(key));
      if (joined.available) (*served)[node] = true;
      by_period[key[kPeriodKey]].push_back(std::move(joined));
    }
    if (AllEqual(by_period)) {
      WriteBySignal(by_period[0], values_.in_costs, action);
      return absl::OkStatus();
    }
    for (const std::vector<JoinedAction>& by_signal : by_period)
      WriteBySignal(by_signal, values_.in_costs, action->add_by_period());
    return absl::OkStatus();
  }

  absl::Status WriteTerminalValues(RowKey key, Problem::State* state) const {
    std::vector<double> by_signal;
    for (key[kSignalKey] = 0; key[kSignalKey] < signals_; ++key[kSignalKey]) {
      WCDP_ASSIGN_OR_RETURN(const ValueTables::State values, StateValues(key));
      by_signal.push_back(values.terminal);
    }
    if (!AllEqual(by_signal)) {
      (values_.in_costs ? state->mutable_terminal_cost_by_signal()
                        : state->mutable_terminal_reward_by_signal())
          ->Add(by_signal.begin(), by_signal.end());
    } else if (values_.in_costs) {
      state->set_terminal_cost(by_signal[0]);
    } else {
      state->set_terminal_reward(by_signal[0]);
    }
    return absl::OkStatus();
  }

  // It lists all of its type's actions, so that each keeps one number.
  absl::Status WriteState(RowKey key, const std::vector<int>& actions,
                          Problem::State* state) {
    state->set_name(names_.names[kStateKey][key[kStateKey]]);
    if (values_.has_terminal_values)
      WCDP_RETURN_IF_ERROR(WriteTerminalValues(key, state));
    std::vector<bool> served(static_cast<size_t>(periods_) * signals_);
    for (const int action : actions) {
      key[kActionKey] = action;
      WCDP_RETURN_IF_ERROR(WriteAction(key, &served, state->add_actions()));
    }
    const int node =
        static_cast<int>(absl::c_find(served, false) - served.begin());
    if (node == served.size()) return absl::OkStatus();
    key[kActionKey] = kAnyName;
    if (periods_ > 1) key[kPeriodKey] = node / signals_;
    if (signals_ > 1) key[kSignalKey] = node % signals_;
    return BadInput("no action has a row in both ", moves_.table().name(),
                    " and ", values_.action_rows.table().name(), " for ",
                    names_.Describe(key));
  }

  const ChanceTable& transitions_;
  const KeyedRows& moves_;
  const ValueTables& values_;
  const KeyNames& names_;
  const int periods_, signals_;
  std::map<int, std::vector<int>> entries_by_type_;
  // By entry of the transitions.
  std::vector<bool> used_;
  TableExtent total_;
  // Of the type that is being made.
  std::vector<int> states_;
};

}  // namespace

absl::Status TableExtent::Add(const TableExtent& more) {
  actions += more.actions;
  numbers += more.numbers;
  if (actions <= kMostActions && numbers <= kMostNumbers)
    return absl::OkStatus();
  return BadInput(
      "too large: over all projects, states, periods and signals, the tables "
      "give more than the limit of ",
      actions > kMostActions
          ? absl::StrCat(kMostActions, " actions")
          : absl::StrCat(kMostNumbers, " probabilities and usages"),
      "; give alike projects as copies");
}

absl::StatusOr<std::vector<ProjectType>> MakeProjectTypes(
    const ChanceTable& transitions, const ValueTables& values,
    const KeyNames& names) {
  TypeMaker maker(transitions, values, names);
  std::vector<ProjectType> types(std::max(1, names.names[kTypeKey].size()));
  for (int type = 0; type < types.size(); ++type) {
    WCDP_ASSIGN_OR_RETURN(types[type], maker.Make(type));
  }
  WCDP_RETURN_IF_ERROR(maker.CheckAllUsed());
  return types;
}

}  // namespace wcdp
