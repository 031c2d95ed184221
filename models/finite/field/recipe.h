#ifndef WCDP_MODELS_FINITE_FIELD_RECIPE_H_
#define WCDP_MODELS_FINITE_FIELD_RECIPE_H_

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "models/finite/project_maker.h"

namespace wcdp {

// How to make the problems of one family.
struct FieldRecipe {
  // Writes the project of that number, and returns its size.
  std::function<double(ProjectMaker&, int number)> make_project;
  // Given the sum of the sizes.
  std::function<std::vector<double>(double size)> budgets;
  double discount = 0.95;
  std::optional<int> horizon;
  // So many of the last budgets are minimums.
  int minimums = 0;
};

// A budget for one in every `each` of `size` projects, and for one at least.
inline double OneIn(double each, double size) {
  return std::max(1.0, std::floor(size / each));
}

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_FIELD_RECIPE_H_
