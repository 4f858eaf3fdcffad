"""Prints the licences of all that a build bundles: python .ci/licences.py TARGET [FLAG_OF_CARGO...]"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|ofl|(font_)?notice", re.IGNORECASE)

INTRODUCTION = """\
phibench is under the MIT or the Apache 2.0 licence. It bundles the works that are listed here, and Rust's standard
library, which is under the same two. Where a work offers a choice, we take the first of MIT and Apache 2.0 that it
offers. No work is changed, and the source of each is at https://crates.io/crates/NAME/VERSION.

After the list come the works' own notices. A text that several share stands once. A work that comes without one is
under the standard text of the licence that the list names.
"""


@dataclass
class Crate:
    name: str
    version: str
    licence: str
    authors: list[str]
    folder: Path


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE).stdout.decode()


def bundled(target: str, flags: list[str]) -> list[Crate]:
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none", *flags)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target, *flags))["packages"]
    return [
        Crate(one["name"], one["version"], one["license"], one["authors"], Path(one["manifest_path"]).parent)
        for one in packages
        # Lua is compiled by a build script, so its crate is not among those that are linked.
        if one["source"] and ((one["name"], "v" + one["version"]) in linked or one["name"] == "lua-src")
    ]


def notices(crate: Crate) -> Iterator[str]:
    """Also those of the fonts and the C code within a crate."""
    for path in sorted(crate.folder.rglob("*")):
        if NOTICE.match(path.name) and path.is_file() and path.suffix not in (".rs", ".py", ".html"):
            yield path.read_text(encoding="utf-8", errors="replace").strip()
    # Lua's notice is the last comment of its header.
    for header in crate.folder.glob("lua-5.4*/lua.h"):
        text = header.read_text(encoding="utf-8")
        yield text[text.rindex("/****") : text.rindex("*/") + 2]


def main() -> None:
    crates = bundled(sys.argv[1], sys.argv[2:])
    lines = [INTRODUCTION]
    owners: dict[str, list[str]] = defaultdict(list)
    for crate in crates:
        authors = ", ".join(author.split(" <")[0] for author in crate.authors)
        lines.append(f"{crate.name} {crate.version}: {crate.licence}" + (f"; by {authors}" if authors else ""))
        for text in dict.fromkeys(notices(crate)):
            owners[text].append(f"{crate.name} {crate.version}")
    lines += [f"\n{'=' * 79}\n{', '.join(names)}\n\n{text}" for text, names in owners.items()]
    sys.stdout.buffer.write("\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main()
