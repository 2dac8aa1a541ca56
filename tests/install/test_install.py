"""What `cmake --install` and CPack make of the build that LANEFREE lies in (default build/release)."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LANEFREE", ROOT / "build/release/lanefree")).resolve().parent

SIGNAL_PROGRAM = """
#include <iostream>
#include <lanefree/error.hpp>
#include <lanefree/io.hpp>
#include <lanefree/study.hpp>
{includes}
int main() {{
  const auto scenario = lanefree::published_scenario({{"batch.vehicles=2", "signals.replications=2"}});
  std::cout << *lanefree::run_signal(scenario, {{.controls = {{"webster"}}}}, "out").controls[0].capacity() << '\\n';
  try {{
    lanefree::load_scenario("absent.toml");
  }} catch (const lanefree::InputError& error) {{
    std::cout << error.what();
  }}
}}
"""


def output_of(*command, **options) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def dynamic_entries(binary: Path, kind: str) -> list[str]:
    return re.findall(rf"\({kind}\).*\[(.*)\]", output_of("readelf", "--dynamic", binary))


def binaries_in(folder: Path) -> list[Path]:
    files = [path for path in folder.rglob("*") if path.is_file() and not path.is_symlink()]
    return [path for path in files if path.read_bytes().startswith(b"\x7fELF")]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory) -> Path:
    """Installed in one place, and then moved to another."""
    folder = tmp_path_factory.mktemp("install")
    output_of("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "Zoë's tools")


@pytest.fixture(scope="module")
def package(tmp_path_factory) -> Path:
    folder = tmp_path_factory.mktemp("package")
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    [deb] = folder.glob("lanefree_*.deb")
    output_of("dpkg-deb", "--extract", deb, folder / "root")
    return deb


def test_nothing_installed_points_back_to_the_checkout(prefix):
    assert len(binaries_in(prefix)) == 3
    for binary in binaries_in(prefix):
        assert not dynamic_entries(binary, "RUNPATH")
    for path in [*binaries_in(prefix), *prefix.rglob("*.cmake")]:
        assert bytes(ROOT) not in path.read_bytes(), path


def test_the_program_runs_the_study_from_any_folder(prefix, tmp_path):
    (tmp_path / "link").symlink_to(prefix / "bin/lanefree")
    study = ["capacity", "-o", "out", "--vehicles", 2, "--controls", "lane-free,webster", "--effort", 0.1, "--json"]
    lane_free, webster = json.loads(output_of("./link", *study, cwd=tmp_path))["controls"]
    assert lane_free["capacity"] > webster["capacity"] > 0
    assert "<html" in (tmp_path / "out/report.html").read_text()


def test_the_outside_project_plans_and_verifies(prefix, tmp_path):
    [source] = prefix.glob("share/doc/lanefree/examples/find_package")
    output_of("cmake", "-S", source, "-B", tmp_path, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", tmp_path)
    verdict, seconds, _ = output_of(tmp_path / "crossing").split()
    assert verdict == "Verified:" and float(seconds) == pytest.approx(4.57, rel=0.02)  # 77 m at full acceleration
    linked = dynamic_entries(tmp_path / "crossing", "NEEDED")
    assert not [name for name in linked if not re.match(r"lib(lanefree|stdc\+\+|gcc_s|m|c)\.", name)]


def test_the_packages_headers_and_library_serve_a_program_that_needs_sumo(package, tmp_path):
    usr = package.parent / "root/usr"
    headers = sorted((usr / "include/lanefree").iterdir())
    assert [header.name for header in headers] == sorted(os.listdir(ROOT / "include/lanefree"))
    includes = "\n".join(f"#include <lanefree/{header.name}>" for header in headers)
    (tmp_path / "main.cpp").write_text(SIGNAL_PROGRAM.format(includes=includes))
    [library] = usr.rglob("liblanefree.so")
    flags = ["-std=c++20", f"-I{usr}/include", library, f"-Wl,-rpath,{library.parent}"]
    output_of("c++", "main.cpp", *flags, cwd=tmp_path)
    throughput, message = output_of("./a.out", cwd=tmp_path).splitlines()
    assert float(throughput) > 0 and message.startswith("absent.toml: cannot be read")


def test_the_package_depends_on_the_owner_of_each_library_that_it_loads(package):
    depends = {entry.split()[0] for entry in output_of("dpkg-deb", "--field", package, "Depends").split(",")}
    needed = {name for binary in binaries_in(package.parent / "root") for name in dynamic_entries(binary, "NEEDED")}
    found = output_of("dpkg-query", "--search", *(f"*/{name}" for name in needed)).splitlines()
    for name in needed:
        assert depends & {line.partition(":")[0] for line in found if line.endswith(f"/{name}")}, name
    assert "sumo" in depends and not [name for name in depends if name.endswith("-dev")]


def built_against(prefix: Path, source: Path, folder: Path) -> Path:
    [library] = prefix.rglob("liblanefree.so")
    output_of("c++", source, "-std=c++20", f"-I{prefix}/include", library, f"-Wl,-rpath,{library.parent}", cwd=folder)
    return folder / "a.out"


def test_a_program_of_the_first_release_still_works(prefix, tmp_path):
    program = built_against(prefix, ROOT / "tests/fixtures/v1/programs/program.cpp", tmp_path)
    assert output_of(program, cwd=tmp_path) == "1 webster 1 2 2 3 NBT 1 refused 1\n"


def test_the_example_controller_gets_a_capacity_below_that_of_booking_ahead(prefix, tmp_path):
    source = ROOT / "examples/own_controller/first_come.cpp"
    assert len(source.read_text().splitlines()) < 60
    lines = output_of(built_against(prefix, source, tmp_path), "out", cwd=tmp_path).splitlines()
    booking, first_come = (float(line.split()[1]) for line in lines)
    assert 2000 < first_come < booking
