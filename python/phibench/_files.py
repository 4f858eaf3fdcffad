"""Runs a Python file of the user's, and follows the modules of their own that it imports."""

import ast
import hashlib
import importlib.util
import os
import sys
import sysconfig
import threading
from collections.abc import Iterator, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

# The text of each module of the user's own, as it was when first met.
_SOURCES: dict[str, bytes] = {}
# Each file that was run, with the text that it had.
_MODULES: dict[Path, tuple[bytes, ModuleType]] = {}
_IMPORTING = threading.RLock()


class _Loader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        return compile(_SOURCES.get(self.path) or self.get_data(self.path), self.path, "exec", dont_inherit=True)


class _Finder:
    """Has an import take the text in `_SOURCES`, so that what runs is what the fingerprint was made of."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        # A target means `importlib.reload`, which asks for what is on disk now.
        spec = PathFinder.find_spec(name, path) if target is None else None
        if spec is None or spec.origin is None or spec.origin not in _SOURCES:
            return None
        spec.loader = _Loader(name, spec.origin)
        return spec


def load(file: Path, source: bytes) -> tuple[ModuleType, list[tuple[str, str]]]:
    """The file as a module, and the path and SHA-256 of each module that is followed.

    A file is run once, and again when it or one of those has changed. It can import its neighbours.
    """
    file = file.resolve()
    with _IMPORTING:
        if str(file.parent) not in sys.path:
            sys.path.append(str(file.parent))
        if _Finder not in sys.meta_path:
            sys.meta_path.insert(sys.meta_path.index(PathFinder) if PathFinder in sys.meta_path else 0, _Finder)
        _forget_if_changed()
        if file not in _MODULES or _MODULES[file][0] != source:
            _follow(source, "", set())
            # Its own name might be that of a module that is in use.
            module = ModuleType(f"phibench_file_{abs(hash(file)):x}")
            module.__file__ = str(file)
            sys.modules[module.__name__] = module
            exec(compile(source, file, "exec"), vars(module))
            _MODULES[file] = (source, module)
        # This comes after the run, since the file may have added to `sys.path`.
        followed: set[str] = set()
        _follow(source, "", followed)
        return _MODULES[file][1], [(path, hashlib.sha256(_SOURCES[path]).hexdigest()) for path in sorted(followed)]


def _forget_if_changed() -> None:
    """One module holds on to what it took from another, so all of them are imported again."""
    importlib.invalidate_caches()
    if any(_read(path) != source for path, source in _SOURCES.items()):
        for name, module in list(sys.modules.items()):
            if isinstance(module, ModuleType) and vars(module).get("__file__") in _SOURCES and name != "__main__":
                del sys.modules[name]
        _SOURCES.clear()
        _MODULES.clear()


def _read(path: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError:
        return b""


def _follow(source: bytes, package: str, followed: set[str]) -> None:
    """Adds the user's modules that `source` imports, also within functions, and those that they import."""
    for name in _imported_names(source, package):
        for spec in _own_specs(name):
            path = spec.origin
            if path is not None and path.endswith(".py") and path not in followed:
                followed.add(path)
                if path not in _SOURCES:
                    _SOURCES[path] = _read(path)
                _follow(_SOURCES[path], spec.parent or "", followed)


def _imported_names(source: bytes, package: str) -> Iterator[str]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        # The import itself will give the error, with its place.
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package.rsplit(".", node.level - 1)[0] if node.level else ""
            # What is imported from a package may be a module itself.
            yield from (".".join(filter(None, [above, node.module, alias.name])) for alias in node.names)


def _own_specs(name: str) -> Iterator[ModuleSpec]:
    """Of a dotted name's packages and its module, as far as they are the user's. Nothing is imported for this."""
    first, *rest = name.split(".")
    try:
        spec = importlib.util.find_spec(first)
    except (ImportError, ValueError):
        return
    while spec is not None and not is_installed(spec.origin or ""):
        yield spec
        if not rest or spec.submodule_search_locations is None:
            return
        spec = _spec_within(spec, rest.pop(0))


def _spec_within(package: ModuleSpec, name: str) -> ModuleSpec | None:
    """Python's own finders would import the package first."""
    for folder in package.submodule_search_locations or []:
        base = os.path.join(folder, name)
        for file in (os.path.join(base, "__init__.py"), f"{base}.py"):
            if os.path.isfile(file):
                return importlib.util.spec_from_file_location(f"{package.name}.{name}", file)
        if os.path.isdir(base):
            namespace = ModuleSpec(f"{package.name}.{name}", None)
            namespace.submodule_search_locations = [base]
            return namespace
    return None


def is_installed(path: str) -> bool:
    """Whether a file belongs to Python, to phibench or to an installed package, rather than to the user."""
    libraries = (os.path.dirname(__file__), sysconfig.get_path("purelib"), sysconfig.get_path("stdlib"))
    return path.startswith(libraries) or not {"site-packages", "dist-packages"}.isdisjoint(Path(path).parts)
