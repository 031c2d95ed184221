#include "solvers/finite/methods/presets.h"

namespace wcdp {

Settings TightSettings() {
  Settings settings;
  settings.set_scenarios(200);
  settings.set_policy_scenarios(2000);
  settings.set_policy_control(true);
  settings.set_exact_control(true);
  settings.set_penalty(Settings::FITTED);
  settings.set_inner_horizon(Settings::DISCOUNTED);
  settings.set_coupling(Settings::SORTED);
  settings.set_iterations(5000);
  // With the methods' shares, this comes to under a minute on two cores.
  settings.set_work_target(3e10);
  settings.set_effort(1);
  return settings;
}

}  // namespace wcdp
