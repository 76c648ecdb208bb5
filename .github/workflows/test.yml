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
      - run: apt-get update && apt-get install --yes --no-install-recommends npm
      - run: bash .ci/run

  newest-home-assistant:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container: python:3.14-trixie
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: apt-get update && apt-get install --yes --no-install-recommends npm
      - run: scripts/setup --venv
      # The test plugin decides the Home Assistant, and that decides the other packages.
      - run: sed -i -E 's/(pytest-homeassistant-custom-component)==/\1>=/' pyproject.toml
      - run: scripts/lock --upgrade && grep '^homeassistant==' requirements/dev.txt
      - run: scripts/setup
      - run: .venv/bin/pytest -q -n 4 -m "not install" tests/integration tests/release tests/browser
