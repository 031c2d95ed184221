#ifndef WCDP_PYTHON_CORE_PYTHON_ENTRANT_H_
#define WCDP_PYTHON_CORE_PYTHON_ENTRANT_H_

#include <exception>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "python/core/conversions.h"
#include "solvers/common/row_policy.h"

namespace wcdp {

// A policy in Python, for the solvers: a Player of python/wcdp/_players.py,
// whose calls give a text where they fail. An exception is kept from the
// solvers, and raised again afterwards.
class PythonEntrant {
 public:
  // `make` gives the player for a binary ModelDefinition, or None.
  explicit PythonEntrant(py::function make) : make_(std::move(make)) {}

  // Needs no GIL. The result lasts until the next call.
  absl::StatusOr<std::unique_ptr<RowPolicy>> Make(const std::string& problem) {
    bool remembers = true;
    WCDP_RETURN_IF_ERROR(InPython([&] {
      player_ = make_(py::bytes(problem));
      if (player_.is_none())
        return absl::FailedPreconditionError("it declined this problem");
      WCDP_RETURN_IF_ERROR(StatusOf(player_));
      remembers = player_.attr("remembers").cast<bool>();
      return absl::OkStatus();
    }));
    return std::make_unique<Calls>(*this, remembers);
  }

  void RaiseIfItDid() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  class Calls : public RowPolicy {
   public:
    Calls(PythonEntrant& owner, bool remembers)
        : owner_(owner), remembers_(remembers) {}

    absl::Status Start(int paths, uint64_t seed) override {
      return owner_.InPython(
          [&] { return StatusOf(owner_.player_.attr("start")(paths, seed)); });
    }
    absl::Status Act(const Rows<int>& rows, absl::Span<int> actions) override {
      return owner_.InPython([&] { return owner_.Ask(rows, actions); });
    }
    absl::Status Control(const Rows<double>& rows,
                         absl::Span<double> actions) override {
      return owner_.InPython([&] { return owner_.Ask(rows, actions); });
    }
    bool remembers() const override { return remembers_; }
    std::string note() const override {
      const py::gil_scoped_acquire acquire;
      return owner_.player_.attr("note")().cast<std::string>();
    }

   private:
    PythonEntrant& owner_;
    const bool remembers_;
  };

  static absl::Status StatusOf(const py::object& reply) {
    return py::isinstance<py::str>(reply)
               ? absl::AbortedError(reply.cast<std::string>())
               : absl::OkStatus();
  }

  absl::Status InPython(absl::FunctionRef<absl::Status()> call) {
    if (exception_) return absl::AbortedError("it raised an exception");
    const py::gil_scoped_acquire acquire;
    try {
      return call();
    } catch (const std::exception&) {
      exception_ = std::current_exception();
      return absl::AbortedError("it raised an exception");
    }
  }

  template <typename Number>
  static NumpyArray<Number> ByPath(absl::Span<const Number> all,
                                   py::ssize_t paths) {
    return NumpyArray<Number>({paths, std::ssize(all) / paths}, all.data());
  }

  template <typename Number>
  absl::Status Ask(const Rows<Number>& rows, absl::Span<Number> actions) const {
    const py::object reply = player_.attr("act")(
        ByPath(rows.states, rows.paths), rows.period,
        NumpyArray<int>(std::ssize(rows.signals), rows.signals.data()),
        ByPath(rows.balances, rows.paths));
    WCDP_RETURN_IF_ERROR(StatusOf(reply));
    const NumpyArray<Number> chosen = reply;
    if (chosen.size() != actions.size())
      return BadInput("it gives ", chosen.size(), " actions, where ",
                      actions.size(), " are needed");
    std::copy_n(chosen.data(), actions.size(), actions.begin());
    return absl::OkStatus();
  }

  const py::function make_;
  py::object player_;
  std::exception_ptr exception_;
};

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_PYTHON_ENTRANT_H_
