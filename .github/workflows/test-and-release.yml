name: Test and release

on:
  push:
    branches: [main]
  pull_request:
  release:
    types: [published]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - run: sudo scripts/test # some tests need root
      - run: scripts/package
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: build-package/gmm-rau_*.deb
          if-no-files-found: error

  zips:
    runs-on: ubuntu-24.04
    container: debian:12 # the zips are made from Debian's packages
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: scripts/package-windows
      - uses: actions/upload-artifact@v4
        with:
          name: zips
          path: build-windows/*.zip
          if-no-files-found: error

  attach:
    if: github.event_name == 'release'
    needs: [test, zips]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: build-release
          merge-multiple: true
      - run: scripts/attach-to-release "$TAG" build-release/*
        env:
          TAG: ${{ github.event.release.tag_name }}
          GH_TOKEN: ${{ github.token }}
