#!/usr/bin/env bash
# Gives a command line a Bazel target of its own: see experiments/experiments.bzl.
exec "$@"
