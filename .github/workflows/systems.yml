# Installs the package on each system, and uses it outside the checkout. `.ci/run` has the tests and the linters.
name: systems

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux-ratings:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install .
      - run: python "$GITHUB_WORKSPACE/tests/systems/daily_work.py" --ratings linux.json
        working-directory: ${{ runner.temp }}
      - uses: actions/upload-artifact@v4
        with:
          name: ratings
          path: ${{ runner.temp }}/linux.json

  daily-work:
    needs: linux-ratings
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        python: ["3.11", "3.14"]
        include:
          - { os: macos-15-intel, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install .
      - uses: actions/download-artifact@v4
        with:
          name: ratings
          path: ${{ runner.temp }}
      - run: python "$GITHUB_WORKSPACE/tests/systems/daily_work.py" linux.json
        working-directory: ${{ runner.temp }}
