#include "solvers/finite/exact/counts/count_space.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wcdp {

double CountSpreads(const Classes& classes) {
  double count = 1;
  for (int k = 0; k < classes.size(); ++k) {
    const auto [fewer, more] =
        std::minmax({classes.copies(k), classes.project(k).num_states() - 1});
    for (int i = 1; i <= fewer && std::isfinite(count); ++i)
      count = count * (more + i) / i;
  }
  return std::round(count);
}

Spreads::Spreads(int copies, int states)
    : copies_(copies),
      states_(states),
      ways_(states, std::vector<int>(copies + 2, 1)) {
  for (int d = 1; d < states; ++d) {
    ways_[d][0] = 0;
    for (int t = 1; t <= copies + 1; ++t)
      ways_[d][t] = ways_[d][t - 1] + ways_[d - 1][t];
  }
}

int Spreads::Number(absl::Span<const int> counts) const {
  int number = 0;
  for (int j = states_ - 1, above = 0; j > 0; --j) {
    above += counts[j];
    number += ways_[states_ - j][above];
  }
  return number;
}

void Spreads::Read(int number, absl::Span<int> counts) const {
  int above = copies_;
  for (int j = 1; j < states_; ++j) {
    const int before = above;
    while (ways_[states_ - j][above] > number) --above;
    number -= ways_[states_ - j][above];
    counts[j - 1] = before - above;
  }
  counts[states_ - 1] = above;
}

CountSpace::CountSpace(const Classes& classes) : classes_(classes) {
  for (int k = 0; k < classes.size(); ++k)
    size_ *=
        spreads_
            .emplace_back(classes.copies(k), classes.project(k).num_states())
            .size(classes.copies(k));
}

int CountSpace::Number(absl::Span<const int> counts) const {
  int number = 0;
  for (int k = 0; k < classes_.size(); ++k)
    number = number * spreads_[k].size(classes_.copies(k)) +
             spreads_[k].Number(counts.subspan(classes_.first_cell(k)));
  return number;
}

std::vector<int> CountSpace::Read(int number) const {
  std::vector<int> counts(classes_.cells());
  for (int k = classes_.size() - 1; k >= 0; --k) {
    const int size = spreads_[k].size(classes_.copies(k));
    spreads_[k].Read(number % size,
                     absl::MakeSpan(counts).subspan(classes_.first_cell(k)));
    number /= size;
  }
  return counts;
}

}  // namespace wcdp
