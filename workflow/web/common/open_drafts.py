"""A draft that several tabs may hold. Each form is read against the version from which it was drawn."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field

from ....templates.messages import Note
from ...editing.drafts import Draft


@dataclass(frozen=True)
class Posted:
    """What a form says, beside what has become of its draft since it was drawn."""

    drawn: Draft
    meant: Draft  # with the form's texts
    latest: Draft

    @property
    def merged(self) -> Draft:
        """The latest draft with what was typed into this form."""
        if self.latest is self.drawn:
            return self.meant
        return self.latest.with_typed({key: self.meant.text(key) for key in self.drawn.differing_keys(self.meant)})

    @property
    def unseen(self) -> list[str]:
        """The keys that have changed elsewhere, to something else than the form shows."""
        if self.latest is self.drawn:
            return []
        return [key for key in self.drawn.differing_keys(self.latest) if self.latest.text(key) != self.meant.text(key)]

    @property
    def is_stale(self) -> bool:
        return bool(self.unseen) or self.drawn.is_new != self.latest.is_new


@dataclass
class OpenDraft:
    versions: list[Draft]
    notes: tuple[Note, ...] = ()  # about its starting point
    back: str | None = None  # the page to return to, if not that of its record
    is_discarded: bool = False
    lock: threading.RLock = field(default_factory=threading.RLock)
    sent: set[str] = field(default_factory=set)  # the pages whose form is sent, and whose late previews do not count
    _written: dict[str, int] = field(default_factory=dict)  # by page, the last version that its own form made

    @property
    def latest(self) -> Draft:
        return self.versions[-1]

    @property
    def version(self) -> int:
        return len(self.versions) - 1

    def posted(self, form: Mapping[str, str]) -> Posted:
        given = form.get("version", "")[:9]
        number = self._written.get(form.get("page", ""), int(given) if given.isdecimal() else self.version)
        drawn = self.versions[min(number, self.version)]
        return Posted(drawn, drawn.with_typed(form), self.latest)

    def keep(self, draft: Draft, shown_by: str | None = None) -> None:
        """Make this the latest version. `shown_by` is the page whose form holds just that."""
        if draft != self.latest:
            self.versions.append(draft)
        if shown_by:
            self._written[shown_by] = self.version
