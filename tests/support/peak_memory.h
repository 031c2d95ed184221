#ifndef WCDP_TESTS_SUPPORT_PEAK_MEMORY_H_
#define WCDP_TESTS_SUPPORT_PEAK_MEMORY_H_

#include "absl/functional/function_ref.h"

namespace wcdp {

struct PeakMegabytes {
  // Held through operator new. It is exact, so even small jobs can be compared.
  double allocated;
  // Of the whole process, as the kernel counts them.
  double resident;
};

// The most memory that `work`, on one thread, holds at once. Linking this
// replaces operator new.
PeakMegabytes MeasureMemory(absl::FunctionRef<void()> work);

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_PEAK_MEMORY_H_
