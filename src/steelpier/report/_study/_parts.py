"""What a section of the page is made of."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, TypeAlias


@dataclass(frozen=True)
class Table:
    """Columns of text under their headings."""

    kind: ClassVar[str] = "table"
    name: str
    headings: list[str] = field(default_factory=list)
    columns: list[Sequence[str]] = field(default_factory=list)
    styles: list[str] = field(default_factory=list)

    def add(self, heading: str, cells: Sequence[str], style: str = "number") -> None:
        """Add a column, unless it is empty. `style` is the class of its cells."""
        if any(cells):
            self.headings.append(heading)
            self.columns.append(cells)
            self.styles.append(style)

    @property
    def rows(self) -> list[list[tuple[str, str]]]:
        """Each cell with its style."""
        return [list(zip(row, self.styles, strict=True)) for row in zip(*self.columns, strict=True)]


@dataclass(frozen=True)
class Picture:
    """A figure, which is also the file ``NAME.png``. `size` is in CSS pixels."""

    kind: ClassVar[str] = "picture"
    name: str
    png: bytes
    size: tuple[int, int]
    caption: str

    @property
    def address(self) -> str:
        """The image as a data URL."""
        return f"data:image/png;base64,{base64.b64encode(self.png).decode('ascii')}"


@dataclass(frozen=True)
class Text:
    """A paragraph, or by its `kind` a "lead", "muted", "notice", "heading" or "code"."""

    text: str
    kind: str = "paragraph"


@dataclass(frozen=True)
class Caveats:
    """Sentences by the name of what each warns of. Those of every section are gathered at the top."""

    kind: ClassVar[str] = "caveats"
    texts: dict[str, str]


Part: TypeAlias = Table | Picture | Text | Caveats
