#ifndef WCDP_TESTS_STRESS_EXCUSES_H_
#define WCDP_TESTS_STRESS_EXCUSES_H_

#include <string>

#include "models/finite/problem.pb.h"

namespace wcdp {

// What in a problem can put it beyond a method. It is read from the message
// alone, and not from what the method says.
class Excuses {
 public:
  explicit Excuses(const Problem& problem);

  // Why a method that gave this reason may give no number, or no bound; empty
  // if it may not.
  std::string For(const std::string& method, const std::string& reason) const;

 private:
  // For the problem under one signal, whose own least chance is given.
  void AddChances(const Problem& problem, double least_shared);

  // Whether some states may leave no feasible action; whether one move, a joint
  // move or a way through a project is unlikely; whether numbers differ a
  // millionfold; and whether 100 periods or more count.
  bool dead_ends_ = false;
  bool rare_events_ = false;
  bool wide_range_ = false;
  bool patient_ = false;
};

}  // namespace wcdp

#endif  // WCDP_TESTS_STRESS_EXCUSES_H_
