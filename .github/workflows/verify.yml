# CI reruns only a few cases of the slow experiments. This reruns all of them.
name: Verify
on:
  schedule:
    - cron: "17 3 * * 0"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  verify:
    runs-on: ubuntu-latest
    container:
      image: debian:12
      # Bazel's server must be reaped when it stops.
      options: --init
    timeout-minutes: 240
    steps:
      - run: apt-get update -qq && apt-get install -y -qq --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
      # Topaloglu's instance files are not ours to distribute, so their experiments are skipped.
      - run: ./bazelw run //cli:wcdp -- verify
