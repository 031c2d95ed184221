#include "tests/support/peak_memory.h"

#include <malloc.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <string>

namespace wcdp {
namespace {

// Of the measuring thread alone, so that counting needs no lock.
thread_local bool counting = false;
thread_local int64_t held_bytes = 0;
thread_local int64_t peak_bytes = 0;

void CountBlock(void* block, int sign) {
  if (!counting) return;
  held_bytes += sign * static_cast<int64_t>(malloc_usable_size(block));
  peak_bytes = std::max(peak_bytes, held_bytes);
}

double PeakResidentKilobytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  double kilobytes = 0;
  status >> kilobytes;
  return kilobytes;
}

}  // namespace

PeakMegabytes MeasureMemory(absl::FunctionRef<void()> work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
  held_bytes = peak_bytes = 0;
  counting = true;
  work();
  counting = false;
  return {static_cast<double>(peak_bytes) / (1 << 20),
          PeakResidentKilobytes() / (1 << 10)};
}

}  // namespace wcdp

void* operator new(size_t size) {
  void* const block = std::malloc(std::max<size_t>(size, 1));
  if (block == nullptr) std::abort();
  wcdp::CountBlock(block, 1);
  return block;
}

void operator delete(void* block) noexcept {
  wcdp::CountBlock(block, -1);
  std::free(block);
}

void operator delete(void* block, size_t /*size*/) noexcept {
  operator delete(block);
}
