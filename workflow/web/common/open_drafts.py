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
    _written: dict[str, Draft] = field(default_factory=dict)  # by page, what its form held when it was last taken

    @property
    def latest(self) -> Draft:
        return self.versions[-1]

    @property
    def version(self) -> int:
        return len(self.versions) - 1

    def posted(self, form: Mapping[str, str]) -> Posted:
        given = form.get("version", "")[:9]
        number = int(given) if given.isdecimal() else self.version
        drawn = self._written.get(form.get("page", "")) or self.versions[min(number, self.version)]
        return Posted(drawn, drawn.with_typed(form), self.latest)

    def take(self, posted: Posted, page: str | None) -> None:
        """Put a form's edits into the draft. If it comes again, only what is typed after this counts as its edit."""
        self.keep(posted.merged)
        if page:
            self._written[page] = self.latest if posted.meant == self.latest else posted.meant

    def keep(self, draft: Draft) -> None:
        if draft != self.latest:
            self.versions.append(draft)
