#ifndef WCDP_SOLVERS_FINITE_POLICIES_RESERVING_ROTAS_H_
#define WCDP_SOLVERS_FINITE_POLICIES_RESERVING_ROTAS_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"

namespace wcdp {

// A *rota* is a promise about a copy's usage for ever: a *service* at a fixed
// interval, and its project's lightest usage in between.
struct Rota {
  std::vector<double> service;
  int interval;
  // The periods before the first service.
  int wait;
  // By action: whether the copy can keep to the rota from the next period on,
  // whatever its luck.
  std::vector<bool> follows;
};

// The rotas that one project can keep to, at all nodes.
class Rotas {
 public:
  // With `on_call`, a copy must also be able to take the constraint's largest
  // usage in any period. The model and the project must outlive this.
  Rotas(const Model& model, const Project& project, bool on_call);

  // Those whose intervals divide the cycle, with the longest intervals first.
  std::vector<const Rota*> InCycle(int cycle);

  // Period by period, for each constraint.
  std::vector<double> Usages(const Rota& rota, int cycle) const;

 private:
  // Appends a rota for each wait, unless no state can keep to them.
  bool AddRotas(const std::vector<double>& service, int interval);
  // Whether, in every stage, a state has one of `actions` with no more usage.
  bool CanKeepTo(int state, absl::Span<const double> usage,
                 const std::vector<bool>& actions) const;
  // By action.
  std::vector<bool> LeadsInto(const std::vector<bool>& states) const;

  const Model* model_;
  const Project* project_;
  bool on_call_;
  std::vector<double> rest_;
  // Those that may yet serve at a longer interval.
  std::vector<std::vector<double>> services_;
  // Up to that interval.
  std::vector<Rota> rotas_;
  int longest_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_RESERVING_ROTAS_H_
