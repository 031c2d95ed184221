#include "models/common/portable_math.h"

#include <cmath>

#include "models/common/testing.h"

namespace wcdp {
namespace {

TEST(PortableMath, AgreesWithTheCLibrary) {
  for (int i = 1; i < 2000; ++i) {
    const double x = i / 300.0;
    EXPECT_NEAR(PortableLog(x * 1e-9), std::log(x * 1e-9), 2e-14);
    EXPECT_NEAR(PortableExp(-5 * x) / std::exp(-5 * x), 1, 1e-15);
    EXPECT_NEAR(PortableCos(x), std::cos(x), 1e-15);
  }
  EXPECT_EQ(PortablePow(0.5, 1e13), 0);
}

}  // namespace
}  // namespace wcdp
