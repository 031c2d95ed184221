#ifndef WCDP_MODELS_FINITE_FIELD_FAMILIAR_H_
#define WCDP_MODELS_FINITE_FIELD_FAMILIAR_H_

#include "models/finite/field/recipe.h"

namespace wcdp {

// The families on which the solvers are developed. generators.proto describes
// them.
Recipe Freshness();
Recipe Chargers();
Recipe Bridges();
Recipe Outreach();
Recipe Theatres();
Recipe Assortment();

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_FIELD_FAMILIAR_H_
