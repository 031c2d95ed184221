#ifndef WCDP_SOLVERS_COMMON_PENALTY_OPTIONS_H_
#define WCDP_SOLVERS_COMMON_PENALTY_OPTIONS_H_

#include <optional>

namespace wcdp {

// The value function that an information relaxation's penalty is built on.
enum class PenaltyBase { kLagrangian, kAlp, kZero, kOptimal };

// As the settings spell it.
inline const char* NameOf(PenaltyBase base) {
  constexpr const char* kNames[] = {"LAGRANGIAN", "ALP", "ZERO", "OPTIMAL"};
  return kNames[static_cast<int>(base)];
}

struct PenaltyOptions {
  PenaltyBase base = PenaltyBase::kLagrangian;
  // Whether to add, on each scenario, terms that follow a good policy's path.
  bool adapted = false;
  // Of those terms. Absent means fitted on pilot scenarios.
  std::optional<double> strength;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_PENALTY_OPTIONS_H_
