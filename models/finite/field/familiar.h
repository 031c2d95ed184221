#ifndef WCDP_MODELS_FINITE_FIELD_FAMILIAR_H_
#define WCDP_MODELS_FINITE_FIELD_FAMILIAR_H_

#include "models/finite/field/recipe.h"

namespace wcdp {

// The families on which the solvers are developed. generators.proto describes
// them.
FieldRecipe Freshness();
FieldRecipe Chargers();
FieldRecipe Bridges();
FieldRecipe Outreach();
FieldRecipe Theatres();
FieldRecipe Assortment();

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_FIELD_FAMILIAR_H_
