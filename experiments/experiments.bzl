"""Run targets and regression tests for experiment definitions."""

def wcdp_command(name, args, test = False, data = [], **kwargs):
    """A target that runs `wcdp ARGS`."""
    (native.sh_test if test else native.sh_binary)(
        name = name,
        srcs = ["//tools:launch.sh"],
        args = ["$(rootpath //cli:wcdp)"] + args,
        data = ["//cli:wcdp"] + data,
        **kwargs
    )

def wcdp_experiments(test_args = [], tested_cases = {}, **test_kwargs):
    """Gives each NAME.textproto of this folder the targets NAME and NAME_test.

    Args:
      test_args: more arguments for `wcdp verify`.
      tested_cases: by NAME, the cases that its test reruns, if not all.
      **test_kwargs: more attributes for the tests.
    """
    native.filegroup(
        name = "files",
        srcs = native.glob(["*.csv", "*.textproto"], allow_empty = True),
        visibility = ["//experiments:__pkg__"],
    )
    paper = native.package_name()[len("experiments/"):]
    for definition in native.glob(["*.textproto"]):
        name = definition[:-len(".textproto")]
        wcdp_command(name = name, args = ["run", paper + "/" + name])
        cases = ["--cases=" + ",".join(tested_cases[name])] if name in tested_cases else []
        wcdp_command(
            name = name + "_test",
            args = ["verify", paper + "/" + name] + test_args + cases,
            test = True,
            timeout = "long",
            **test_kwargs
        )
