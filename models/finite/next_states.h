#ifndef WCDP_MODELS_FINITE_NEXT_STATES_H_
#define WCDP_MODELS_FINITE_NEXT_STATES_H_

#include <cstddef>
#include <initializer_list>
#include <numeric>
#include <utility>
#include <vector>

namespace wcdp {

// The next state of each arc, row after row. Where every row has every state,
// only one row is stored.
class NextStates {
 public:
  NextStates() = default;
  NextStates(std::initializer_list<int> states) : states_(states) {}
  static NextStates InFullRows(int num_states, size_t rows) {
    NextStates made;
    made.states_.resize(num_states);
    std::iota(made.states_.begin(), made.states_.end(), 0);
    made.full_rows_ = rows;
    return made;
  }

  size_t size() const {
    return full_rows_ > 0 ? full_rows_ * states_.size() : states_.size();
  }
  int operator[](size_t arc) const {
    return states_[full_rows_ > 0 ? arc % states_.size() : arc];
  }
  // The row that starts at this arc.
  const int* RowAt(size_t arc) const {
    return states_.data() + (full_rows_ > 0 ? 0 : arc);
  }

  // Each arc's own, to add to or to change.
  std::vector<int>& Listed() {
    if (full_rows_ > 0) {
      const std::vector<int> row = states_;
      for (size_t more = std::exchange(full_rows_, 0) - 1; more > 0; --more)
        states_.insert(states_.end(), row.begin(), row.end());
    }
    return states_;
  }
  void push_back(int state) { Listed().push_back(state); }

  bool operator==(const NextStates& other) const {
    if (full_rows_ == other.full_rows_) return states_ == other.states_;
    return NextStates(*this).Listed() == NextStates(other).Listed();
  }
  // It must not depend on the form.
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const NextStates& states) {
    for (size_t arc = 0; arc < states.size(); ++arc)
      hash = Hash::combine(std::move(hash), states[arc]);
    return hash;
  }

 private:
  std::vector<int> states_;
  size_t full_rows_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_NEXT_STATES_H_
