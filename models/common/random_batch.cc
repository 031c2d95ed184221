#include "models/common/random_batch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/common/random_batch.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Wide = hn::CappedTag<uint64_t, RandomBatch::kSize>;

// The product of each lane's low half. High halves are never read.
HWY_INLINE hn::Vec<Wide> Multiply(hn::Vec<Wide> lanes, uint32_t factor) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(Wide(),
                 uint64_t{factor} * static_cast<uint32_t>(hn::GetLane(lanes)));
#else
  const hn::Repartition<uint32_t, Wide> halves;
  return hn::MulEven(hn::BitCast(halves, lanes), hn::Set(halves, factor));
#endif
}

}  // namespace

using Constants = PhiloxConstants<uint32_t>;

// As Philox, in place.
void PhiloxOnTarget(uint64_t key, int count,
                    uint64_t (*words)[RandomBatch::kSize]) {
  constexpr int kRounds = 10;
  const Wide d;
  for (int i = 0; i < count; i += static_cast<int>(hn::Lanes(d))) {
    auto x0 = hn::Load(d, words[0] + i);
    auto x1 = hn::Load(d, words[1] + i);
    auto x2 = hn::Load(d, words[2] + i);
    auto x3 = hn::Zero(d);
#pragma GCC unroll 10
    for (uint64_t round = 0; round < kRounds; ++round) {
      const auto left = Multiply(x0, Constants::kFactors[0]);
      const auto right = Multiply(x2, Constants::kFactors[1]);
      x0 = hn::Xor3(hn::ShiftRight<32>(right), x1,
                    hn::Set(d, key + round * Constants::kKeySteps[0]));
      x2 = hn::Xor3(hn::ShiftRight<32>(left), x3,
                    hn::Set(d, (key >> 32) + round * Constants::kKeySteps[1]));
      x1 = right;
      x3 = left;
    }
    hn::Store(x0, d, words[0] + i);
    hn::Store(x1, d, words[1] + i);
    hn::Store(x2, d, words[2] + i);
    hn::Store(x3, d, words[3] + i);
  }
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(PhiloxOnTarget);

void RandomBatch::Draw(const RandomStream& stream, int count) {
  HWY_DYNAMIC_DISPATCH(PhiloxOnTarget)(stream.key_, count, words_);
}

}  // namespace wcdp
#endif
