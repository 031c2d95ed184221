#ifndef WCDP_MODELS_COMMON_HUGE_PAGES_H_
#define WCDP_MODELS_COMMON_HUGE_PAGES_H_

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace wcdp {

// Gives the system advice on the huge pages that lie wholly within a block.
// Failure is no error.
inline void AdviseOnWholePages(const void* data, size_t bytes, int advice) {
  constexpr size_t kHugePage = 2 << 20;
  void* block = const_cast<void*>(data);
  if (std::align(kHugePage, kHugePage, block, bytes) != nullptr)
    madvise(block, bytes / kHugePage * kHugePage, advice);
}

// For memory that is yet to be written. With small pages, a large array spends
// half of its time on page faults.
inline void AskForHugePages(const void* data, size_t bytes) {
  AdviseOnWholePages(data, bytes, MADV_HUGEPAGE);
}

template <typename List>
void ReserveLarge(size_t size, List* list) {
  list->reserve(size);
  AskForHugePages(list->data(), size * sizeof(*list->data()));
}

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_HUGE_PAGES_H_
