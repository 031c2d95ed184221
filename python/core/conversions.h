#ifndef WCDP_PYTHON_CORE_CONVERSIONS_H_
#define WCDP_PYTHON_CORE_CONVERSIONS_H_

// Between C++ and Python: errors, arrays and messages. Unless it
// says otherwise, each needs the GIL.

#include <cxxabi.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <unistd.h>

#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"
#include "models/finite/long_rows.h"
#include "python/core/tables.h"

namespace wcdp {

namespace py = pybind11;

template <typename T>
using NumpyArray = py::array_t<T, py::array::c_style | py::array::forcecast>;

// What the command calls bad input is a ValueError, but for a missing file.
inline void RaiseIfError(const absl::Status& status) {
  if (status.ok()) return;
  const bool bad_input = absl::IsInvalidArgument(status) ||
                         absl::IsFailedPrecondition(status) ||
                         absl::IsResourceExhausted(status);
  py::set_error(bad_input                     ? PyExc_ValueError
                : absl::IsNotFound(status)    ? PyExc_FileNotFoundError
                : absl::IsUnavailable(status) ? PyExc_OSError
                                              : PyExc_RuntimeError,
                EscapeInvalidUtf8(status.message()).c_str());
  throw py::error_already_set();
}

template <typename T>
T RaiseIfError(absl::StatusOr<T> result) {
  RaiseIfError(result.status());
  return *std::move(result);
}

// Does the work without the GIL, and gives its value or raises its error.
//
// Once Python is shutting down, it ends a thread that asks for the GIL by
// unwinding its stack. That would abort the process, or free Python's objects
// without the GIL. So such a thread waits here for the end instead.
template <typename Work>
auto Released(Work work) {
  std::optional<decltype(work())> result;
  std::exception_ptr exception;
  PyThreadState* const thread = PyEval_SaveThread();
  try {
    result.emplace(work());
  } catch (const std::exception&) {
    exception = std::current_exception();
  }
  try {
    PyEval_RestoreThread(thread);
  } catch (const abi::__forced_unwind&) {
    while (true) pause();
  }
  if (exception) std::rethrow_exception(exception);
  return RaiseIfError(*std::move(result));
}

template <typename T>
absl::Span<const T> View(const NumpyArray<T>& array) {
  return {array.data(), static_cast<size_t>(array.size())};
}

template <typename T>
NumpyArray<T> ToNumpy(const std::vector<T>& cells) {
  return NumpyArray<T>(cells.size(), cells.data());
}

template <typename T>
NumpyArray<T> ToNumpy(const Tensor<T>& tensor) {
  return NumpyArray<T>(tensor.shape, tensor.cells.data());
}

inline constexpr char kRowsCapsule[] = "wcdp.rows";
using SharedRows = std::shared_ptr<const CopiedRows>;

// A read-only copy, whose last axis is the next state. A model that shares it
// can let go of it without the GIL, which NumPy's own memory would need.
inline NumpyArray<double> CopyRows(const NumpyArray<double>& array) {
  const std::vector shape(array.shape(), array.shape() + array.ndim());
  const SharedRows rows = std::make_shared<CopiedRows>(
      View(array), shape.empty() ? 0 : shape.back());
  const py::capsule owner(new SharedRows(rows), kRowsCapsule, [](void* held) {
    delete static_cast<SharedRows*>(held);
  });
  NumpyArray<double> copy(shape, rows->data(), owner);
  copy.attr("flags").attr("writeable") = false;
  return copy;
}

// Null unless the array is a view of such a copy.
inline SharedRows CopiedRowsOf(py::object array) {
  while (py::isinstance<py::array>(array)) array = array.attr("base");
  if (PyCapsule_IsValid(array.ptr(), kRowsCapsule) == 0) return nullptr;
  return *array.cast<py::capsule>().get_pointer<SharedRows>();
}

// Messages cross in their binary form. These two need no GIL.
template <typename Message>
absl::StatusOr<Message> FromBytes(const std::string& bytes) {
  Message message;
  if (!message.ParseFromString(bytes))
    return BadInput("the data are damaged or cut short");
  return message;
}

template <typename Message>
absl::StatusOr<std::string> ToBytes(const absl::StatusOr<Message>& message) {
  WCDP_RETURN_IF_ERROR(message.status());
  std::string bytes;
  if (!message->SerializeToString(&bytes))
    return absl::ResourceExhaustedError("too large: it takes more than 2 GiB");
  return bytes;
}

template <typename Work>
py::bytes ReleasedBytes(Work work) {
  return Released([&] { return ToBytes(work()); });
}

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_CONVERSIONS_H_
