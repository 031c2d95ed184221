#include "solvers/common/limits.h"

#include <algorithm>
#include <utility>

#include "absl/time/clock.h"

namespace wcdp {
namespace {

constexpr absl::Duration kGrace = absl::Milliseconds(300);

thread_local Limits* current = nullptr;
// Not yet added to `current`, for which threads would contend.
thread_local int64_t uncounted = 0;

}  // namespace

Limits::Limits(double seconds, const std::atomic<bool>* interrupt)
    : outer_(current),
      interrupt_(interrupt),
      deadline_(absl::Now() + absl::Seconds(seconds)),
      overdue_(deadline_ + kGrace) {
  if (outer_ != nullptr) {
    if (interrupt_ == nullptr) interrupt_ = outer_->interrupt_;
    deadline_ = std::min(deadline_, outer_->deadline_);
    overdue_ = std::min(overdue_, outer_->overdue_);
    interrupt_at_ = outer_->interrupt_at_;
  }
  SwitchTo(this);
}

Limits::~Limits() {
  SwitchTo(outer_);
  uncounted += work_;
}

double Limits::work() const {
  return static_cast<double>(work_ + (current == this ? uncounted : 0));
}

Limits::Adopt::Adopt(Limits* limits) : before_(current) { SwitchTo(limits); }

Limits::Adopt::~Adopt() { SwitchTo(before_); }

Limits* Limits::Current() { return current; }

void Limits::SwitchTo(Limits* limits) {
  const int64_t work = std::exchange(uncounted, 0);
  if (current != nullptr && work != 0) current->work_ += work;
  current = limits;
}

bool Interrupted() {
  if (current == nullptr) return false;
  return (current->interrupt_ != nullptr && *current->interrupt_) ||
         (current->interrupt_at_ != absl::InfiniteFuture() &&
          absl::Now() > current->interrupt_at_);
}

double SecondsLeft() {
  if (current == nullptr || current->deadline_ == absl::InfiniteFuture())
    return HUGE_VAL;
  return absl::ToDoubleSeconds(current->deadline_ - absl::Now());
}

absl::Status CheckOverdue() {
  if (Interrupted()) return absl::CancelledError("interrupted");
  if (current != nullptr && current->overdue_ != absl::InfiniteFuture() &&
      absl::Now() > current->overdue_)
    return absl::DeadlineExceededError(
        "no result within the time limit (time_limit_seconds, or "
        "total_seconds)");
  return absl::OkStatus();
}

void CountWork(double operations) {
  uncounted += static_cast<int64_t>(operations);
}

}  // namespace wcdp
