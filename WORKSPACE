workspace(name = "wcdp")

load("//third_party:dependencies.bzl", "wcdp_dependencies")

wcdp_dependencies()
