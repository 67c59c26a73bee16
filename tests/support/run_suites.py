"""Runs the Meson tests of a build directory, and sums up what Check says of them.

Usage: run_suites.py BUILD_DIR [SUITE...]
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

CLOSING_LINE = re.compile(r"^\d+%: Checks: (\d+), Failures: (\d+), Errors: (\d+)$", re.MULTILINE)
# UBSan, when linked beside ASan, writes to standard error whatever its log_path says.
SANITIZER_REPORT = re.compile(r"runtime error: |ERROR: \w+Sanitizer")


def suite_names(build: Path) -> list[str]:
    tests = json.loads((build / "meson-info" / "intro-tests.json").read_text())
    return [test["name"] for test in tests]


def run_meson(build: Path, suites: list[str], reports: Path) -> list[dict[str, str]]:
    """Sanitizers report into files, so that a fault in a process that a test started is seen too."""
    log = build / "meson-logs" / "testlog.json"
    log.unlink(missing_ok=True)
    environment = os.environ | {
        "ASAN_OPTIONS": f"detect_leaks=1:detect_stack_use_after_return=1:log_path='{reports}/report'",
        "UBSAN_OPTIONS": f"halt_on_error=1:print_stacktrace=1:log_path='{reports}/report'",
    }
    command = ["meson", "test", "--no-rebuild", "-C", str(build), *suites]
    meson = subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace", check=False)
    results = [json.loads(line) for line in log.read_text().splitlines()] if log.exists() else []
    if len(results) < len(suites):
        sys.exit(f"{meson.stdout}{meson.stderr}tests/run: Meson ran {len(results)} of {len(suites)} suites")
    return results


def show(result: dict[str, str]) -> tuple[int, int]:
    """Prints one suite's outcome, and returns how many of its tests passed and failed."""
    name, outcome, output = result["name"], result["result"], result["stdout"] + result.get("stderr", "")
    closing = CLOSING_LINE.search(output)
    print(f"{name}: {closing[0] if closing else outcome}")
    if outcome == "SKIP":
        print(output.rstrip())
        return 0, 0
    sound = outcome == "OK" and not SANITIZER_REPORT.search(output)
    checks, failures, errors = map(int, closing.groups()) if closing else (int(sound), 0, 0)
    if not sound:
        print(output.rstrip())
    return checks - failures - errors, max(failures + errors, int(not sound))


def main() -> int:
    build, known = Path(sys.argv[1]), suite_names(Path(sys.argv[1]))
    suites = list(dict.fromkeys(sys.argv[2:])) or known
    for suite in suites:
        if suite not in known:
            print(f"tests/run: there is no suite {suite}; the suites are {', '.join(known)}", file=sys.stderr)
            return 2
    print(f"Running {', '.join(suites)}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        results = run_meson(build, suites, Path(folder))
        reports = [path.read_text(errors="replace") for path in sorted(Path(folder).iterdir())]
    counts = [show(result) for result in sorted(results, key=lambda result: result["name"])]
    for report in reports:
        print(report)
    passed, failed = map(sum, zip(*counts))
    # A report usually fails its own test, and is then not counted again.
    failed = max(failed, len(reports))
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
