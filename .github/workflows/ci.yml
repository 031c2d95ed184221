name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    container:
      image: debian:12
      # Bazel's server must be reaped when it stops.
      options: --init
    timeout-minutes: 60
    steps:
      # Without git the checkout is a bare archive, and the lint step lists files with it.
      - run: apt-get update -qq && apt-get install -y -qq --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
      - run: bash .ci/run
