"""The preset that `tune` and the tests of a theorem work on."""

from dataclasses import dataclass

from ._preset import Preset
from ._types import Path


@dataclass
class Source:
    """A preset's file or name, or else one that was written here. What that lends lasts as long as `written` does."""

    preset: Path | None = None
    allow_python: bool = False
    written: Preset | None = None

    @property
    def text(self) -> str | None:
        return self.written.text if self.written else None
