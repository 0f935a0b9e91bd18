name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      # The runner's Chrome has a sandbox that Ubuntu's AppArmor policy allows, and its Chromium has not.
      - run: .ci/run
        env:
          CHROMIUM: /usr/bin/google-chrome
