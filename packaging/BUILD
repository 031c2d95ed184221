load("//tools:version.bzl", "VERSION")

genrule(
    name = "deb",
    srcs = [
        "//:LICENSE",
        "//:manual",
        "//cli:wcdp",
        "//experiments:root_files",
    ],
    outs = ["wcdp.deb"],
    cmd = " ".join([
        "$(location make_deb.sh) $@ %s" % VERSION,
        "$(location //cli:wcdp) $(location //:LICENSE)",
        "$(locations //:manual) $(locations //experiments:root_files)",
    ]),
    tools = ["make_deb.sh"],
    visibility = ["//visibility:public"],
)
