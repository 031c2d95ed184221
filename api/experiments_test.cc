#include "api/experiments.h"

#include <memory>
#include <stdexcept>
#include <vector>

#include "api/wcdp.h"
#include "experiments/rows.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "models/common/testing.h"

namespace wcdp {
namespace {

using ::testing::HasSubstr;

// Pulls the arms in turn, by its own count or by the period.
class Rota : public RowPolicy {
 public:
  explicit Rota(bool counts) : counts_(counts) {}

  absl::Status Start(int paths, uint64_t /*seed*/) override {
    turns_.assign(paths, 0);
    return absl::OkStatus();
  }
  absl::Status Act(const Rows<int>& rows, absl::Span<int> actions) override {
    const int arms = static_cast<int>(rows.states.size()) / rows.paths;
    for (int path = 0; path < rows.paths; ++path) {
      const int turn = counts_ ? turns_[path]++ : rows.period;
      for (int arm = 0; arm < arms; ++arm)
        actions[path * arms + arm] = arm == turn % arms;
    }
    return absl::OkStatus();
  }
  bool remembers() const override { return counts_; }

 private:
  const bool counts_;
  std::vector<int> turns_;
};

class Thrower : public Rota {
 public:
  Thrower() : Rota(false) {}

  absl::Status Act(const Rows<int>& rows, absl::Span<int> actions) override {
    for (size_t first = 0; first < rows.states.size(); first += 10) {
      if (rows.states[first] == 3 && rows.states[first + 1] == 4)
        throw std::out_of_range("three and four");
    }
    return Rota::Act(rows, actions);
  }
};

template <typename Type, typename... Arguments>
Entrant Entering(const std::string& name, Arguments... arguments) {
  return {name, [=](const ModelDefinition&) {
            return std::make_unique<Type>(arguments...);
          }};
}

ExperimentOptions Brief() {
  ExperimentOptions options{.cases = {"n10_beta0.90"}, .instances = 1};
  options.settings.set_scenarios(20);
  return options;
}

TEST(ExperimentsTest, EntrantsStandBesideOurLines) {
  ExperimentOptions options = Brief();
  const auto plain = Must(RunExperiment("ye_zhu_zhou/table1", options));
  options.policies = {Entering<Thrower>("thrower"),
                      Entering<Rota>("counts", true),
                      Entering<Rota>("clock", false),
                      {.name = "again", .method = "greedy_policy"}};
  const auto table = Must(RunExperiment("ye_zhu_zhou/table1", options));
  const Row& row = table.rows(0);
  for (const Estimate* line : NumbersOf(plain.rows(0)))
    EXPECT_EQ(FindNumber(row, line->method())->DebugString(),
              line->DebugString());
  EXPECT_EQ(FindNumber(row, "counts")->value(),
            FindNumber(row, "clock")->value());
  EXPECT_GT(FindNumber(row, "gap_counts_to_best")->interval_low(), 0);
  EXPECT_EQ(FindNumber(row, "again")->value(),
            FindNumber(row, "greedy_policy")->value());
  ASSERT_EQ(row.skipped_size(), 1);
  EXPECT_TRUE(row.skipped(0).failed());
  EXPECT_THAT(FormatTable(table, "markdown").value_or(""),
              HasSubstr("FAILED: thrower"));
  EXPECT_THAT(row.skipped(0).reason(),
              HasSubstr("it threw three and four; the states were [3, 4, "));
}

TEST(ExperimentsTest, APolicySavedForACaseEntersIt) {
  const auto loaded = Must(LoadCase("ye_zhu_zhou/table1", "n10_beta0.90"));
  SolveOptions solve{.methods = {"primal_dual_policy"}};
  solve.settings.set_scenarios(2);
  const auto solved = Must(Solve(loaded.problem(), solve));
  const auto saved = Must(SavedEntrant("saved", solved.policy.value()));
  ExperimentOptions options = Brief();
  options.policies = {saved};
  const auto own = Must(RunExperiment("ye_zhu_zhou/table1", options));
  EXPECT_EQ(FindNumber(own.rows(0), "saved")->value(),
            FindNumber(own.rows(0), "primal_dual_policy")->value());
  options.seed = 2;
  const auto other = Must(RunExperiment("ye_zhu_zhou/table1", options));
  EXPECT_THAT(FindNumber(other.rows(0), "saved")->note(),
              HasSubstr("saved for another problem"));
}

}  // namespace
}  // namespace wcdp
