#include "models/common/random.h"

#include <cmath>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "models/common/portable_math.h"

namespace wcdp {
namespace {

uint64_t Join(uint32_t high, uint32_t low) {
  return uint64_t{high} << 32 | low;
}

double ToUniform(uint32_t high, uint32_t low) {
  return (static_cast<double>(Join(high, low) >> 12) + 0.5) * 0x1p-52;
}

}  // namespace

uint64_t Fingerprint(absl::string_view bytes) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) {
    hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  }
  return hash;
}

std::string HexFingerprint(absl::string_view bytes) {
  return absl::StrCat(absl::Hex(Fingerprint(bytes), absl::kZeroPad16));
}

RandomStream RandomStream::Child(uint64_t index) const {
  // The last counter word keeps children's keys apart from draws.
  const auto words = Block({{static_cast<uint32_t>(index),
                             static_cast<uint32_t>(index >> 32), 0, 1}});
  return RandomStream(Join(words[0], words[1]));
}

double RandomStream::Uniform(uint32_t i, uint32_t j, uint32_t k) const {
  const auto words = Words(i, j, k);
  return ToUniform(words[0], words[1]);
}

double RandomStream::Normal(uint32_t i, uint32_t j) const {
  const auto words = Words(i, j);
  return std::sqrt(-2 * PortableLog(ToUniform(words[0], words[1]))) *
         PortableCos(2 * std::numbers::pi * ToUniform(words[2], words[3]));
}

int PickByWeight(const double* weights, int size, double share) {
  double left = 0;
  for (int i = 0; i < size; ++i) left += weights[i];
  left *= share;
  int picked = 0;
  for (int i = 0; i < size && left > 0; ++i) {
    if (weights[i] > 0) picked = i;
    left -= weights[i];
  }
  return picked;
}

}  // namespace wcdp
