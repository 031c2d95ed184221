#include "cli/interrupt.h"

#include <atomic>

namespace wcdp {
namespace {

std::atomic<bool> interrupted = false;

void NoteInterrupt(int /*signal*/) { interrupted = true; }

}  // namespace

CatchInterrupt::CatchInterrupt() : limits_(HUGE_VAL, &interrupted) {
  struct sigaction action = {};
  action.sa_handler = NoteInterrupt;
  action.sa_flags = SA_RESTART | SA_RESETHAND;
  sigaction(SIGINT, &action, &before_);
}

CatchInterrupt::~CatchInterrupt() { sigaction(SIGINT, &before_, nullptr); }

}  // namespace wcdp
