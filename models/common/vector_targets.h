#ifndef WCDP_MODELS_COMMON_VECTOR_TARGETS_H_
#define WCDP_MODELS_COMMON_VECTOR_TARGETS_H_

#include <cstdint>

#include "absl/functional/function_ref.h"
#include "hwy/targets.h"

namespace wcdp {

// For tests and benchmarks: calls `use` with the name of each instruction set
// that this machine supports, while the kernels run on it.
inline void ForEachVectorTarget(absl::FunctionRef<void(const char*)> use) {
  for (int64_t left = hwy::SupportedTargets() & HWY_TARGETS; left != 0;
       left &= left - 1) {
    hwy::SetSupportedTargetsForTest(left & -left);
    use(hwy::TargetName(left & -left));
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_VECTOR_TARGETS_H_
