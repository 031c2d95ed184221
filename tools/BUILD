load(":precompiled_header.bzl", "precompiled_header")
load(":rules.bzl", "COPTS", "TEST_COPTS")

package(default_visibility = ["//visibility:public"])

exports_files([
    "check_certificate.py",
    "conda.sh",
    "launch.sh",
])

HEADERS = [
    "absl/status/statusor.h",
    "absl/strings/str_format.h",
    "absl/strings/str_join.h",
    "absl/strings/str_split.h",
    "cmath",
    "filesystem",
    "google/protobuf/descriptor.pb.h",
]

precompiled_header(
    name = "precompiled",
    copts = COPTS,
    headers = HEADERS,
)

precompiled_header(
    name = "precompiled_for_tests",
    copts = TEST_COPTS,
    headers = HEADERS + ["gmock/gmock.h"],
)
