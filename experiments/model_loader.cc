#include "experiments/model_loader.h"

#include <filesystem>

#include "models/common/message_file.h"
#include "models/common/status_macros.h"

namespace wcdp {

absl::StatusOr<ModelDefinition> LoadModel(const ModelDefinition& model,
                                          const Folders& folders) {
  if (!model.has_file()) return model;
  ModelDefinition loaded;
  WCDP_RETURN_IF_ERROR(
      ReadMessage(std::filesystem::path(folders.definition) / model.file(),
                  loaded.mutable_problem()));
  return loaded;
}

}  // namespace wcdp
