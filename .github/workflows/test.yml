name: Test

on:
  push:
  pull_request:
  schedule:
    - cron: "47 4 * * 1"  # To meet each new Home Assistant release.
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    # The test tools are unpacked from the mirror that Debian's apt is set up with.
    container: python:3.14-trixie
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0  # The tests take the last release from the history.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: apt-get update
      - run: bash .ci/run
