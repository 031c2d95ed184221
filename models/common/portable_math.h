#ifndef WCDP_MODELS_COMMON_PORTABLE_MATH_H_
#define WCDP_MODELS_COMMON_PORTABLE_MATH_H_

namespace wcdp {

// The C library picks its versions of these by processor, and they differ in
// the last bit. Ours are right to a few bits, and the same everywhere.

// For x > 0.
double PortableLog(double x);
// For x <= 700.
double PortableExp(double x);
// For |x| <= 39,000.
double PortableCos(double x);

inline double PortablePow(double base, double power) {
  return PortableExp(power * PortableLog(base));
}

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_PORTABLE_MATH_H_
