#include "models/finite/read_constraint.h"

#include <vector>

#include "models/common/status_macros.h"
#include "models/finite/read_project.h"
#include "models/finite/signal.h"

namespace wcdp {

absl::StatusOr<Constraint> ReadConstraint(const Problem& frame,
                                          const Problem::Constraint& source) {
  const auto& by_both = source.budget_by_period_and_signal();
  if (source.has_budget() + source.has_total_budget() +
          !source.budget_by_period().empty() +
          !source.budget_by_signal().empty() + !by_both.empty() !=
      1)
    return BadInput("give exactly one of budget and budget_by_period",
                    frame.has_signal()
                        ? "; or in their place budget_by_signal, "
                          "budget_by_period_and_signal or total_budget"
                        : "; or in their place total_budget");
  if (source.has_total_budget() && source.has_carry_over() &&
      !source.carry_over())
    return BadInput("a total_budget always carries over; leave carry_over out");
  if (CarriesOver(source)) {
    const char* const field =
        source.has_total_budget() ? "total_budget" : "carry_over";
    if (!frame.has_horizon()) return BadInput(field, " needs a horizon");
    if (source.sense() != Problem::Constraint::AT_MOST)
      return BadInput(field, " needs the sense AT_MOST");
  }
  WCDP_RETURN_IF_ERROR(
      CheckPeriods("budget_by_period", source.budget_by_period_size(), frame));
  WCDP_RETURN_IF_ERROR(
      CheckSignals("budget_by_signal", source.budget_by_signal_size(), frame));
  if (!by_both.empty() && (!frame.has_horizon() || !frame.has_signal()))
    return BadInput("budget_by_period_and_signal needs a horizon and a signal");
  const int signals = CountSignals(frame);
  if (!by_both.empty() && by_both.size() != frame.horizon() * signals)
    return BadInput("budget_by_period_and_signal has length ", by_both.size(),
                    "; it must have one entry for each of the signal's ",
                    signals, " states in each of the ", frame.horizon(),
                    " periods");

  Constraint constraint{.name = source.name(), .sense = source.sense()};
  std::vector<double>& budgets = constraint.budgets;
  if (source.has_budget()) budgets = {source.budget()};
  if (source.has_total_budget()) {
    budgets.resize(signals, source.total_budget());
    budgets.resize(static_cast<size_t>(frame.horizon()) * signals);
  }
  for (const double budget : source.budget_by_period())
    budgets.insert(budgets.end(), signals, budget);
  budgets.insert(budgets.end(), source.budget_by_signal().begin(),
                 source.budget_by_signal().end());
  budgets.insert(budgets.end(), by_both.begin(), by_both.end());
  return constraint;
}

void WriteConstraint(const Constraint& constraint, Problem* frame) {
  Problem::Constraint& written = *frame->add_constraints();
  written.set_name(constraint.name);
  written.set_sense(constraint.sense);
  if (constraint.carries_over()) written.set_carry_over(true);
  const std::vector<double>& budgets = constraint.budgets;
  if (budgets.size() == 1) return written.set_budget(budgets[0]);
  (!frame->has_signal() ? written.mutable_budget_by_period()
   : budgets.size() == CountSignals(*frame)
       ? written.mutable_budget_by_signal()
       : written.mutable_budget_by_period_and_signal())
      ->Assign(budgets.begin(), budgets.end());
}

}  // namespace wcdp
