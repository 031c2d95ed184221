#ifndef WCDP_SOLVERS_FINITE_MDP_SOFT_PROJECT_H_
#define WCDP_SOLVERS_FINITE_MDP_SOFT_PROJECT_H_

#include <vector>

#include "Eigen/Core"
#include "models/finite/model.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// A PricedProject over a finite horizon in which each maximum is *soft*:
// T log sum exp(Q / T), at a temperature T. Its value is then a smooth function
// of the multipliers, and falls to the true one with T.
//
// Rewards are over their scale, and usages over each constraint's. A point
// lists the multipliers period by period.
class SoftProject {
 public:
  SoftProject(const Model& model, const Project& project, int periods,
              Weights weights);

  // Returns the value of all its copies. A temperature of 0 gives the true one.
  double Solve(const Eigen::VectorXd& point, double temperature);

  // Adds the last value's derivatives, of which the second only to the lower
  // triangle. That matrix has further rows, up to a multiple of kWidestVector.
  // Returns what the soft policy earns, before prices.
  double AddDerivatives(Eigen::VectorXd* gradient, Eigen::MatrixXd* hessian);

 private:
  // The long rows of transitions that several of a stage's actions have.
  struct SharedRows {
    int count = 0;
    // -1 for any other.
    std::vector<int> of_action;
  };

  double Usage(const Stage& stage, int action, int l) const {
    return stage.Usage(action)[l] / model_.constraints()[l].scale;
  }
  double FollowPolicy(Eigen::VectorXd* gradient);
  void AddCurvature(Eigen::MatrixXd* hessian) const;

  const Model& model_;
  const Project& project_;
  const int periods_;
  const std::vector<double> start_;
  // In the order in which they can first be reached, and by period how many
  // can.
  std::vector<int> states_, reached_;
  // By stage.
  std::vector<SharedRows> shared_;
  double temperature_ = 0;
  // By period: each action's probability, and each state's discounted copies.
  std::vector<std::vector<double>> chances_, copies_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_SOFT_PROJECT_H_
