#ifndef WCDP_MODELS_COMMON_SHARED_NUMBERS_H_
#define WCDP_MODELS_COMMON_SHARED_NUMBERS_H_

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <utility>
#include <vector>

#include "absl/types/span.h"

namespace wcdp {

// A list of numbers that grows at its end, or takes another owner's where they
// lie. For a large array, a copy would take longer than solving.
class SharedNumbers {
 public:
  using value_type = double;
  using const_iterator = const double*;

  SharedNumbers() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for a vector.
  SharedNumbers(std::vector<double> numbers) : own_(std::move(numbers)) {
    ViewOwn();
  }
  SharedNumbers(std::initializer_list<double> numbers)
      : SharedNumbers(std::vector(numbers)) {}
  // The owner must keep them as they are.
  SharedNumbers(absl::Span<const double> numbers,
                std::shared_ptr<const void> owner)
      : view_(numbers), owner_(std::move(owner)) {}

  SharedNumbers(const SharedNumbers& other)
      : view_(other.view_), own_(other.own_), owner_(other.owner_) {
    if (!owner_) ViewOwn();
  }
  SharedNumbers(SharedNumbers&& other) noexcept { Swap(other); }
  SharedNumbers& operator=(SharedNumbers other) noexcept {
    Swap(other);
    return *this;
  }

  size_t size() const { return view_.size(); }
  bool empty() const { return view_.empty(); }
  const double* data() const { return view_.data(); }
  const double* begin() const { return view_.begin(); }
  const double* end() const { return view_.end(); }
  const double& operator[](size_t i) const { return data()[i]; }
  // NOLINTNEXTLINE(google-explicit-constructor): as above.
  operator std::vector<double>() const { return {begin(), end()}; }

  void reserve(size_t size) {
    Own().reserve(size);
    ViewOwn();
  }
  void push_back(double number) {
    Own().push_back(number);
    ViewOwn();
  }
  void Append(absl::Span<const double> numbers) {
    Own();
    own_.insert(own_.end(), numbers.begin(), numbers.end());
    ViewOwn();
  }

  bool operator==(const SharedNumbers& other) const {
    return view_ == other.view_;
  }
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const SharedNumbers& numbers) {
    return Hash::combine(std::move(hash), numbers.view_);
  }

 private:
  void ViewOwn() { view_ = own_; }
  std::vector<double>& Own() {
    if (owner_) *this = std::vector(begin(), end());
    return own_;
  }
  void Swap(SharedNumbers& other) noexcept {
    std::swap(view_, other.view_);
    own_.swap(other.own_);
    owner_.swap(other.owner_);
  }

  absl::Span<const double> view_;
  std::vector<double> own_;
  std::shared_ptr<const void> owner_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_SHARED_NUMBERS_H_
