# On a tag: the programs and the wheels for the three systems, as a draft of a release.
name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  package:
    strategy:
      matrix:
        include:
          # The oldest Ubuntu gives the program that runs on the most distributions.
          - { system: ubuntu-22.04, kind: linux }
          - { system: windows-latest, kind: windows }
          - { system: macos-latest, kind: macos }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - run: pip install maturin ziglang
      - run: .ci/package ${{ matrix.kind }} wheel
      - name: Run the program and the wheel
        run: |
          target/release/phibench run hieu2019-figure3 --out "$RUNNER_TEMP/program"
          pip install target/dist/*.whl
          phibench run hieu2019-figure3 --out "$RUNNER_TEMP/wheel"
          cmp "$RUNNER_TEMP/program/solutions.csv" "$RUNNER_TEMP/wheel/solutions.csv"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.kind }}
          path: target/dist/*

  draft:
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY" --title "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
