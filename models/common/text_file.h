#ifndef WCDP_MODELS_COMMON_TEXT_FILE_H_
#define WCDP_MODELS_COMMON_TEXT_FILE_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace wcdp {

inline constexpr int64_t kLargestFileBytes = int64_t{1} << 29;

// Turns text as people save it (UTF-8 or UTF-16, with or without a byte-order
// mark, any line ending) into UTF-8 with '\n'. A legacy code page cannot be
// told from its bytes, so it is refused.
absl::StatusOr<std::string> DecodeText(absl::string_view bytes);

// Writes each byte that is not valid UTF-8 as in a URL, such as %e9.
std::string EscapeInvalidUtf8(absl::string_view bytes);

// Errors name the path; a missing file is NotFound.
absl::StatusOr<std::string> ReadBytes(const std::string& path);
absl::StatusOr<std::string> ReadTextFile(const std::string& path);

// Creates missing folders and replaces the file in one step: after a kill or a
// full disk, the old file is still whole. A symbolic link is written through,
// and the old file's permissions are kept.
absl::Status WriteFileAtomically(const std::string& path,
                                 absl::string_view content);

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_TEXT_FILE_H_
