#include "models/finite/context.h"

#include <string>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "models/common/check_ranges.h"
#include "models/common/names.h"
#include "models/common/status_macros.h"

namespace wcdp {

namespace {

absl::Status NoSuchSignal(const Signal& signal, absl::string_view given) {
  std::vector<std::string> states(signal.size());
  for (int s = 0; s < signal.size(); ++s) states[s] = signal.Describe(s);
  return BadInput("signal is ", given,
                  "; it must be one of: ", absl::StrJoin(states, ", "));
}

absl::Status CheckBalances(const Model& model, const Context& context) {
  const std::vector<double>& balances = context.balances;
  const std::vector<int>& carried = model.carried();
  if (balances.empty() && (context.period == 0 || carried.empty()))
    return absl::OkStatus();
  if (carried.empty())
    return BadInput("there are balances, but no budget carries over");
  if (balances.size() != carried.size())
    return BadInput("balances ",
                    balances.empty()
                        ? "is missing"
                        : absl::StrCat("has length ", balances.size()),
                    "; give what the earlier periods left of each of the ",
                    carried.size(), " budgets that carry over");
  for (int i = 0; i < carried.size(); ++i) {
    if (!(balances[i] >= -model.constraints()[carried[i]].tolerance &&
          balances[i] <= kLargestNumber))
      return BadInput("balances[", i, "] is ", balances[i],
                      "; it must be from 0 to ", kLargestNumber);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<int> FindSignal(const Problem& frame, absl::string_view text) {
  if (!frame.has_signal())
    return BadInput("signal is '", text, "', but the problem has no signal");
  const auto& states = frame.signal().states();
  const auto named = [&](const Problem::SignalState& state) {
    return state.name() == text;
  };
  auto found = absl::c_find_if(states, named);
  if (found == states.end())
    found = absl::c_find_if(states, [&](const Problem::SignalState& state) {
      return absl::EqualsIgnoreCase(absl::StripAsciiWhitespace(state.name()),
                                    absl::StripAsciiWhitespace(text));
    });
  if (found != states.end()) return static_cast<int>(found - states.begin());
  if (int number = 0; absl::SimpleAtoi(text, &number)) return number;
  WCDP_ASSIGN_OR_RETURN(const Signal signal, Signal::Read(frame));
  return NoSuchSignal(signal, absl::StrCat("'", text, "'"));
}

absl::StatusOr<int> FindPeriod(const Problem& frame, absl::string_view name) {
  Names names;
  for (int t = 0; t < frame.period_names_size(); ++t) {
    names.Add(frame.period_names(t));
    if (names.Find(name)) return t;
  }
  return BadInput(Quoted(name), " is no period's name",
                  names.size() > 0 ? names.Suggestion(name)
                                   : "; give a whole number, counted from 0");
}

absl::StatusOr<Node> NodeOf(const Model& model, const Context& context) {
  WCDP_RETURN_IF_ERROR(CheckPeriodWithin(context.period, model.horizon()));
  WCDP_RETURN_IF_ERROR(CheckBalances(model, context));
  const Signal& signal = model.signal();
  const int state = context.signal.value_or(model.has_signal() ? -1 : 0);
  if (state >= 0 && state < signal.size())
    return signal.At(context.period, state)
        .Carrying(context.balances.empty() ? nullptr : context.balances.data());
  if (!model.has_signal())
    return BadInput("signal is ", state, ", but the problem has no signal");
  return NoSuchSignal(signal, context.signal ? absl::StrCat(state) : "missing");
}

}  // namespace wcdp
