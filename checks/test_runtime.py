"""Runs the controller's C tests under sanitizers, a comma locale, clang's MSVC mode and Wine.

The cases come from RuntimeTest.java, so `mvn verify` must have run.
"""

import os
import re
import subprocess
from pathlib import Path

import pytest

MODULE = Path(__file__).parents[1] / "fmu-export"
CASES = MODULE / "target/runtime-cases"
HOST = MODULE / "src/test/c/host"
STRICT = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-ffp-contract=off", "-g", "-O1"]
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
WINE_LIBRARIES = Path("/usr/lib/x86_64-linux-gnu/wine/x86_64-windows")
LINUX = "binaries/linux64/NgrcController.so"


def output(*command, **environment):
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def program(folder, name, *flags, compiler="gcc"):
    binary = folder / f"{name}.exe"
    sources = [HOST / f"{name}.c", HOST / "host.c"]
    output(compiler, *STRICT, *sources, *flags, "-pthread", "-lm", "-o", binary)
    return binary


@pytest.fixture(params=["forces", "filtered", "live", "tracking"])
def case(request):
    return CASES / request.param


@pytest.fixture(scope="module")
def sanitized(tmp_path_factory):
    """All cases have the same sources."""
    case, library = CASES / "tracking", tmp_path_factory.mktemp("sanitized") / "controller.so"
    described = (case / "modelDescription.xml").read_text()
    sources = {case / "sources" / name for name in re.findall(r'<File name="(.+?)"', described)}
    output("gcc", *STRICT, *SANITIZERS, "-shared", "-fPIC", *sources, "-lm", "-o", library)
    return library


def test_conforms_and_survives_fuzzing_under_sanitizers(case, sanitized, tmp_path):
    assert "conforms" in output(program(tmp_path, "conformance", *SANITIZERS), sanitized, case)
    fuzzer = program(tmp_path, "fuzz", MODULE / "src/main/c/fmi/bytes.c", *SANITIZERS)
    # A sample of a controller of regimes takes a hundred times as long.
    print(output(fuzzer, sanitized, case, FUZZ_ROUNDS="100" if case.name == "live" else "3000"))


def test_conforms_under_a_comma_locale(case, tmp_path):
    output("localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8")
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    assert output("locale", "decimal_point", **german).strip() == ","
    assert "conforms" in output(program(tmp_path, "conformance"), case / LINUX, case, **german)


def test_allocates_nothing_while_stepping(case, tmp_path):
    print(output(program(tmp_path, "allocations"), case / LINUX, case))


def test_the_linux_binary_needs_only_libc_and_libm(case):
    needed = re.findall(r"NEEDED\s+(\S+)", output("objdump", "-p", case / LINUX))
    assert "libc.so.6" in needed
    assert set(needed) <= {"libc.so.6", "libm.so.6"}


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    environment = {"WINEPREFIX": str(tmp_path_factory.mktemp("wine")), "WINEDEBUG": "-all"}
    yield environment
    subprocess.run(["wineserver", "-k"], env=os.environ | environment, check=False)


def compile_as_microsoft_does(sources, *flags):
    """Its default dialect is C99 less `restrict` and arrays of variable length."""
    driver = ["clang", "--driver-mode=cl", "--target=x86_64-pc-windows-msvc"]
    dialect = ["/clang:-std=c99", "/U__clang__", "/Drestrict=@", "/D__typeof__=@"]
    warnings = ["/W4", "/WX", "-Wpedantic", "-Wgnu", "-Wvla", "-Wno-language-extension-token"]
    headers = [f"/imsvc/usr/include/wine/wine/{name}" for name in ("msvcrt", "windows")]
    output(*driver, *dialect, *warnings, *headers, *flags, "--", *sources)


def test_every_source_is_in_microsofts_dialect(tmp_path):
    (tmp_path / "ModelicaUtilities.h").write_text(
        "void ModelicaFormatError(const char *, ...), ModelicaFormatMessage(const char *, ...);\n"
    )
    compile_as_microsoft_does((MODULE / "src/main/c").rglob("*.c"), "/Zs", f"/I{tmp_path}")


@pytest.fixture(scope="module")
def microsoft_library(tmp_path_factory):
    """Built from the FMU's source for Microsoft's ABI and C library, which Wine provides."""
    folder = tmp_path_factory.mktemp("microsoft")
    start_up, library = folder / "start.c", folder / "controller.dll"
    start_up.write_text("int _fltused;\n")
    sources = [CASES / "tracking/sources/NgrcController.c", start_up]
    compile_as_microsoft_does(sources, "/c", "/GS-", "-Wno-unused-function", f"/Fo{folder}/")
    imports = [WINE_LIBRARIES / f"lib{name}.a" for name in ("ucrtbase", "kernel32")]
    objects = folder.glob("*.obj")
    output("lld-link", "/dll", "/noentry", "/nodefaultlib", f"/out:{library}", *objects, *imports)
    return library


def test_the_windows_binaries_conform_under_wine(case, microsoft_library, wine, tmp_path):
    binary = program(tmp_path, "conformance", "-static", compiler="x86_64-w64-mingw32-gcc")
    for library in (case / "binaries/win64/NgrcController.dll", microsoft_library):
        assert "conforms" in output("wine", binary, f"Z:{library}", f"Z:{case}", **wine)


def symbols(case, folder, *flags):
    unit = folder / "unit.o"
    output("gcc", *STRICT, "-O0", *flags, "-c", case / "sources/NgrcController.c", "-o", unit)
    return set(output("nm", "--extern-only", "--defined-only", "-j", unit).split())


def test_the_source_shows_only_fmi_functions_under_the_prefix_in_effect(tmp_path):
    case = CASES / "tracking"
    plain = symbols(case, tmp_path, "-DFMI2_OVERRIDE_FUNCTION_PREFIX")
    assert "fmi2DoStep" in plain
    assert all(name.startswith("fmi2") for name in plain)
    assert symbols(case, tmp_path, "-DFMI2_FUNCTION_PREFIX=My_") == {f"My_{n}" for n in plain}
    assert symbols(case, tmp_path) == plain | {f"NgrcController_{name}" for name in plain}
