#ifndef WCDP_MODELS_COMMON_PHILOX_H_
#define WCDP_MODELS_COMMON_PHILOX_H_

#include <array>
#include <cstdint>

#include "absl/base/attributes.h"

namespace wcdp {

// Philox with four words and ten rounds, of Salmon, Moraes, Dror and Shaw,
// "Parallel random numbers: as easy as 1, 2, 3" (2011). It turns a counter and
// a key into random words, of 32 or 64 bits.
template <typename Word>
struct PhiloxConstants;

template <>
struct PhiloxConstants<uint32_t> {
  using Product = uint64_t;
  static constexpr std::array<uint32_t, 2> kFactors = {0xD2511F53, 0xCD9E8D57};
  static constexpr std::array<uint32_t, 2> kKeySteps = {0x9E3779B9, 0xBB67AE85};
};

template <>
struct PhiloxConstants<uint64_t> {
  using Product = __uint128_t;
  static constexpr std::array<uint64_t, 2> kFactors = {0xD2E7470EE14C6C93,
                                                       0xCA5A826395121157};
  static constexpr std::array<uint64_t, 2> kKeySteps = {0x9E3779B97F4A7C15,
                                                        0xBB67AE8584CAA73B};
};

template <typename Word>
ABSL_ATTRIBUTE_ALWAYS_INLINE inline std::array<Word, 4> Philox(
    std::array<Word, 4> words, std::array<Word, 2> key) {
  using Constants = PhiloxConstants<Word>;
  using Product = typename Constants::Product;
  constexpr int kBits = 8 * sizeof(Word);
#pragma GCC unroll 10
  for (Word round = 0; round < 10; ++round) {
    const Product left = Product{Constants::kFactors[0]} * words[0];
    const Product right = Product{Constants::kFactors[1]} * words[2];
    words = {static_cast<Word>(right >> kBits) ^ words[1] ^
                 (key[0] + round * Constants::kKeySteps[0]),
             static_cast<Word>(right),
             static_cast<Word>(left >> kBits) ^ words[3] ^
                 (key[1] + round * Constants::kKeySteps[1]),
             static_cast<Word>(left)};
  }
  return words;
}

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_PHILOX_H_
