#ifndef WCDP_PYTHON_CORE_QUESTIONS_H_
#define WCDP_PYTHON_CORE_QUESTIONS_H_

#include <vector>

#include "absl/time/clock.h"
#include "models/finite/context.h"
#include "python/core/conversions.h"
#include "python/core/jobs.h"

namespace wcdp {

inline const Model& FiniteModelOf(const ReadyModel& ready) {
  const Model* const model = std::get_if<Model>(&ready.model);
  if (model == nullptr) throw py::value_error("needs finite projects");
  return *model;
}

// What a policy is asked: for each row of `states`, a signal unless there are
// none, and a row of balances.
struct Question {
  Context ContextOf(int64_t row) const {
    const int64_t width = balances.shape(1);
    const absl::Span<const double> own =
        View(balances).subspan(row * width, width);
    Context context{.period = period, .balances = {own.begin(), own.end()}};
    if (signals.size() > 0) context.signal = View(signals)[row];
    return context;
  }

  NumpyArray<int> states;
  int period;
  NumpyArray<int> signals;
  NumpyArray<double> balances;
};

// `act` gives one row of actions for each row of the question.
template <typename Act>
NumpyArray<int> ActOnEach(const Question& question, Act act) {
  const NumpyArray<int>& states = question.states;
  if (states.ndim() != 2) throw py::value_error("states must be a matrix");
  const int64_t rows = states.shape(0), width = states.shape(1);
  if (question.balances.ndim() != 2 || question.balances.shape(0) != rows ||
      (question.signals.size() != 0 && question.signals.size() != rows))
    throw py::value_error("signals and balances must have the rows of states");
  const absl::Span<const int> all = View(states);
  Tensor<int> table{{rows, width}};
  for (int64_t row = 0; row < rows;) {
    // Only Python can take a Ctrl-C, so it gets its turn now and then.
    Released([&]() -> absl::Status {
      const absl::Time end = absl::Now() + absl::Milliseconds(50);
      do {
        WCDP_ASSIGN_OR_RETURN(
            const std::vector<int> actions,
            act(question.ContextOf(row), all.subspan(row * width, width)));
        table.shape[1] = std::ssize(actions);
        table.cells.insert(table.cells.end(), actions.begin(), actions.end());
      } while (++row < rows && absl::Now() < end);
      return absl::OkStatus();
    });
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  }
  return ToNumpy(table);
}

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_QUESTIONS_H_
