name: Selah
description: Checks a PHP project for type errors, tainted input and unused code
inputs:
  arguments:
    description: What to pass to selah, split at spaces
    default: --output-format=github
  version:
    description: The tag of the release to run; by default the one that this action is used at
runs:
  using: composite
  steps:
    - shell: bash
      env:
        GH_TOKEN: ${{ github.token }}
        GH_REPO: ${{ github.action_repository }}
        TAG: ${{ inputs.version || github.action_ref }}
        ARGUMENTS: ${{ inputs.arguments }}
      run: |
        case $RUNNER_OS in Linux) system=linux ;; macOS) system=osx ;; *) system=win ;; esac
        name="selah-${TAG#v}-$system-$(echo "$RUNNER_ARCH" | tr '[:upper:]' '[:lower:]')"
        folder=$(mktemp -d)
        (
          cd "$folder"
          gh release download "$TAG" --pattern "$name.tar.gz" --pattern SHA256SUMS
          grep " $name.tar.gz$" SHA256SUMS | $(command -v sha256sum || echo shasum -a 256) -c -
          tar -xzf "$name.tar.gz"
        )
        "$folder/$name/selah" $ARGUMENTS
