#ifndef WCDP_EXPERIMENTS_RENDER_NODE_WRITER_H_
#define WCDP_EXPERIMENTS_RENDER_NODE_WRITER_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/render/data_writer.h"
#include "models/finite/model.h"

namespace wcdp {

// A DataWriter whose rows each belong to a node. With a signal, two more
// columns at the end say which.
class NodeWriter {
 public:
  NodeWriter(const Model& model, DataWriter::Format format,
             std::vector<std::string> columns, int digits = 17);

  void Add(Node node, std::vector<DataWriter::Cell> row);
  absl::StatusOr<std::string> Finish() const { return writer_.Finish(); }

 private:
  const Model& model_;
  DataWriter writer_;
};

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_NODE_WRITER_H_
