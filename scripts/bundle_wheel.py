#!/usr/bin/env python3
"""Put the system's libraries that a wheel loads inside it, with their licences. Usage: bundle_wheel.py WHEEL FOLDER

auditwheel bundles those that lanefree links. It leaves out X11 and OpenGL, which SUMO's library loads and never uses
here. A server often lacks them, so they go in a folder that only SUMO looks in.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import sumo

EVERY_SYSTEM_HAS = re.compile(r"lib(c|m|dl|rt|pthread|resolv|gcc_s|stdc\+\+)\.so")


def output_of(*command: object) -> str:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"  # for patchelf
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, env=os.environ | {"PATH": path})
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def system_libraries(binary: Path) -> dict[str, Path]:
    found = re.findall(r"(\S+) => (/(?:usr/)?lib\S+)", output_of("ldd", binary))
    return {name: Path(path) for name, path in found if not EVERY_SYSTEM_HAS.match(name)}


def add_licence(library: Path, folder: Path) -> None:
    """The copyright file of its Debian package, and the common licences that this refers to."""
    real = library.resolve()
    package = output_of("dpkg-query", "--search", f"*/{real.parent.name}/{real.name}").partition(":")[0]
    notice = Path("/usr/share/doc", package, "copyright")
    version = output_of("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}", package)
    heading = f"Unchanged but for its name and search path. Its source is Debian's {version}.\n\n"
    text = notice.read_text(errors="replace")
    (folder / f"{package}.txt").write_text(heading + text)
    for common in Path("/usr/share/common-licenses").iterdir():
        if str(common) in text:
            shutil.copy(common, folder)


def bundle(wheel: Path, folder: Path, scratch: Path) -> None:
    def unpacked(file: Path, place: str) -> Path:
        output_of(sys.executable, "-m", "wheel", "unpack", file, "--dest", scratch / place)
        return next((scratch / place).iterdir())

    plain = unpacked(wheel, "plain") / "lanefree"
    linked = [plain / "lanefree", plain / "lanefree-sumo-worker", *plain.glob("_core*.so")]
    output_of(sys.executable, "-m", "auditwheel", "repair", wheel, "--exclude", "libsumocpp.so", "-w", scratch / "own")
    root = unpacked(next((scratch / "own").iterdir()), "bundled")

    for_sumo: dict[str, Path] = {}
    for part in ("lib64/libsumocpp.so", "bin/netconvert"):
        for_sumo |= system_libraries(Path(sumo.SUMO_HOME, part))
    (root / "lanefree/sumo_libs").mkdir()
    for name, path in for_sumo.items():
        shutil.copy(path, root / "lanefree/sumo_libs" / name)
    paths = "$ORIGIN/../lanefree.libs:$ORIGIN/../sumo/lib64:$ORIGIN/sumo_libs"
    output_of("patchelf", "--force-rpath", "--set-rpath", paths, root / "lanefree/lanefree-sumo-worker")

    licences = next(root.glob("*.dist-info")) / "licenses/bundled"
    licences.mkdir(parents=True)
    for path in {*for_sumo.values(), *(path for binary in linked for path in system_libraries(binary).values())}:
        add_licence(path, licences)
    folder.mkdir(parents=True, exist_ok=True)
    output_of(sys.executable, "-m", "wheel", "pack", root, "--dest-dir", folder)


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        bundle(Path(sys.argv[1]), Path(sys.argv[2]), Path(temporary))
