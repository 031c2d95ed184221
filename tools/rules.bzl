"""Build rules. A target NAME is made of NAME.h and NAME.cc."""

COPTS = [
    "-std=c++20",
    "-Wall",
    "-Wextra",
    "-Werror",
    # Indices are ints, as in Google style, and meet size() everywhere.
    "-Wno-sign-compare",
    # Designated initialisers leave members at their defaults on purpose.
    "-Wno-missing-field-initializers",
    # Fused multiply-adds would make results depend on the processor.
    "-ffp-contract=off",
    # One object serves the programs and the Python module. The second flag keeps inlining.
    "-fPIC",
    "-fno-semantic-interposition",
]

# Tests are cheap to run and slow to optimise.
TEST_COPTS = COPTS + ["-O0", "-U_FORTIFY_SOURCE"]

_PRECOMPILED = [Label("//tools:precompiled")]
_USE_PRECOMPILED = ["-include", "tools/precompiled.h"]

def wcdp_library(name, deps = [], copts = [], **kwargs):
    native.cc_library(
        name = name,
        srcs = native.glob([name + ".cc"], allow_empty = True),
        hdrs = [name + ".h"],
        # GCC 12 can crash on a header precompiled at another level of optimisation.
        copts = COPTS + (copts or _USE_PRECOMPILED),
        linkstatic = True,
        deps = deps + _PRECOMPILED + ["@wcdp_system//:absl"],
        **kwargs
    )

def wcdp_binary(name, deps, srcs = None, **kwargs):
    native.cc_binary(
        name = name,
        srcs = [name + ".cc"] if srcs == None else srcs,
        copts = COPTS + _USE_PRECOMPILED,
        deps = deps + _PRECOMPILED,
        **kwargs
    )

def wcdp_test(name, deps, **kwargs):
    native.cc_test(
        name = name,
        srcs = [name + ".cc"],
        copts = TEST_COPTS + ["-include", "tools/precompiled_for_tests.h"],
        linkstatic = True,
        deps = deps + [Label("//models/common:testing"), Label("//tools:precompiled_for_tests")],
        **kwargs
    )

def wcdp_benchmark(name, deps):
    wcdp_binary(name = name, testonly = True, deps = deps + ["@wcdp_testing//:benchmark"])

_ProtoInfo = provider("A .proto file and all that it imports.", fields = ["sources"])

def _protoc_impl(ctx):
    source = ctx.file.src
    sources = depset([source], transitive = [dep[_ProtoInfo].sources for dep in ctx.attr.deps])
    root = ctx.label.workspace_root or "."
    ctx.actions.run_shell(
        inputs = sources,
        outputs = ctx.outputs.outs,
        command = "protoc -I%s --cpp_out=%s/%s %s" % (root, ctx.bin_dir.path, root, source.path),
        mnemonic = "Protoc",
        use_default_shell_env = True,
    )
    return [_ProtoInfo(sources = sources)]

_protoc = rule(
    implementation = _protoc_impl,
    attrs = {
        "deps": attr.label_list(providers = [_ProtoInfo]),
        "outs": attr.output_list(),
        "src": attr.label(allow_single_file = [".proto"]),
    },
)

def wcdp_proto(name, deps = [], **kwargs):
    """The C++ library STEM_proto, from STEM.proto."""
    stem = name[:-len("_proto")]
    _protoc(
        name = name + "_sources",
        src = stem + ".proto",
        outs = [stem + ".pb.cc", stem + ".pb.h"],
        deps = [dep + "_sources" for dep in deps],
        **kwargs
    )
    native.cc_library(
        name = name,
        srcs = [stem + ".pb.cc"],
        hdrs = [stem + ".pb.h"],
        copts = COPTS + _USE_PRECOMPILED + ["-O1", "-w"],
        linkstatic = True,
        deps = deps + _PRECOMPILED + ["@wcdp_system//:protobuf"],
        **kwargs
    )
