#ifndef WCDP_SOLVERS_FINITE_CORE_CLASSES_H_
#define WCDP_SOLVERS_FINITE_CORE_CLASSES_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"

namespace wcdp {

// Copies that can stand in for each other form a *class*. A *cell* is a class
// with one of its states, and a *move* a class with one of its actions. The
// number of copies in each cell is all that a policy needs to know.
class Classes {
 public:
  // Projects that differ only in name, copies and start are one class. Classes
  // come in the order of their first projects.
  static Classes Merged(const Model& model);
  // Each copy is a class.
  static Classes Apart(const Model& model);

  const Model& model() const { return *model_; }
  int size() const { return static_cast<int>(first_project_.size()); }
  int of_copy(int copy) const { return class_of_[copy]; }
  int copies(int k) const { return copies_[k]; }
  // The first of its projects, which stands for them all.
  int first_project(int k) const { return first_project_[k]; }
  const Project& project(int k) const {
    return model_->projects()[first_project_[k]];
  }
  // For Merged: the class of each project.
  std::vector<int> OfProjects() const;

  int first_cell(int k) const { return first_cell_[k]; }
  int cells() const { return first_cell_.back(); }
  int first_move(int k) const { return first_move_[k]; }
  int moves() const { return first_move_.back(); }

  // By cell: the copies in it, and their expected number in period 0.
  std::vector<int> Count(absl::Span<const int> states) const;
  std::vector<double> MeanStart() const;
  // By class: one project with all its copies, which start as they do on
  // average. It has no stages yet.
  std::vector<Project> Pools() const;
  // Sums a table by move over each cell's moves.
  std::vector<double> ByCell(absl::Span<const double> by_move) const;

  // Gives each copy an action, so that `taken` copies make each move.
  void HandOut(absl::Span<const int> states, std::vector<int> taken,
               absl::Span<int> actions) const;
  // Whether that joint action meets the constraints.
  bool IsFeasible(Node node, absl::Span<const int> taken) const;

 private:
  explicit Classes(const Model& model) : model_(&model) {}
  void AddClass(int project);
  void AddCopies(int k, int count);

  const Model* model_;
  std::vector<int> first_project_;
  std::vector<int> copies_;
  std::vector<int> class_of_;
  std::vector<int> first_cell_ = {0};
  std::vector<int> first_move_ = {0};
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_CLASSES_H_
