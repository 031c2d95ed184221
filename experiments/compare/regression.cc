#include "experiments/compare/regression.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "experiments/rows.h"
#include "google/protobuf/util/field_comparator.h"
#include "google/protobuf/util/message_differencer.h"

namespace wcdp {
namespace {

using google::protobuf::util::DefaultFieldComparator;
using google::protobuf::util::MessageDifferencer;

void CompareMessages(const std::string& place,
                     const google::protobuf::Message& stored,
                     const google::protobuf::Message& fresh,
                     const std::vector<std::string>& ignored, double size,
                     std::vector<std::string>* problems) {
  DefaultFieldComparator comparator;
  comparator.set_float_comparison(DefaultFieldComparator::APPROXIMATE);
  comparator.SetDefaultFractionAndMargin(
      kRelativeTolerance, kAbsoluteTolerance * std::min(1.0, size));
  std::string report;
  bool same = false;
  {
    // The report is complete only once the differencer is gone.
    MessageDifferencer differencer;
    differencer.set_field_comparator(&comparator);
    // A setting that is newer than the table is equal at its default.
    differencer.set_message_field_comparison(MessageDifferencer::EQUIVALENT);
    differencer.set_report_ignores(false);
    for (const std::string& field : ignored)
      differencer.IgnoreField(stored.GetDescriptor()->FindFieldByName(field));
    differencer.ReportDifferencesToString(&report);
    same = differencer.Compare(stored, fresh);
  }
  if (same) return;
  problems->push_back(
      absl::StrCat(place, ": stored -> fresh: ",
                   absl::StrReplaceAll(absl::StripAsciiWhitespace(report),
                                       {{"\n", "; "}, {"modified: ", ""}})));
}

// What a method chose for itself shows in its numbers, and tables of earlier
// releases do not record it.
Estimate WithoutChoices(const Row& row, Estimate estimate) {
  if (!estimate.has_settings()) *estimate.mutable_settings() = row.settings();
  estimate.clear_fitted();
  Settings& settings = *estimate.mutable_settings();
  settings.clear_strength();
  settings.clear_patience();
  settings.clear_iterations();
  settings.clear_work_limit();
  return estimate;
}

void CompareRows(const Row& stored, const Row& fresh,
                 std::vector<std::string>* problems) {
  CompareMessages(fresh.case_(), stored, fresh,
                  {"estimates", "gaps", "diagnostics", "stream"}, 1, problems);
  for (const Estimate* old : NumbersOf(stored)) {
    if (FindNumber(fresh, old->method()) == nullptr)
      problems->push_back(fresh.case_() + ", " + old->method() +
                          ": is no longer computed");
  }
  for (const Estimate* estimate : NumbersOf(fresh)) {
    const std::string place = fresh.case_() + ", " + estimate->method();
    if (const Estimate* old = FindNumber(stored, estimate->method())) {
      // Skewness matters only through the interval, and is itself
      // ill-conditioned.
      CompareMessages(place, WithoutChoices(stored, *old),
                      WithoutChoices(fresh, *estimate), {"skewness"},
                      SizeOf(stored), problems);
    } else {
      problems->push_back(place + ": is missing from the stored table");
    }
    const Comparison& comparison = estimate->comparison();
    if (estimate->has_comparison() && comparison.verdict() != MATCHED &&
        comparison.reason().empty()) {
      problems->push_back(absl::StrCat(
          place, ": the verdict against the published ", comparison.printed(),
          " is ", Verdict_Name(comparison.verdict()),
          ", and the definition gives no reason"));
    }
  }
}

}  // namespace

std::vector<std::string> FindRegressions(const Plan& plan,
                                         const ResultTable& stored,
                                         const ResultTable& fresh) {
  std::vector<std::string> problems;
  CompareMessages("the table", stored, fresh, {"rows"}, 1, &problems);
  std::set<std::string> defined;
  for (const Experiment::Case& entry : plan.experiment.cases()) {
    defined.insert(entry.name());
    if (FindRow(stored, entry.name()) == nullptr)
      problems.push_back(entry.name() + ": is missing from the stored table");
    if (plan.experiment.has_published() &&
        !plan.published.contains(entry.name())) {
      problems.push_back(entry.name() +
                         ": is missing from the published numbers");
    }
  }
  for (const Row& row : stored.rows()) {
    if (!defined.contains(row.case_()))
      problems.push_back(row.case_() +
                         ": is stored, but missing from the definition");
    if (const Row* rerun = FindRow(fresh, row.case_()))
      CompareRows(row, *rerun, &problems);
  }
  return problems;
}

}  // namespace wcdp
