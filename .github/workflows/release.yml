# Builds the downloads for a tag such as v0.2.0, and attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, system: ubuntu-24.04, playground: true }
          - { target: aarch64-unknown-linux-gnu, system: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, system: macos-15-intel }
          - { target: aarch64-apple-darwin, system: macos-15 }
          - { target: x86_64-pc-windows-msvc, system: windows-2025 }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup toolchain install 1.95 --profile minimal --target "$TARGET,wasm32-unknown-unknown"
      - run: rustup override set 1.95
      - run: cargo xtask dist --target "$TARGET" ${{ !matrix.playground && '--no-playground' || '' }}
      - name: Run a program from the archive, whose version must be the tag's
        run: |
          name="hulk-${GITHUB_REF_NAME#v}-$TARGET"
          archive="$PWD/target/dist/$name"
          cd "$(mktemp -d)"
          if [ -e "$archive.zip" ]; then unzip -q "$archive.zip"; else tar -xzf "$archive.tar.gz"; fi
          "$name/hulk" "$name/examples/hello.hulk"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: target/dist/hulk-*
          if-no-files-found: error

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: sha256sum --check ./*.sha256
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ./hulk-*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
