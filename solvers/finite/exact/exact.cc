#include "solvers/finite/exact/exact.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/value_tensor.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/mdp/policy_iteration.h"

namespace wcdp {
namespace {

constexpr double kMostJointStates = 5e6;
constexpr double kMostStoredValues = 1.2e8;
// The walks recurse once for each copy.
constexpr double kMostJointCopies = 2000;
constexpr int kCheckedCopies = 8;
constexpr char kInstead[] = "lagrangian or information_practical";

// The Bellman operator. It picks a slot for each copy in turn, and applies that
// slot's rows and rewards along the copy's axis of the value tensor; joint
// actions that begin alike share that work.
class BellmanOperator {
 public:
  BellmanOperator(const Model& model, bool records)
      : model_(model),
        records_(records),
        space_(model, Group::Whole(model)),
        tensors_(model.num_copies() + 1),
        chosen_(model.num_copies()),
        slots_(model.num_signals()) {}

  const JointSpace& space() const { return space_; }

  std::vector<double> Apply(Node node, const std::vector<double>& next,
                            double inflation) {
    node_ = node;
    inflation_ = inflation;
    space_.SetNode(node);
    std::vector<std::vector<Slot>>& slots = slots_[node.signal()];
    if (slots.empty() || model_.LastPeriod(model_.num_stages()) > 0) {
      slots.clear();
      for (const Project& project : model_.projects())
        slots.push_back(MakeSlots(project, node));
    }
    Discount(next, model_.discount(), &tensors_[0]);
    best_.assign(next.size(), kDead);
    if (records_ && inflation == 0) {
      winners_.clear();
      winner_of_.assign(next.size(), ActionTable::kNone);
    }
    Descend(0, 1);
    return std::move(best_);
  }

  // The best actions of the last sweep without inflation, as a period of a
  // table.
  std::vector<int> Choices(JointActionNumbers* numbers) const {
    std::vector<int> choices = winner_of_;
    std::vector<int> listed(model_.num_copies());
    for (int x = 0; x < choices.size(); ++x) {
      if (choices[x] == ActionTable::kNone) continue;
      for (int c = 0; c < listed.size(); ++c) {
        const Slot& slot = *winners_[choices[x]][c];
        const auto place = std::lower_bound(
            slot.states.begin(), slot.states.end(), space_.StateOf(x, c));
        listed[c] = model_.copy(c)
                        .stage(node_)
                        .listed[slot.actions[place - slot.states.begin()]];
      }
      choices[x] = numbers->Of(listed);
    }
    return choices;
  }

 private:
  // `outer` is the product of the sizes of the slots chosen so far.
  void Descend(int c, int outer) {
    if (c == space_.num_copies()) {
      const double* value = tensors_[c].data();
      CountWork(2.0 * outer);
      return records_ && inflation_ == 0 ? Keep<true>(0, 0, &value)
                                         : Keep<false>(0, 0, &value);
    }
    const Stage& stage = model_.copy(c).stage(node_);
    for (const Slot& slot : slots_[node_.signal()][model_.project_of(c)]) {
      if (!space_.Use(c, stage.Usage(slot.actions[0]))) continue;
      chosen_[c] = &slot;
      // One sweep can take seconds. Apply's caller drops an unfinished one.
      if (c < kCheckedCopies && !CheckOverdue().ok()) return;
      Contract(space_, node_, c, outer, slot, inflation_, tensors_[c],
               &tensors_[c + 1]);
      Descend(c + 1, outer * static_cast<int>(slot.states.size()));
    }
  }

  // Takes the maximum with the last tensor, which covers the chosen slots.
  template <bool kRecord>
  void Keep(int c, int joint_state, const double** value) {
    const bool last = c + 1 == space_.num_copies();
    for (const int x : chosen_[c]->states) {
      if (last) {
        if (kRecord && **value > best_[joint_state + x])
          Record(joint_state + x);
        best_[joint_state + x] = std::max(best_[joint_state + x], *(*value)++);
      } else {
        Keep<kRecord>(c + 1, joint_state + x * space_.stride(c), value);
      }
    }
  }

  void Record(int joint_state) {
    if (winners_.empty() || winners_.back() != chosen_)
      winners_.push_back(chosen_);
    winner_of_[joint_state] = static_cast<int>(winners_.size()) - 1;
  }

  const Model& model_;
  const bool records_;
  JointSpace space_;
  Node node_ = kFirstNode;
  double inflation_ = 0;
  std::vector<std::vector<double>> tensors_;
  std::vector<const Slot*> chosen_;
  // By signal and project.
  std::vector<std::vector<std::vector<Slot>>> slots_;
  std::vector<double> best_;
  // The choices of slots that were best for a time, and each joint state's
  // last.
  std::vector<std::vector<const Slot*>> winners_;
  std::vector<int> winner_of_;
};

absl::Status CheckValuesFit(const Model& model, bool keep_all_periods) {
  const Group whole = Group::Whole(model);
  WCDP_RETURN_IF_ERROR(CheckJointStates(model, whole, kInstead));
  const double tensors =
      model.num_copies() +
      model.num_signals() *
          (3.0 + (keep_all_periods ? model.horizon().value_or(0) : 0));
  return CheckSize(CountJointStates(model, whole) * tensors, kMostStoredValues,
                   "stored values", kInstead);
}

absl::Status CheckSweepsFit(const Model& model, double work_limit) {
  const Group whole = Group::Whole(model);
  const double row_length = RowLength(model.projects().back().stages[0]);
  return CheckWork(CountJointActions(model, whole) * (5 + 3 * row_length) *
                       CountSweeps(model) * model.num_signals(),
                   work_limit, kInstead);
}

bool TableFits(const Model& model) {
  return CountJointStates(model, Group::Whole(model)) *
             model.horizon().value_or(1) * model.num_signals() <=
         kMostStoredValues;
}

// One copy has rows of its own, so its policies can be evaluated.
absl::StatusOr<ExactValue> SolveAlone(const Model& model, double work_limit,
                                      bool keep_policy) {
  const Limits limits;
  PolicyIteration iteration(model);
  ActionTable table;
  bool inflated = false;
  const auto sweep =
      [&](Node /*node*/, const std::vector<double>& next,
          double inflation) -> absl::StatusOr<std::vector<double>> {
    WCDP_RETURN_IF_ERROR(CheckWork(limits.work(), work_limit, kInstead));
    if (inflation != 0 && !std::exchange(inflated, true))
      table = iteration.Table();
    return iteration.Improve(next, inflation);
  };
  WCDP_ASSIGN_OR_RETURN(
      JointValue optimum,
      IterateValues(
          model, JointSpace(model, Group::Whole(model)), 0, false, sweep,
          [&](std::vector<double>* values) { iteration.Evaluate(values); }));
  ExactValue exact{std::move(optimum)};
  if (keep_policy)
    exact.policy = std::make_shared<TablePolicy>(
        model, inflated ? std::move(table) : iteration.Table());
  return exact;
}

absl::StatusOr<ExactValue> SolveTogether(const Model& model, double work_limit,
                                         const ExactOptions& keep) {
  WCDP_RETURN_IF_ERROR(CheckValuesFit(model, keep.all_periods));
  WCDP_RETURN_IF_ERROR(CheckSweepsFit(model, work_limit));
  const bool records = keep.policy && TableFits(model);
  BellmanOperator bellman(model, records);
  ActionTable table;
  JointActionNumbers numbers(&table);
  const auto sweep =
      [&](Node node, const std::vector<double>& next,
          double inflation) -> absl::StatusOr<std::vector<double>> {
    std::vector<double> values = bellman.Apply(node, next, inflation);
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    if (records && model.horizon() && inflation == 0)
      table.choices.stages.push_back(bellman.Choices(&numbers));
    return values;
  };
  WCDP_ASSIGN_OR_RETURN(
      JointValue optimum,
      IterateValues(model, bellman.space(), 0, keep.all_periods, sweep));
  ExactValue exact{std::move(optimum)};
  if (records) {
    // The last sweep's choices attain the lower of MacQueen's bounds.
    // Those of a later one do too, and the operator holds only one node's.
    std::vector<double> next;
    for (const Node node :
         model.NodesBackward(model.horizon() ? 0 : model.num_signals())) {
      if (model.has_signal()) {
        MeanAfter(model, node, exact.values, &next);
        WCDP_RETURN_IF_ERROR(sweep(node, next, 0).status());
      }
      table.choices.stages.push_back(bellman.Choices(&numbers));
    }
    std::reverse(table.choices.stages.begin(), table.choices.stages.end());
    exact.policy = std::make_shared<TablePolicy>(model, std::move(table));
  }
  return exact;
}

// Solves each project on its own, and lists the sums by joint state.
absl::StatusOr<ExactValue> SolveApart(const Model& model, double work_limit,
                                      const ExactOptions& keep) {
  WCDP_RETURN_IF_ERROR(CheckValuesFit(model, keep.all_periods));
  const JointSpace space(model, Group::Whole(model));
  const bool records = keep.policy && TableFits(model);
  const int rows =
      records ? model.horizon().value_or(1) * model.num_signals() : 0;
  WCDP_RETURN_IF_ERROR(CheckWork(
      20.0 * space.size() * model.num_copies() * (model.num_signals() + rows),
      work_limit, kInstead));
  std::vector<ByNode<std::vector<double>>> values;
  std::vector<ActionTable> tables;
  std::vector<double> starts;
  for (int n = 0; n < model.num_projects(); ++n) {
    WCDP_ASSIGN_OR_RETURN(const Model alone, OneCopyOf(model, n));
    WCDP_ASSIGN_OR_RETURN(
        ExactValue own,
        SolveExactly(alone, work_limit, {keep.all_periods, records}));
    starts.push_back(own.start_value);
    values.push_back(std::move(own.values));
    if (records) tables.push_back(own.policy->table());
  }
  ExactValue exact;
  WCDP_ASSIGN_OR_RETURN(exact.start_value, SumOverCopies(model, starts));
  for (const Node node : model.Nodes(values[0].size())) {
    std::vector<double>& sums = exact.values.stages.emplace_back(space.size());
    for (int x = 0; x < sums.size(); ++x) {
      for (int c = 0; c < model.num_copies(); ++c)
        sums[x] += values[model.project_of(c)][node][space.StateOf(x, c)];
    }
  }
  ActionTable table;
  JointActionNumbers numbers(&table);
  std::vector<int> listed(model.num_copies());
  for (const Node node : model.Nodes(rows)) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    for (int x = 0;
         int& choice : table.choices.stages.emplace_back(space.size())) {
      for (int c = 0; c < listed.size(); ++c) {
        const ActionTable& own = tables[model.project_of(c)];
        listed[c] =
            own.joint_actions[own.choices[node][space.StateOf(x, c)]][0];
      }
      choice = numbers.Of(listed);
      ++x;
    }
  }
  if (records)
    exact.policy = std::make_shared<TablePolicy>(model, std::move(table));
  return exact;
}

}  // namespace

double ExactValue::Residual(const Model& model, const JointSpace& space,
                            Node node, int joint_state,
                            absl::Span<const int> actions) const {
  double next = 0;
  for (const auto [after, probability] : model.Successors(node))
    next +=
        probability * ExpectFrom(space, node, actions, 0, values[after].data());
  if (next == kDead) return kDead;
  double residual = model.discount() * next - values[node][joint_state];
  for (int c = 0; c < actions.size(); ++c)
    residual += model.copy(c).stage(node).reward[actions[c]];
  return residual;
}

absl::Status TableTooLarge() {
  return absl::ResourceExhaustedError(
      "too large: its table would not fit in memory; use greedy_policy");
}

absl::Status CheckJointStates(const Model& model, const Group& group,
                              absl::string_view instead) {
  const double states = CountJointStates(model, group);
  if (std::isinf(states)) {
    return absl::ResourceExhaustedError(
        absl::StrCat("too large: over 1e+308 joint states, and the limit is ",
                     kMostJointStates, "; use ", instead));
  }
  WCDP_RETURN_IF_ERROR(
      CheckSize(states, kMostJointStates, "joint states", instead));
  return CheckSize(group.copies.size(), kMostJointCopies,
                   "projects taken together", instead);
}

bool FallsApart(const Model& model) {
  return model.constraints().empty() && model.num_copies() > 1;
}

absl::StatusOr<Model> OneCopyOf(const Model& model, int project) {
  std::vector<Project> alone = {model.projects()[project]};
  alone[0].copies = 1;
  return Model::CreateFrom(model.Frame(), std::move(alone));
}

absl::StatusOr<double> SumOverCopies(const Model& model,
                                     absl::Span<const double> values) {
  // Each value is right to about 1e-11, and the sum must be to 1e-6.
  constexpr double kMostCancelling = 1e5;
  double sum = 0, size = 0, least = HUGE_VAL;
  for (int n = 0; n < values.size(); ++n) {
    sum += model.projects()[n].copies * values[n];
    size += model.projects()[n].copies * std::abs(values[n]);
    if (values[n] != 0) least = std::min(least, std::abs(values[n]));
  }
  if (size <= kMostCancelling * std::max(std::abs(sum), least)) return sum;
  return absl::FailedPreconditionError(
      absl::StrCat("the projects' values, ", size, " in size, cancel to ", sum,
                   ", which is not exact in double precision"));
}

absl::StatusOr<ExactValue> SolveExactly(const Model& model, double work_limit,
                                        const ExactOptions& keep) {
  if (model.carries_over())
    return absl::FailedPreconditionError(
        "the joint states do not hold the balances");
  if (FallsApart(model)) return SolveApart(model, work_limit, keep);
  WCDP_ASSIGN_OR_RETURN(
      ExactValue exact,
      model.num_copies() == 1 && !model.horizon() && !model.has_signal()
          ? SolveAlone(model, work_limit, keep.policy)
          : SolveTogether(model, work_limit, keep));
  if (exact.start_value == kDead)
    return CannotBeMet(model, "in every period by any policy");
  return exact;
}

}  // namespace wcdp
