#ifndef WCDP_SOLVERS_PLANNER_EXPECTED_GAIN_H_
#define WCDP_SOLVERS_PLANNER_EXPECTED_GAIN_H_

namespace wcdp {

// What a round is expected to take off the upper end of a gap's interval. The
// figures need only rank the rounds: none can make a result invalid.

// From sampling a rival that now seems to trail by `deficit`, with this
// standard error, until it is known whether it leads.
double GainOfComparing(double deficit, double error);

// From refining a method whose gap is `own`, with this standard error, when the
// best pair's is `best`. Refining keeps a share of the gap that is uniform from
// `least_share` to 1. No more than `needed` is of use.
double GainOfRefining(double own, double error, double best, double least_share,
                      double needed);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_PLANNER_EXPECTED_GAIN_H_
