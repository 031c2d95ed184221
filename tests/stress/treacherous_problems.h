#ifndef WCDP_TESTS_STRESS_TREACHEROUS_PROBLEMS_H_
#define WCDP_TESTS_STRESS_TREACHEROUS_PROBLEMS_H_

#include <cstdint>

#include "models/finite/problem.pb.h"

namespace wcdp {

// A small problem of a kind that chance alone seldom makes, and on which a
// number is easily got wrong:
// - a ladder that a try climbs once in up to 1e35 times, to a better class, a
//   worse one or both;
// - a dead end whose chance underflows;
// - usages up to 1e9 that differ in their last digit;
// - a trap that all copies must fall into together;
// - a change of regime, or a rare start, that moves only what the others can
//   get;
// - ages whose cost grows exponentially;
// - huge gains and losses that cancel; and
// - moves that are all certain.
Problem TreacherousProblem(uint64_t seed);

}  // namespace wcdp

#endif  // WCDP_TESTS_STRESS_TREACHEROUS_PROBLEMS_H_
