#include "solvers/common/parallel.h"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "solvers/common/limits.h"
#include "tbb/info.h"
#include "tbb/parallel_for.h"
#include "tbb/task_arena.h"

namespace wcdp {

void WithThreads(int threads, absl::FunctionRef<void()> work) {
  if (threads == 0) return work();
  Limits* const limits = Limits::Current();
  tbb::task_arena(std::min(threads, tbb::info::default_concurrency()))
      .execute([&] {
        const Limits::Adopt adopt(limits);
        work();
      });
}

int CountThreads() { return tbb::this_task_arena::max_concurrency(); }

void ParallelFor(int count, absl::FunctionRef<void(int)> body) {
  if (count == 1) return body(0);
  // Isolated, or a waiting thread would start another instance on top of its
  // own, and memory would have no bound.
  Limits* const limits = Limits::Current();
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(0, count, [&](int index) {
      const Limits::Adopt adopt(limits);
      body(index);
    });
  });
}

absl::Status TryParallelFor(int count,
                            absl::FunctionRef<absl::Status(int)> body) {
  std::atomic<int> first_failure = count;
  std::mutex mutex;
  absl::Status error;
  ParallelFor(count, [&](int index) {
    if (index > first_failure) return;
    const absl::Status status = body(index);
    if (status.ok()) return;
    const std::lock_guard<std::mutex> lock(mutex);
    if (index < first_failure) {
      first_failure = index;
      error = status;
    }
  });
  return error;
}

}  // namespace wcdp
