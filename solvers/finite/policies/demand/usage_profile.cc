#include "solvers/finite/policies/demand/usage_profile.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "Eigen/Eigenvalues"
#include "models/common/magnitudes.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// Of the first component's variance. Less is rounding.
constexpr double kLeastComponent = 1e-5;
// A state that the sample never met can lie any distance out.
constexpr float kFarthest = 30;

}  // namespace

UsageProfile::UsageProfile(const Model& model) : model_(model) {
  for (const Project& project : model.projects())
    components_.emplace_back(project.num_states(), Loads::Zero());
}

void UsageProfile::Prepend(Node node, const Table& choices,
                           absl::Span<const double> weights,
                           const Table& presence) {
  std::vector<int> resources;
  for (int l = 0; l < weights.size(); ++l) {
    if (weights[l] > 0) resources.push_back(l);
  }
  const int size = kLoads + static_cast<int>(resources.size());
  // By project: a column for each state.
  std::vector<Eigen::MatrixXd> tables;
  Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(size, size);
  for (int n = 0; n < model_.num_projects(); ++n) {
    const Project& project = model_.projects()[n];
    const Stage& stage = project.stage(node);
    CountWork(1.0 * size * size * project.num_states() +
              3.0 * stage.next_state.size());
    Eigen::MatrixXd& table =
        tables.emplace_back(Eigen::MatrixXd::Zero(size, project.num_states()));
    Eigen::VectorXd mean = Eigen::VectorXd::Zero(size);
    for (int x = 0; x < project.num_states(); ++x) {
      double total = 0;
      for (const int a : project.Actions(x)) total += choices[n][a];
      for (const int a : project.Actions(x)) {
        if (choices[n][a] == 0 || !project.usable[a]) continue;
        const double share = choices[n][a] / total;
        table.col(x).head<kLoads>() +=
            share * model_.discount() * ExpectLoads(stage, a, components_[n]);
        for (int i = 0; i < resources.size(); ++i) {
          const int l = resources[i];
          table(kLoads + i, x) +=
              share * weights[l] *
              Snap(stage.Usage(a)[l] / model_.constraints()[l].scale);
        }
      }
      mean += presence[n][x] * table.col(x);
    }
    table.colwise() -= mean;
    for (int x = 0; x < project.num_states(); ++x) {
      if (presence[n][x] > 0)
        covariance += project.copies * presence[n][x] *
                      table.col(x).lazyProduct(table.col(x).transpose());
    }
  }

  CountWork(15.0 * size * size * size);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(covariance);
  Eigen::Matrix<double, kLoads, Eigen::Dynamic> directions =
      solver.eigenvectors().rightCols<kLoads>().transpose();
  const Demand variances = solver.eigenvalues().tail<kLoads>();
  for (int k = 0; k < kLoads; ++k) {
    const bool kept =
        variances[k] > std::max(kLeastComponent * variances.maxCoeff(), 1e-20);
    deviations_[k] = kept ? std::sqrt(variances[k]) : 0;
    if (!kept) directions.row(k).setZero();
  }
  for (int n = 0; n < model_.num_projects(); ++n) {
    for (int x = 0; x < components_[n].size(); ++x)
      components_[n][x] =
          directions.lazyProduct(tables[n].col(x)).cast<float>();
  }
}

std::shared_ptr<const LoadTables> UsageProfile::ToLoads() const {
  const Loads scales =
      deviations_.unaryExpr([](double size) { return size > 0 ? 1 / size : 0; })
          .cast<float>();
  LoadTables loads = components_;
  for (std::vector<Loads>& table : loads) {
    for (Loads& own : table)
      own = own.cwiseProduct(scales).cwiseMax(-kFarthest).cwiseMin(kFarthest);
  }
  return std::make_shared<const LoadTables>(std::move(loads));
}

}  // namespace wcdp
