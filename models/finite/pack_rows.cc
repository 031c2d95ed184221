#include "models/finite/pack_rows.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "models/finite/project_builder.h"

namespace wcdp {

bool PackRows(const GivenRows& rows, double row_tolerance, Stage* stage) {
  const size_t count = stage->reward.size();
  const bool dense = rows.first_next.empty();
  stage->first_next.resize(count + 1);
  if (dense && rows.copy != nullptr &&
      rows.copy->CanBeShared(rows.num_states) &&
      *std::min_element(stage->reward.begin(), stage->reward.end()) >
          -HUGE_VAL) {
    for (int row = 0; row <= count; ++row)
      stage->first_next[row] = row * rows.num_states;
    stage->next_state = NextStates::InFullRows(rows.num_states, count);
    stage->probability = SharedNumbers(rows.probability, rows.copy);
    return true;
  }
  const size_t most = dense ? CountArcs(rows.probability)
                            : rows.first_next[count] - rows.first_next[0];
  Reserve(count, most, stage);
  std::vector<int>& listed = stage->next_state.Listed();
  // Rows gather here, within the nearest cache, and are appended many at once.
  constexpr size_t kBatch = 1024;
  std::vector<double> chances(std::min(kBatch, most) + rows.num_states);
  std::vector<int> states(chances.size());
  size_t held = 0;
  for (size_t row = 0; row < count; ++row) {
    const size_t start = held;
    // Arrays often hold zeros for a forbidden action, so its row is not read.
    if (stage->reward[row] > -HUGE_VAL) {
      const size_t first = dense ? row * rows.num_states : rows.first_next[row];
      const size_t length =
          dense ? rows.num_states : rows.first_next[row + 1] - first;
      if (length > rows.num_states) return false;
      bool sound = true;
      int last = -1;
      for (size_t k = 0; k < length; ++k) {
        const int state =
            dense ? static_cast<int>(k) : rows.next_state[first + k];
        const double chance = rows.probability[first + k];
        sound &= (state > last) & (chance >= 0);
        states[held] = last = state;
        chances[held] = chance;
        held += chance != 0;
      }
      const double sum =
          std::accumulate(chances.data() + start, chances.data() + held, 0.0);
      if (!sound || last >= rows.num_states || !IsNearOne(sum, row_tolerance))
        return false;
      if (held - start < kLongRow ||
          !NeedsNoDivision({chances.data() + start, held - start})) {
        for (size_t k = start; k < held; ++k) chances[k] /= sum;
      }
    }
    stage->first_next[row + 1] =
        stage->first_next[row] + static_cast<int>(held - start);
    if (held < kBatch && row + 1 < count) continue;
    listed.insert(listed.end(), states.data(), states.data() + held);
    stage->probability.Append({chances.data(), held});
    held = 0;
  }
  return true;
}

}  // namespace wcdp
