#include "solvers/finite/policies/reserving/rotas.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/algorithm/container.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// The lightest so many usages are tried.
constexpr int kMostServices = 8;

}  // namespace

Rotas::Rotas(const Model& model, const Project& project, bool on_call)
    : model_(&model), project_(&project), on_call_(on_call) {
  std::set<std::pair<double, std::vector<double>>> by_load;
  for (const Stage& stage : project.stages) {
    for (int a = 0; a < project.num_actions(); ++a) {
      const absl::Span<const double> usage = stage.Usage(a);
      double load = 0;
      for (int l = 0; l < usage.size(); ++l) {
        const Constraint& constraint = model.constraints()[l];
        load +=
            (constraint.has_ceiling() ? 1 : -1) * usage[l] / constraint.scale;
      }
      by_load.emplace(load, std::vector<double>(usage.begin(), usage.end()));
      if (by_load.size() > kMostServices) by_load.erase(--by_load.end());
    }
  }
  for (const auto& [load, usage] : by_load) services_.push_back(usage);
  rest_ = services_[0];
}

std::vector<const Rota*> Rotas::InCycle(int cycle) {
  while (longest_ < cycle) {
    ++longest_;
    std::vector<std::vector<double>> lasting;
    for (std::vector<double>& service : services_) {
      if (AddRotas(service, longest_) && service != rest_)
        lasting.push_back(std::move(service));
    }
    services_ = std::move(lasting);
  }
  std::vector<const Rota*> found;
  for (const Rota& rota : rotas_) {
    if (cycle % rota.interval == 0) found.push_back(&rota);
  }
  absl::c_stable_sort(found, [&](const Rota* one, const Rota* other) {
    return std::pair(one->service == rest_, one->interval) >
           std::pair(other->service == rest_, other->interval);
  });
  return found;
}

std::vector<double> Rotas::Usages(const Rota& rota, int cycle) const {
  std::vector<double> usages;
  for (int t = 0; t < cycle; ++t) {
    const std::vector<double>& usage =
        t % rota.interval == rota.wait ? rota.service : rest_;
    usages.insert(usages.end(), usage.begin(), usage.end());
  }
  return usages;
}

// All states start as safe at every wait, and drop out until the rest can stay
// among themselves.
bool Rotas::AddRotas(const std::vector<double>& service, int interval) {
  const std::vector<double> busy = {on_call_ ? model_->constraints()[0].largest
                                             : 0};
  std::vector<std::vector<bool>> safe(
      interval, std::vector<bool>(project_->num_states(), true));
  for (bool changed = true; std::exchange(changed, false);) {
    for (int wait = 0; wait < interval; ++wait) {
      const std::vector<bool> actions =
          LeadsInto(safe[(wait + interval - 1) % interval]);
      for (int x = 0; x < project_->num_states(); ++x) {
        if (!safe[wait][x] ||
            (CanKeepTo(x, wait == 0 ? service : rest_, actions) &&
             (!on_call_ || CanKeepTo(x, busy, actions))))
          continue;
        safe[wait][x] = false;
        changed = true;
      }
    }
  }
  if (!absl::c_linear_search(safe[0], true)) return false;
  for (int wait = 0; wait < interval; ++wait)
    rotas_.push_back({service, interval, wait, LeadsInto(safe[wait])});
  return true;
}

bool Rotas::CanKeepTo(int state, absl::Span<const double> usage,
                      const std::vector<bool>& actions) const {
  return absl::c_all_of(project_->stages, [&](const Stage& stage) {
    for (const int a : project_->Actions(state)) {
      if (actions[a] && model_->CanReplace(stage.Usage(a), usage)) return true;
    }
    return false;
  });
}

std::vector<bool> Rotas::LeadsInto(const std::vector<bool>& states) const {
  std::vector<bool> actions(project_->num_actions(), true);
  for (const Stage& stage : project_->stages) {
    CountWork(10.0 * stage.next_state.size());
    for (int a = 0; a < actions.size(); ++a) {
      for (const Stage::Arc arc : stage.Arcs(a)) {
        if (!states[arc.state]) actions[a] = false;
      }
    }
  }
  return actions;
}

}  // namespace wcdp
