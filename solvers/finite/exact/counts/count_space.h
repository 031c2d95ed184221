#ifndef WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_SPACE_H_
#define WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_SPACE_H_

#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/core/classes.h"

namespace wcdp {

// The most spreads that are listed.
inline constexpr double kMostCountStates = 20000;

// How many ways there are to spread each class's copies over its states. As a
// double, since it may be astronomical.
double CountSpreads(const Classes& classes);

// Numbers the ways to spread some copies over S states. With t_j the copies in
// states j and above, the number is the sum over j from 1 of the binomial
// coefficient (t_j + S - 1 - j choose S - j). So it leaves out state 0, and the
// spreads of fewer copies have the first numbers.
class Spreads {
 public:
  Spreads(int copies, int states);

  // Of this many copies, at most all.
  int size(int copies) const { return ways_[states_ - 1][copies + 1]; }
  int Number(absl::Span<const int> counts) const;
  void Read(int number, absl::Span<int> counts) const;

 private:
  int copies_;
  int states_;
  // ways_[d][t] is (t + d - 1 choose d).
  std::vector<std::vector<int>> ways_;
};

// Numbers the counts of all cells, with the last class's spread varying
// fastest. CountSpreads must be small enough for an int.
class CountSpace {
 public:
  // The classes must outlive it.
  explicit CountSpace(const Classes& classes);

  int size() const { return size_; }
  const Spreads& spreads(int k) const { return spreads_[k]; }
  int Number(absl::Span<const int> counts) const;
  std::vector<int> Read(int number) const;

 private:
  const Classes& classes_;
  std::vector<Spreads> spreads_;
  int size_ = 1;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_SPACE_H_
