"""How a file was read: the lines that become ``Instance.reading``."""

from dataclasses import dataclass, field

WARNING = "warning: "
NUMBERED = "there is no id column, so the stops are numbered from 0"


@dataclass(frozen=True)
class Report:
    """Notes say what was done. Warnings say what was done without proof, and how to settle it."""

    source: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)  # for each table, its part of the one warning about columns

    def about(self, source: str) -> "Report":
        """The same report, for the lines of another file."""
        return Report(source, self.notes, self.warnings, self.unread)

    def note(self, text: str) -> None:
        self.notes.append(self._line(text))

    def warn(self, text: str) -> None:
        if (line := self._line(text)) not in self.warnings:
            self.warnings.append(line)

    @property
    def lines(self) -> list[str]:
        return [*self.notes, *(WARNING + text for text in self.warnings)]

    def _line(self, text: str) -> str:
        return f"{self.source}: {text}" if self.source else text
