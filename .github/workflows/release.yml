name: Release
on:
  push:
    tags: ['v*']
jobs:
  native:
    strategy:
      matrix:
        include:
          # The oldest runner sets the least glibc.
          - { platform: linux-x64, runner: ubuntu-22.04 }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm }
          - { platform: linux-musl-x64, runner: ubuntu-22.04, musl: true }
          - { platform: linux-musl-arm64, runner: ubuntu-22.04-arm, musl: true }
          - { platform: osx-x64, runner: macos-15-intel }
          - { platform: osx-arm64, runner: macos-15 }
          - { platform: win-x64, runner: windows-2025 }
          - { platform: win-arm64, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      BUILD: |
        tools/package artifacts/packages native
        tar -xzf artifacts/packages/selah-*.tar.gz -C artifacts
        artifacts/selah-*/selah* --root examples/guestbook --no-cache --exit-zero | grep TaintedSql
    steps:
      - uses: actions/checkout@v4
      - if: ${{ !matrix.musl }}
        uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - if: ${{ !matrix.musl }}
        run: sh -ec "$BUILD"
      - if: ${{ matrix.musl }}
        run: docker run --rm -v "$PWD:/selah" -w /selah mcr.microsoft.com/dotnet/sdk:10.0-alpine sh -ec "apk add clang build-base zlib-dev; $BUILD"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: artifacts/packages/*.tar.gz
  publish:
    needs: native
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/download-artifact@v4
        with:
          path: packages
          merge-multiple: true
      - run: tools/package packages shared
      - run: gh release create "$GITHUB_REF_NAME" --generate-notes packages/*.tar.gz packages/*.nupkg packages/composer/* packages/SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
