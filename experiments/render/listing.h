#ifndef WCDP_EXPERIMENTS_RENDER_LISTING_H_
#define WCDP_EXPERIMENTS_RENDER_LISTING_H_

#include <string>

#include "absl/status/statusor.h"
#include "experiments/render/sheet.h"

namespace wcdp {

// The root's experiments, and all models and methods.
absl::StatusOr<Sheet> Listing(const std::string& root);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_LISTING_H_
