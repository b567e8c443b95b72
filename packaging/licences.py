"""Gathers the licence texts of every crate that is built into the program, and of its fonts.

licences.py TARGET OUTPUT
"""

import subprocess
import sys
from json import loads
from pathlib import Path

NOTICES = ("licen", "copying", "notice", "unlicense", "ofl", "ufl", "hack-regular.txt", "egui-icons.txt")
STANDARD = {"Apache-2.0": Path("LICENSE-APACHE")} | {path.stem: path for path in Path("packaging/licence-texts").glob("*")}


def cargo(*words: str) -> str:
    return subprocess.run(["cargo", *words, "--locked"], check=True, capture_output=True, encoding="utf-8").stdout


def built_in(target: str) -> set[tuple[str, str]]:
    """Each crate's name and version. Those of the tests and of the build are left out."""
    tree = cargo("tree", "--edges", "normal", "--prefix", "none", "--target", target)
    return {(line.split()[0], line.split()[1].removeprefix("v")) for line in tree.splitlines()}


def notices(folder: Path) -> list[str]:
    """The texts at the top of a folder, and those of any fonts or libraries just below it."""
    files = sorted([*folder.glob("*"), *folder.glob("*/*")])
    named = [path for path in files if path.is_file() and any(word in path.name.lower() for word in NOTICES)]
    return [path.read_text(encoding="utf-8", errors="replace").strip() for path in named if path.suffix != ".rs"]


def standard_notice(name: str, licence: str, authors: list[str]) -> str:
    """For a crate that is published without its text: that of a licence it offers, under its authors' names."""
    for offered in licence.replace("/", " OR ").split(" OR "):
        if offered == "Apache-2.0" or (offered in STANDARD and "Apache-2.0" not in licence):
            text = STANDARD[offered].read_text(encoding="utf-8").strip()
            holders = ", ".join(authors) or f"the authors of {name}"
            return text if offered == "Apache-2.0" else f"Copyright (c) {holders}\n\n{text}"
    sys.exit(f"{name} has no licence text, and packaging/licence-texts has none for “{licence}”.")


def main(target: str, output: str) -> None:
    wanted = built_in(target)
    users: dict[str, list[str]] = {text: ["the bundled fonts"] for text in notices(Path("assets/fonts"))}
    listing = []
    for crate in loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]:
        if (crate["name"], crate["version"]) not in wanted or crate["name"] == "cornerlot":
            continue
        name = f"{crate['name']} {crate['version']}"
        listing.append(f"{name}: {crate['license'] or 'see its text below'}. {crate['repository'] or ''}".strip())
        own = notices(Path(crate["manifest_path"]).parent)
        for text in own or [standard_notice(crate["name"], crate["license"] or "", crate["authors"])]:
            users.setdefault(text, []).append(name)
    parts = ["Cornerlot is built from these crates. Their licence texts follow.", "\n".join(listing)]
    for text, names in users.items():
        parts += ["=" * 79, f"For {', '.join(names)}:", text]
    Path(output).write_text("\n\n".join(parts) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
