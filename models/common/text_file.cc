#include "models/common/text_file.h"

#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "boost/locale/utf.hpp"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

// All our formats begin with an ASCII character, so zero bytes give away UTF-16
// that has no mark.
const char* DetectEncoding(absl::string_view bytes) {
  if (absl::StartsWith(bytes, absl::string_view("\xFF\xFE\0\0", 4)))
    return "UTF-32LE";
  if (absl::StartsWith(bytes, "\xFF\xFE")) return "UTF-16LE";
  if (absl::StartsWith(bytes, "\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() >= 2 && bytes[1] == '\0') return "UTF-16LE";
  if (bytes.size() >= 2 && bytes[0] == '\0') return "UTF-16BE";
  return "UTF-8";
}

// Whether decoding would change nothing. It takes no branch, for speed.
bool IsPlainAscii(absl::string_view bytes) {
  int odd = 0;
  for (const char byte : bytes)
    odd |= (static_cast<signed char>(byte) <= 0) | (byte == '\r');
  return odd == 0;
}

absl::Status CannotWrite(const std::string& path, const std::string& cause) {
  return absl::UnavailableError(
      absl::StrCat("cannot write ", path, ": ", cause));
}

// Where a chain of symbolic links ends, whether or not that file exists yet.
absl::StatusOr<std::filesystem::path> FollowLinks(const std::string& path) {
  constexpr int kMostLinks = 40;
  std::filesystem::path target = std::filesystem::absolute(path);
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code no_link;
    const auto next = std::filesystem::read_symlink(target, no_link);
    if (no_link) return target;
    target = target.parent_path() / next;
  }
  return CannotWrite(path, std::strerror(ELOOP));
}

// Makes a rename last through a power cut. Some file systems cannot, and the
// file is whole either way, so failure is no error.
void SyncFolder(const std::filesystem::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

// Fills an open file, and waits for the disk. Its permissions come first, since
// the `old` file may have been private.
bool Fill(int descriptor, const std::filesystem::file_status& old,
          absl::string_view content) {
  if (std::filesystem::is_regular_file(old))
    fchmod(descriptor, static_cast<mode_t>(old.permissions()));
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written >= 0) {
      content.remove_prefix(written);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return fsync(descriptor) == 0;
}

// Where the file system allows, the file gets its name only once it is whole,
// so that a kill leaves nothing behind. Sets errno if it fails.
bool WriteNewFile(const std::filesystem::path& name,
                  const std::filesystem::file_status& old,
                  absl::string_view content) {
  constexpr mode_t kMode = 0666;
  if (const int unnamed = open(name.parent_path().c_str(),
                               O_TMPFILE | O_WRONLY | O_CLOEXEC, kMode);
      unnamed >= 0) {
    const absl::Cleanup closer = [unnamed] { close(unnamed); };
    if (!Fill(unnamed, old, content)) return false;
    if (linkat(AT_FDCWD, absl::StrCat("/proc/self/fd/", unnamed).c_str(),
               AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0)
      return true;
  }
  const int named =
      open(name.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC, kMode);
  if (named < 0) return false;
  const bool filled = Fill(named, old, content);
  return close(named) == 0 && filled;
}

}  // namespace

std::string EscapeInvalidUtf8(absl::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const auto* const start = bytes.begin();
    const auto* end = start;
    if (boost::locale::utf::is_valid_codepoint(
            boost::locale::utf::utf_traits<char>::decode(end, bytes.end()))) {
      text.append(start, end);
      bytes.remove_prefix(end - start);
    } else {
      absl::StrAppend(&text, "%", absl::Hex(static_cast<uint8_t>(*start)));
      bytes.remove_prefix(1);
    }
  }
  return text;
}

absl::StatusOr<std::string> DecodeText(absl::string_view bytes) {
  if (absl::StartsWith(bytes, "PK\3\4") ||
      absl::StartsWith(bytes, "\x93NUMPY")) {
    return BadInput(
        "not a text file, but NumPy arrays or a zip archive; write the data "
        "as JSON, as docs/formats.md shows");
  }
  if (IsPlainAscii(bytes)) return std::string(bytes);
  const char* encoding = DetectEncoding(bytes);
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return absl::InternalError(
        absl::StrCat("this system cannot decode ", encoding));
  }
  std::string text(bytes.size() * 3 / 2 + 4, '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  if (in_left > 0) iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  text = absl::StrReplaceAll(absl::StripPrefix(text, "\xEF\xBB\xBF"),
                             {{"\r\n", "\n"}, {"\r", "\n"}});
  if (absl::StrContains(text, '\0'))
    return BadInput("not a text file: it holds a zero byte");
  if (in_left > 0) {
    return BadInput("line ", std::count(text.begin(), text.end(), '\n') + 1,
                    ": not valid ", encoding, "; save the file as UTF-8");
  }
  return text;
}

absl::StatusOr<std::string> ReadBytes(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) {
    return absl::NotFoundError(absl::StrCat(path, ": ", std::strerror(errno)));
  }
  const absl::Cleanup close = [file] { std::fclose(file); };
  std::error_code no_size;  // Pipes have none, and are measured as they come.
  const uintmax_t size = std::filesystem::file_size(path, no_size);
  std::string bytes;
  if (!no_size && size <= kLargestFileBytes) bytes.reserve(size);
  std::array<char, 1 << 16> buffer;
  while (const size_t count =
             std::fread(buffer.data(), 1, buffer.size(), file)) {
    bytes.append(buffer.data(), count);
    if ((no_size ? bytes.size() : size) > kLargestFileBytes) {
      return BadInput(path, ": larger than the limit of ",
                      kLargestFileBytes >> 20, " MiB");
    }
  }
  if (std::ferror(file) != 0) return BadInput(path, ": ", std::strerror(errno));
  return bytes;
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path) {
  WCDP_ASSIGN_OR_RETURN(const std::string bytes, ReadBytes(path));
  return At(path, DecodeText(bytes));
}

absl::Status WriteFileAtomically(const std::string& path,
                                 absl::string_view content) {
  std::error_code error;
  const std::filesystem::file_status old = std::filesystem::status(path, error);
  // Renaming onto a device or a pipe would replace it.
  if (std::filesystem::is_other(old))
    return CannotWrite(path, "not a regular file");
  WCDP_ASSIGN_OR_RETURN(const std::filesystem::path target, FollowLinks(path));
  std::filesystem::create_directories(target.parent_path(), error);
  if (error) return CannotWrite(path, error.message());

  const std::string temporary =
      absl::StrCat(target.string(), ".", getpid(), ".tmp");
  if (WriteNewFile(temporary, old, content) &&
      std::rename(temporary.c_str(), target.c_str()) == 0) {
    SyncFolder(target.parent_path());
    return absl::OkStatus();
  }
  const std::string cause = std::strerror(errno);
  std::remove(temporary.c_str());
  return CannotWrite(path, cause);
}

}  // namespace wcdp
