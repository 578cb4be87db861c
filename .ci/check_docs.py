"""Runs the docs' shell blocks with `cellmatch` on PATH and their Python blocks with this Python, builds and runs their C# blocks against the
packages, and follows their links.

Usage: check_docs.py FOLDER_OF_PACKAGES
"""

import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
LIBRARIES = ["CellMatch", "CellMatch.Formats", "CellMatch.Milp", "CellMatch.Reports"]
USING = re.compile(r"^using (?:static )?[\w.]+;\n", re.M)


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def run(command: list[str], folder: Path, label: str) -> list[str]:
    """The failure, if there is one."""
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    return [f"{label} failed:\n{done.stdout[-3000:]}"] if done.returncode else []


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page: Path) -> list[str]:
    failures = []
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            failures.append(f"{page.name} links to {path}#{anchor}, which does not exist")
    return failures


def build_samples(folder: Path, packages: Path) -> list[str]:
    """One program that holds every C# block as a method, and runs the one that its argument names."""
    folder.mkdir()
    for page in PAGES:
        for number, code in enumerate(blocks(page, "csharp")):
            body = f"static class {page.stem}{number} {{ public static void Run() {{\n{USING.sub('', code)}}} }}\n"
            (folder / f"{page.stem}{number}.cs").write_text("".join(USING.findall(code)) + body, encoding="utf-8")
    (folder / "Program.cs").write_text('Type.GetType(args[0], true)!.GetMethod("Run")!.Invoke(null, null);\n')
    version = re.findall(r"<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[0]
    references = "".join(f'<PackageReference Include="{name}" Version="{version}" />' for name in LIBRARIES)
    # A package folder of its own keeps an earlier build of the same version from standing in for this one.
    (folder / "samples.csproj").write_text(f"""<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>
        <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><Nullable>enable</Nullable>
        <NoWarn>CS8981</NoWarn><UseCurrentRuntimeIdentifier>true</UseCurrentRuntimeIdentifier>
        <RestoreAdditionalProjectSources>{packages}</RestoreAdditionalProjectSources><RestorePackagesPath>{folder / "obj" / "cache"}</RestorePackagesPath>
        </PropertyGroup><ItemGroup>{references}</ItemGroup></Project>""")
    return run(["dotnet", "build", "-o", "out"], folder, "Building the C# samples")


def check(page: Path, scratch: Path) -> list[str]:
    folder = scratch / page.stem
    shutil.copytree(ROOT / "examples", folder / "examples")
    # Blocks that call the SDK or pip belong to the checkout, and .ci/run has done what they do.
    script = "".join(block for block in blocks(page, "sh") if not block.startswith(("dotnet ", "pip ")))
    failures = run(["bash", "-ex", "-c", script], folder, f"The commands of {page.name}")
    # A page's Python blocks are one script, which lies beside the recipes that it may import.
    if blocks(page, "python"):
        script_file = folder / "examples" / "recipes" / "page.py"
        script_file.write_text("\n".join(blocks(page, "python")), encoding="utf-8")
        failures += run([sys.executable, str(script_file)], folder, f"The Python blocks of {page.name}")
    for number in range(len(blocks(page, "csharp"))):
        failures += run([str(scratch / "samples/out/samples"), f"{page.stem}{number}"], folder, f"C# block {number + 1} of {page.name}")
    return failures + broken_links(page)


def main(packages: Path) -> int:
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(2) as pool:
        scratch = Path(name)
        failures = build_samples(scratch / "samples", packages)
        failures = failures or [failure for found in pool.map(lambda page: check(page, scratch), PAGES) for failure in found]
    print("\n".join(failures) or f"{len(PAGES)} pages checked")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)
