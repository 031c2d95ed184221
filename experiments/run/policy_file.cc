#include "experiments/run/policy_file.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

// The tag of format_version. No text starts with it.
constexpr char kBinaryStart = '\x08';

absl::StatusOr<SavedPolicy> ParsePolicy(const std::string& bytes) {
  SavedPolicy policy;
  if (bytes.starts_with(kBinaryStart)) {
    if (!policy.ParseFromString(bytes))
      return BadInput("the file is damaged or cut short");
    WCDP_RETURN_IF_ERROR(CheckFormatVersion(policy.format_version()));
    return policy;
  }
  WCDP_ASSIGN_OR_RETURN(const std::string text, DecodeText(bytes));
  const absl::Status status = ParseMessage(text, &policy);
  if (status.ok()) return policy;
  if (Problem problem; ParseMessage(text, &problem).ok())
    return BadInput("this is a problem; `wcdp policy` makes a policy for it");
  return status;
}

}  // namespace

absl::Status WritePolicyFile(const std::string& path,
                             const SavedPolicy& policy) {
  const std::string extension =
      absl::AsciiStrToLower(std::filesystem::path(path).extension().string());
  const bool binary = extension == ".pb" || extension == ".binpb";
  if (!policy.has_format_version())
    return BadInput("the policy has no format_version");
  const std::string content = binary ? policy.SerializeAsString()
                              : extension == ".json" ? ToJson(policy)
                                                     : ToTextFormat(policy);
  if (content.empty() || content.size() > kLargestFileBytes)
    return absl::ResourceExhaustedError(absl::StrCat(
        path, ": the policy would take more than the ", kLargestFileBytes >> 20,
        " MiB that can be read; ", binary ? "" : "end the name in .pb, or ",
        "save another policy"));
  return WriteFileAtomically(path, content);
}

absl::StatusOr<SavedPolicy> ReadPolicyFile(const std::string& path) {
  WCDP_ASSIGN_OR_RETURN(const std::string bytes, ReadBytes(path));
  return At(path, ParsePolicy(bytes));
}

}  // namespace wcdp
