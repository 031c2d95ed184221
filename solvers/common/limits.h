#ifndef WCDP_SOLVERS_COMMON_LIMITS_H_
#define WCDP_SOLVERS_COMMON_LIMITS_H_

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>

#include "absl/status/status.h"
#include "absl/time/time.h"

namespace wcdp {

// The deadline and the interrupt flag of the work on this thread, and a count
// of its operations, for as long as the object lives. Limits nest, an inner one
// never outlasts an outer one, and ParallelFor hands them on to its threads.
class Limits {
 public:
  // `interrupt`, if not null, ends the work once it is set.
  explicit Limits(double seconds = HUGE_VAL,
                  const std::atomic<bool>* interrupt = nullptr);
  ~Limits();
  Limits(const Limits&) = delete;
  Limits& operator=(const Limits&) = delete;

  // From then on the work counts as interrupted. Unlike a deadline, this is
  // hidden from it until then, so all that finishes is as it would have been.
  void InterruptAt(absl::Time time) {
    interrupt_at_ = std::min(interrupt_at_, time);
  }

  // What CountWork was told so far. Call it from the thread that made this.
  double work() const;

  // Puts this thread under some other thread's limits, which may be null.
  class Adopt {
   public:
    explicit Adopt(Limits* limits);
    ~Adopt();
    Adopt(const Adopt&) = delete;
    Adopt& operator=(const Adopt&) = delete;

   private:
    Limits* before_;
  };
  static Limits* Current();

 private:
  friend bool Interrupted();
  friend double SecondsLeft();
  friend absl::Status CheckOverdue();
  static void SwitchTo(Limits* limits);

  Limits* const outer_;
  const std::atomic<bool>* interrupt_;
  absl::Time deadline_;
  absl::Time overdue_;
  absl::Time interrupt_at_ = absl::InfiniteFuture();
  std::atomic<int64_t> work_ = 0;
};

bool Interrupted();
// Infinite without a deadline.
double SecondsLeft();

// For a search that always holds a valid answer: whether to stop and give it.
inline bool TimeIsUp() { return Interrupted() || SecondsLeft() <= 0; }

// For work that is of no use unless it finishes. That gets a moment's grace,
// and then DeadlineExceeded; or Cancelled, on an interrupt.
absl::Status CheckOverdue();

// Whether an error is one of those two.
inline bool IsOverdue(const absl::Status& status) {
  return absl::IsDeadlineExceeded(status) || absl::IsCancelled(status);
}

// Very roughly, the operations of CountWork that one thread can do in the time
// left.
inline double AffordableWork() { return 1e9 * std::max(SecondsLeft(), 0.0); }

// Records work done, in operations of very roughly a nanosecond. Unlike a
// clock, the count is the same on every machine, so sample sizes may depend on
// it.
void CountWork(double operations);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_LIMITS_H_
