#include "models/common/portable_math.h"

#include "hwy/contrib/math/math-inl.h"
#include "hwy/highway.h"

namespace wcdp {
namespace {

// Highway's baseline target, with no dispatch at run time.
namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<double, 1> kOne;

}  // namespace

double PortableLog(double x) {
  return hn::GetLane(hn::Log(kOne, hn::Set(kOne, x)));
}

double PortableExp(double x) {
  return hn::GetLane(hn::Exp(kOne, hn::Set(kOne, x)));
}

double PortableCos(double x) {
  return hn::GetLane(hn::Cos(kOne, hn::Set(kOne, x)));
}

}  // namespace wcdp
