# All of the Python package that is not Python: see hook.py.
genrule(
    name = "payload",
    srcs = [
        "//cli:wcdp",
        "//experiments:root_files",
        "//python/core:_core.so",
    ],
    outs = ["payload.tar"],
    cmd = """
        tree=$(@D)/tree
        install -D --strip $(location //python/core:_core.so) $$tree/_core.so
        install -D --strip $(location //cli:wcdp) $$tree/bin/wcdp
        for file in $(locations //experiments:root_files); do
          install -D -m 644 $$file $$tree/share/wcdp/$$file
        done
        tar -C $$tree -cf $@ .
        rm -r $$tree
    """,
    tags = ["manual"],
)
