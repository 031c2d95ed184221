#ifndef WCDP_EXPERIMENTS_RUN_CERTIFY_PLAN_H_
#define WCDP_EXPERIMENTS_RUN_CERTIFY_PLAN_H_

#include "experiments/result.pb.h"
#include "experiments/run/plan.h"
#include "solvers/certificate/certify.h"

namespace wcdp {

// Which bounds of a solve to certify: the ALP if `row` has it, and a relaxation
// unless the methods were named and none of them is one. The plan is that of
// PlanSolve.
CertificateOptions CertificateOptionsOf(const Plan& plan, const Row& row);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_CERTIFY_PLAN_H_
