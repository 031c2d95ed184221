#ifndef WCDP_SOLVERS_FINITE_CORE_WEIGHTS_H_
#define WCDP_SOLVERS_FINITE_CORE_WEIGHTS_H_

namespace wcdp {

// The distribution of states whose mean bound is minimised.
enum class Weights { kInitialState, kUniform };

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_WEIGHTS_H_
