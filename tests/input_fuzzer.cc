// Feeds arbitrary bytes to every parser and validator of a model or a table.

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_split.h"
#include "experiments/compare/published_table.h"
#include "models/common/message_file.h"
#include "models/common/text_file.h"
#include "models/finite/model.h"
#include "models/linear_quadratic/control_model.h"
#include "models/network/network_model.h"
#include "models/network/topaloglu_reader.h"
#include "models/queueing/queue_model.h"
#include "models/tables/present_states.h"
#include "models/tables/read_tables.h"

namespace wcdp {
namespace {

// Each table follows a line "==> NAME <==", as `tail -n +1 *.csv` writes them.
void ReadAsTables(const std::string& text) {
  std::vector<TableSource> sources;
  for (const absl::string_view part :
       absl::StrSplit(text, "==> ", absl::SkipEmpty())) {
    const std::pair<std::string, std::string> file =
        absl::StrSplit(part, absl::MaxSplits(" <==\n", 1));
    sources.push_back({file.first, file.second});
  }
  const absl::StatusOr<Problem> problem = ReadTables(sources);
  if (!problem.ok() || !Model::Create(*problem).ok()) return;
  const StateFinder finder(*problem);
  for (const TableSource& source : sources)
    finder.FromTable(source).IgnoreError();
}

void Read(absl::string_view bytes) {
  const absl::StatusOr<std::string> text = DecodeText(bytes);
  if (!text.ok()) return;
  if (Problem problem; ParseMessage(*text, &problem).ok())
    Model::Create(problem).IgnoreError();
  if (Network network; ParseMessage(*text, &network).ok())
    NetworkModel::Create(network).IgnoreError();
  if (MulticlassQueue queue; ParseMessage(*text, &queue).ok())
    QueueModel::Create(queue).IgnoreError();
  // A valid large one would only spend the fuzzer's time filling tables.
  if (LinearQuadraticProblem control;
      ParseMessage(*text, &control).ok() && control.projects() < 1000) {
    ControlModel::Create(control).IgnoreError();
  }
  if (const auto network = ParseTopalogluInstance(*text); network.ok())
    NetworkModel::Create(*network).IgnoreError();
  ParsePublishedTable(*text).IgnoreError();
  ReadAsTables(*text);
}

}  // namespace
}  // namespace wcdp

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  wcdp::Read({reinterpret_cast<const char*>(data), size});
  return 0;
}
