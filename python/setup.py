"""Builds the package: compiles src/CellMatch.Native ahead of time, once for each kind of processor, and puts the libraries beside the modules."""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PROJECT = ROOT / "src" / "CellMatch.Native"
SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
LEAST_SDK = 10


def fail(problem: str) -> SystemExit:
    return SystemExit(f"error: CellMatch cannot be built here. {problem}")


def version() -> str:
    if not PROJECT.is_dir():
        raise fail("Its C# sources are not beside this folder. Build from a whole checkout, with `pip wheel ./python`, or install from the git URL.")
    return re.findall(r"<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text(encoding="utf-8"))[0]


def runtime_identifier() -> str:
    """The platform of this Python, as .NET names it."""
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}.get(platform.machine().lower())
    system = {"win32": "win", "darwin": "osx", "linux": "linux" if platform.libc_ver()[0] == "glibc" else "linux-musl"}.get(sys.platform)
    if processor is None or system is None or sys.maxsize < 2**32:
        raise fail(f"It needs a 64-bit Python on Linux, macOS or Windows, on x64 or arm64; this is {sys.platform} on {platform.machine()}.")
    return f"{system}-{processor}"


def missing_sdk() -> str | None:
    remedy = f"Install the .NET {LEAST_SDK} SDK from https://dotnet.microsoft.com/download."
    if shutil.which("dotnet") is None:
        return f"It needs the .NET SDK, and `dotnet` is not on the PATH. {remedy}"
    listing = subprocess.run(["dotnet", "--list-sdks"], capture_output=True, text=True, check=False).stdout
    found = re.findall(r"^\d\S*", listing, re.M)
    if not any(number.startswith(f"{LEAST_SDK}.") for number in found):
        return f"It needs the .NET {LEAST_SDK} SDK, and `dotnet` has {', '.join(found) or 'no SDK'}. {remedy}"
    return None


def missing_linker() -> str | None:
    if sys.platform == "win32":
        finder = Path(os.environ.get("ProgramFiles(x86)", ""), "Microsoft Visual Studio", "Installer", "vswhere.exe")
        return None if finder.exists() else "It needs a linker. Install Visual Studio's workload 'Desktop development with C++'."
    if shutil.which("clang") or shutil.which("gcc"):
        return None
    remedy = "Run `xcode-select --install`." if sys.platform == "darwin" else "Install either, as with `sudo apt install gcc`."
    return f"It needs a linker, and neither clang nor gcc is on the PATH. {remedy}"


def publish(work: Path, instruction_set: str) -> Path:
    """Compiles the library, and returns its folder."""
    output = work / "published"
    command = [
        "dotnet", "publish", str(PROJECT), "--runtime", runtime_identifier(), "--artifacts-path", str(work), "--output", str(output),
        "--disable-build-servers", "--nologo", f"-p:IlcInstructionSet={instruction_set}", "-p:RunAnalyzers=false",
        # A restore for one platform would rewrite the checkout's lock files.
        "-p:NuGetLockFilePath=obj/native.lock.json",
    ]
    if subprocess.run(command, cwd=ROOT, check=False).returncode != 0:
        raise fail("`dotnet publish` failed, as it says above. It needs to reach NuGet, and a linker with the C library's development files.")
    return output


def copy_highs(source: Path, folder: Path) -> None:
    """Under its own soname, a later import of highspy or OR-Tools would be given this copy in place of its own version."""
    (folder / source.name).write_bytes(source.read_bytes().replace(b"libhighs.so.1\0", b"libhigcm.so.1\0"))


class BuildWithLibraries(build_py):
    def run(self) -> None:
        problems = [problem for problem in (missing_sdk(), missing_linker()) if problem]
        if problems:
            raise fail(" ".join([*problems, "A wheel that was built on another machine needs no such tools."]))
        super().run()
        folder = (HERE if self.editable_mode else Path(self.build_lib)) / "cellmatch" / "libraries"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)

        # Every arm64 processor has the same vectors.
        builds = {"plain": "", "vector": "x86-64-v3"} if runtime_identifier().endswith("x64") else {"plain": ""}
        for name, instruction_set in builds.items():
            output = publish(HERE / "build" / "dotnet", instruction_set)
            shutil.copy(output / f"CellMatch.Native{SUFFIX}", folder / f"{name}{SUFFIX}")
        for highs in output.glob("*highs*"):
            copy_highs(highs, folder)
        shutil.copy(ROOT / "LICENSE", folder)
        shutil.copy(HERE / "NOTICE", folder)
        shutil.copy(output / "Inter-LICENSE.txt", folder)


class WheelForAnyPython(bdist_wheel):
    """The libraries are for one platform, but are linked to no version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(version=version(), distclass=NativeDistribution, cmdclass={"build_py": BuildWithLibraries, "bdist_wheel": WheelForAnyPython})
