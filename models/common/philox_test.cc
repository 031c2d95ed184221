#include "models/common/philox.h"

#include <cstdint>

#include "models/common/testing.h"

namespace wcdp {
namespace {

using testing::ElementsAre;

// The known answers that its authors give with their library, Random123.
TEST(Philox, GivesThePublishedWords) {
  EXPECT_THAT(Philox<uint32_t>({}, {}),
              ElementsAre(0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8));
  EXPECT_THAT(Philox<uint32_t>({~0U, ~0U, ~0U, ~0U}, {~0U, ~0U}),
              ElementsAre(0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd));
  EXPECT_THAT(Philox<uint32_t>({0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344},
                               {0xa4093822, 0x299f31d0}),
              ElementsAre(0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1));
  EXPECT_THAT(Philox<uint64_t>({}, {}),
              ElementsAre(0x16554d9eca36314c, 0xdb20fe9d672d0fdc,
                          0xd7e772cee186176b, 0x7e68b68aec7ba23b));
  EXPECT_THAT(Philox<uint64_t>({~0UL, ~0UL, ~0UL, ~0UL}, {~0UL, ~0UL}),
              ElementsAre(0x87b092c3013fe90b, 0x438c3c67be8d0224,
                          0x9cc7d7c69cd777b6, 0xa09caebf594f0ba0));
}

}  // namespace
}  // namespace wcdp
