#ifndef WCDP_MODELS_FINITE_FIELD_HELD_OUT_H_
#define WCDP_MODELS_FINITE_FIELD_HELD_OUT_H_

#include "models/finite/field/recipe.h"

namespace wcdp {

// The families on which no rule or constant of the solvers is chosen. They
// judge a change. Once a change is made to suit one of them, that family is
// held out no longer, and another must take its part. generators.proto
// describes them.
FieldRecipe Turbines();
FieldRecipe Pharmacy();
FieldRecipe Retention();
FieldRecipe Inspections();
FieldRecipe Breeding();
FieldRecipe Downlinks();

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_FIELD_HELD_OUT_H_
