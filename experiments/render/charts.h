#ifndef WCDP_EXPERIMENTS_RENDER_CHARTS_H_
#define WCDP_EXPERIMENTS_RENDER_CHARTS_H_

#include <vector>

#include "experiments/render/svg.h"
#include "experiments/result.pb.h"

namespace wcdp {

// The table's own plot or, if it has none, its policy and bounds by row. Then,
// if the paper's instances are lost, the printed values within our ensemble.
// Intervals are 95%.
std::vector<Chart> ChartsOf(const ResultTable& table);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_CHARTS_H_
