#ifndef WCDP_MODELS_COMMON_RANDOM_H_
#define WCDP_MODELS_COMMON_RANDOM_H_

#include <array>
#include <cstdint>
#include <string>

#include "absl/base/attributes.h"
#include "absl/strings/string_view.h"
#include "models/common/philox.h"

namespace wcdp {

// FNV-1a. Unlike absl::Hash, it is the same in every process and release.
uint64_t Fingerprint(absl::string_view bytes);
// The same, as 16 hexadecimal digits.
std::string HexFingerprint(absl::string_view bytes);

// A counter-based (Philox) source of random numbers. A draw depends only on the
// stream's path from the seed and on its own coordinates, never on which draws
// came before, so neither threads nor the order of work can change it.
class RandomStream {
 public:
  explicit RandomStream(uint64_t seed) : key_(seed) {}

  // Independent streams below this one.
  RandomStream Child(uint64_t index) const;
  RandomStream Child(absl::string_view name) const {
    return Child(Fingerprint(name));
  }

  // Four independent words.
  ABSL_ATTRIBUTE_ALWAYS_INLINE std::array<uint32_t, 4> Words(
      uint32_t i, uint32_t j = 0, uint32_t k = 0) const {
    return Block({i, j, k, 0});
  }

  // Uniform on the open interval (0, 1).
  double Uniform(uint32_t i, uint32_t j = 0, uint32_t k = 0) const;

  // Standard normal.
  double Normal(uint32_t i, uint32_t j = 0) const;

 private:
  friend class RandomBatch;

  ABSL_ATTRIBUTE_ALWAYS_INLINE std::array<uint32_t, 4> Block(
      std::array<uint32_t, 4> counter) const {
    return Philox<uint32_t>(counter, {static_cast<uint32_t>(key_),
                                      static_cast<uint32_t>(key_ >> 32)});
  }

  uint64_t key_;
};

// The place, of `size`, at which the weights' running sum passes `share` of
// their total.
int PickByWeight(const double* weights, int size, double share);

// Of one or more pairs of an outcome and its chance: the outcome that a uniform
// `draw` picks. Saved rollouts depend on how it breaks ties.
template <typename Outcomes>
auto PickOutcome(const Outcomes& outcomes, double draw) {
  auto [picked, unused] = *outcomes.begin();
  for (const auto [outcome, chance] : outcomes) {
    picked = outcome;
    draw -= chance;
    if (draw < 0) break;
  }
  return picked;
}

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_RANDOM_H_
