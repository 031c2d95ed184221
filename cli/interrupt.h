#ifndef WCDP_CLI_INTERRUPT_H_
#define WCDP_CLI_INTERRUPT_H_

#include <csignal>

#include "solvers/common/limits.h"

namespace wcdp {

// While it lives, the first Ctrl-C ends this thread's work in good order: see
// Interrupted. A second one kills the process as usual.
class CatchInterrupt {
 public:
  CatchInterrupt();
  ~CatchInterrupt();
  CatchInterrupt(const CatchInterrupt&) = delete;
  CatchInterrupt& operator=(const CatchInterrupt&) = delete;

 private:
  const Limits limits_;
  struct sigaction before_ = {};
};

}  // namespace wcdp

#endif  // WCDP_CLI_INTERRUPT_H_
