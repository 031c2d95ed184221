#include "solvers/common/read_settings.h"

#include <cmath>

namespace wcdp {

SampleOptions ReadSampleOptions(const Settings& settings) {
  return {
      .bound_scenarios = settings.scenarios(),
      .policy_scenarios = settings.has_policy_scenarios()
                              ? settings.policy_scenarios()
                              : settings.scenarios(),
      .max_scenarios = settings.max_scenarios(),
      .cap = IfGiven(settings.has_max_scenarios(), settings.max_scenarios()),
      .precision = IfGiven(settings.has_precision(), settings.precision()),
      .timed = settings.has_time_limit_seconds(),
      .work_target =
          IfGiven(settings.has_work_target(), settings.work_target()),
      .policy_control = settings.policy_control()};
}

PenaltyOptions ReadPenaltyOptions(const Settings& settings) {
  PenaltyOptions options;
  switch (settings.penalty()) {
    case Settings::LAGRANGIAN:
      break;
    case Settings::ALP:
      options.base = PenaltyBase::kAlp;
      break;
    case Settings::ZERO:
      options.base = PenaltyBase::kZero;
      break;
    case Settings::OPTIMAL:
      options.base = PenaltyBase::kOptimal;
      break;
    case Settings::ADAPTED:
      options = {.adapted = true, .strength = 1};
      break;
    case Settings::FITTED:
      options.adapted = true;
      break;
  }
  if (settings.has_strength()) {
    options.adapted = options.adapted || settings.strength() > 0;
    options.strength = settings.strength();
  }
  return options;
}

double Effort(const Settings& settings) {
  return settings.effort() > 0 ? settings.effort() : 1;
}

double TimeLimit(const Settings& settings) {
  return settings.has_time_limit_seconds() ? settings.time_limit_seconds()
                                           : HUGE_VAL;
}

}  // namespace wcdp
