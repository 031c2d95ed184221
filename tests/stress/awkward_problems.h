#ifndef WCDP_TESTS_STRESS_AWKWARD_PROBLEMS_H_
#define WCDP_TESTS_STRESS_AWKWARD_PROBLEMS_H_

#include <cstdint>

#include "models/finite/problem.pb.h"
#include "models/network/network.pb.h"

namespace wcdp {

// A problem of at most 4 copies and 36 joint states. Over the seeds it has odd
// and mixed copies; probabilities down to 1e-300; rare disasters and jackpots;
// ties; dead ends; every sense; whole, fractional, off-grid, negative and huge
// usages; forbidden actions; unreachable states; repeated next states; data
// that varies by period; and discounts from 0 to 0.9999. Some cannot be met at
// all.
Problem AwkwardProblem(uint64_t seed);

// The same under average reward, with no tail below 1e-13.
Problem UnderAverageReward(Problem problem);
// The same with most projects starting at random.
Problem WithRandomStart(Problem problem, uint64_t seed);

// A network of at most 3 legs of 3 seats, with the same kinds of numbers.
Network AwkwardNetwork(uint64_t seed);

}  // namespace wcdp

#endif  // WCDP_TESTS_STRESS_AWKWARD_PROBLEMS_H_
