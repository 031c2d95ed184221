#ifndef WCDP_MODELS_COMMON_RANDOM_BATCH_H_
#define WCDP_MODELS_COMMON_RANDOM_BATCH_H_

#include <cstdint>

#include "models/common/random.h"

namespace wcdp {

// Many calls of RandomStream::Words at once, on vectors, with the same results.
// One draw at a time would take a third of a simulation's time.
class RandomBatch {
 public:
  static constexpr int kSize = 64;

  // Asks for Words(i, j, k) as draw number `draw`.
  void Ask(int draw, uint32_t i, uint32_t j, uint32_t k) {
    words_[0][draw] = i;
    words_[1][draw] = j;
    words_[2][draw] = k;
  }

  // Makes the first `count` draws, each of which must be asked for again first.
  void Draw(const RandomStream& stream, int count);

  uint32_t word(int draw, int index) const {
    return static_cast<uint32_t>(words_[index][draw]);
  }

 private:
  // In 64 bits, the width of Philox's products.
  alignas(64) uint64_t words_[4][kSize] = {};
};

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_RANDOM_BATCH_H_
