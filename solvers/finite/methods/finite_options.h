#ifndef WCDP_SOLVERS_FINITE_METHODS_FINITE_OPTIONS_H_
#define WCDP_SOLVERS_FINITE_METHODS_FINITE_OPTIONS_H_

#include <optional>
#include <string>
#include <vector>

#include "solvers/common/settings.pb.h"
#include "solvers/finite/information/separable_bound.h"
#include "solvers/finite/lagrangian/alp.h"
#include "solvers/finite/lagrangian/lagrangian.h"

namespace wcdp {

// The settings, as the algorithms for finite projects take them.
struct FiniteOptions {
  // The setting `coupling`: how a scenario's rows share their draws.
  enum class Draws { kIndependent, kCommon, kSorted };

  enum class FlipOrder { kByRule, kByNumber, kAtRandom };

  static FiniteOptions From(const Settings& settings);

  const EvaluationOptions& evaluation() const { return relaxation.evaluation; }
  double work_limit() const { return evaluation().work_limit; }

  LagrangianOptions lagrangian;
  AlpOptions alp;
  RelaxationOptions relaxation;
  Draws draws;
  double effort;
  // Whether a separable penalty's base is chosen on pilots.
  bool chooses_base;
  // By name or number, as given.
  std::vector<std::string> kept_constraints;
  // settings.proto explains these.
  std::optional<int> window;
  bool terminal_value;
  bool random_rounding;
  FlipOrder flip_order;
  std::optional<int> periods;
  std::optional<int> burn_in;
};

// The tightest bracket that we know how to get.
Settings TightSettings();

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_FINITE_OPTIONS_H_
