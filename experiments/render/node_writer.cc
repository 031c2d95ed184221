#include "experiments/render/node_writer.h"

#include <utility>

namespace wcdp {
namespace {

std::vector<std::string> WithSignalColumns(const Model& model,
                                           std::vector<std::string> columns) {
  if (model.has_signal())
    columns.insert(columns.end(), {"signal", "signal_name"});
  return columns;
}

}  // namespace

NodeWriter::NodeWriter(const Model& model, DataWriter::Format format,
                       std::vector<std::string> columns, int digits)
    : model_(model),
      writer_(format, WithSignalColumns(model, std::move(columns)), digits) {}

void NodeWriter::Add(Node node, std::vector<DataWriter::Cell> row) {
  if (model_.has_signal())
    row.insert(row.end(), {node.signal(),
                           model_.signal().chain().StateName(node.signal())});
  writer_.Add(row);
}

}  // namespace wcdp
