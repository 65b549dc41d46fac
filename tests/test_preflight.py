import sys

import pytest

from pwviz.cli import main
from pwviz.gui import preflight

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has these libraries")


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.delitem(sys.modules, "PySide6.QtWidgets", raising=False)


def test_without_a_display_the_command_points_to_solve(capsys):
    assert main([]) == 2
    assert "no display" in (complaint := capsys.readouterr().err) and "pwviz solve" in complaint


def test_missing_libraries_give_the_install_line(monkeypatch):
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(preflight, "_loads", lambda library: "icccm" not in library and "keysyms" not in library)
    assert "sudo apt-get install libxcb-icccm4 libxcb-keysyms1\n" in preflight.obstacle()
