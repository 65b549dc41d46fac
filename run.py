"""Install pwviz into a virtual environment beside this file, and then use it.

python run.py [ARGUMENTS]   open the app, or run any other `pwviz` command
python run.py test          run the tests; they need no display
python run.py lint          run ruff, mypy and import-linter
"""

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
COMMANDS_WITHOUT_A_WINDOW = {"solve", "decompose", "info", "check", "export", "problems", "--help", "-h", "--version"}


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python meets first
        sys.exit(f"pwviz needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    task = words[0] if words else ""
    if task not in COMMANDS_WITHOUT_A_WINDOW:
        install_qt_libraries(needs_display=task not in ("test", "lint"))
    install_project(task if task in ("test", "lint") else "")
    if task == "test":
        return subprocess.call([PYTHON, "-m", "pytest", *words[1:]], cwd=ROOT)
    if task == "lint":
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
        return max(subprocess.call([SCRIPTS / tool, *options], cwd=ROOT) for tool, *options in checks)
    return subprocess.call([PYTHON, "-m", "pwviz", *words])


def install_qt_libraries(needs_display: bool) -> None:
    preflight = runpy.run_path(str(ROOT / "pwviz" / "gui" / "preflight.py"))
    packages = preflight["missing_packages"](preflight["platform"]() if needs_display else None)
    if sys.platform == "linux" and not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        packages.append("fonts-dejavu-core")
    if packages and not install_system_packages(packages):
        print(f"Qt needs these system packages, by their Debian names: {' '.join(packages)}", file=sys.stderr)


def install_system_packages(packages: Sequence[str]) -> bool:
    if not shutil.which("apt-get"):
        return False
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    if as_root and not shutil.which("sudo"):
        return False
    install = [*as_root, "apt-get", "install", "--yes", "--no-install-recommends", "-qq", *packages]
    print(f"Installing system packages: {' '.join(install)}", file=sys.stderr)
    subprocess.call([*as_root, "apt-get", "update", "-qq"], stdout=sys.stderr)
    return subprocess.call(install, stdout=sys.stderr) == 0


def install_project(extra: str) -> None:
    """Done once, and again whenever the requirements change or the folder moves."""
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'app'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint:
        return
    if not (PYTHON.exists() and any(SCRIPTS.glob("pip*"))):
        create_environment()
    print(f"Installing pwviz into {ENVIRONMENT} (once; it takes a minute or two)", file=sys.stderr)
    requirement = f".[test,{extra}]" if extra == "lint" else f".[{extra}]" if extra else "."
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", requirement]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip says why above.")
    stamp.write_text(fingerprint)


def create_environment() -> None:
    create = [sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]
    # Debian keeps `venv` in a package of its own.
    package = f"python3.{sys.version_info.minor}-venv"
    if subprocess.call(create) and not (install_system_packages([package]) and subprocess.call(create) == 0):
        sys.exit(f"No virtual environment could be made. On Debian or Ubuntu, install {package}.")


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
