#ifndef WCDP_EXPERIMENTS_RANKING_RANKING_CHARTS_H_
#define WCDP_EXPERIMENTS_RANKING_RANKING_CHARTS_H_

#include <vector>

#include "experiments/ranking/ranking.pb.h"
#include "experiments/render/svg.h"

namespace wcdp {

// Dolan and Moré's performance profile: for each factor, the share of the
// instances on which a policy's 1 + gap is within that factor of the least.
Chart ProfileChart(const Ranking& ranking);

// The gap against the number of projects, with 95% intervals: one chart for
// each series that has at least `least_sizes` instances.
std::vector<Chart> GapCharts(const Ranking& ranking, int least_sizes);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RANKING_RANKING_CHARTS_H_
