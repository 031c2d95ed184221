#include "experiments/ye_zhu_zhou/preset.h"

namespace wcdp {

Settings PaperSettings(const Problem& problem, Settings::Penalty penalty) {
  // The paper has three discounts. Others take the next one up, or the last.
  const double discount = problem.discount();
  Settings settings;
  settings.set_weights(Settings::UNIFORM);
  settings.set_keep_misfits(true);
  settings.set_iterations(discount <= 0.9    ? 200
                          : discount <= 0.95 ? 400
                                             : 1000);
  if (!problem.has_horizon() && discount < 1 && penalty != Settings::ZERO) {
    settings.set_truncation(discount <= 0.9    ? 50
                            : discount <= 0.95 ? 100
                                               : 150);
  }
  return settings;
}

}  // namespace wcdp
