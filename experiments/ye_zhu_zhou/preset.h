#ifndef WCDP_EXPERIMENTS_YE_ZHU_ZHOU_PRESET_H_
#define WCDP_EXPERIMENTS_YE_ZHU_ZHOU_PRESET_H_

#include "models/finite/problem.pb.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// The protocol of Ye, Zhu and Zhou's Table I. `penalty` is the one that will be
// used, which decides whether its truncation is valid.
Settings PaperSettings(const Problem& problem, Settings::Penalty penalty);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_YE_ZHU_ZHOU_PRESET_H_
