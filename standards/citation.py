"""Where a rule comes from, and how sure that is. The text of the standards was not available to check against."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Citation:
    edition: "Edition"
    place: str = ""
    confirmed: bool = True
    """A public source shows this content under this number."""
    via: str = ""
    """The publication in which the content was read, where that is not the edition itself."""
    memory: str = ""
    """What rests on memory alone, if anything. A result that uses the rule says so."""

    def unconfirmed(self, *, via: str = "", memory: str = "") -> "Citation":
        return replace(self, confirmed=False, via=via or self.via, memory=memory or self.memory)

    def through(self, publication: str) -> "Citation":
        return replace(self, via=publication)

    def __str__(self) -> str:
        notes = [
            "number not confirmed" if self.place and not self.confirmed else "",
            f"as given by {self.via}" if self.via else "",
            f"from memory: {self.memory}" if self.memory else "",
        ]
        text = ", ".join(filter(None, (self.edition.title, self.place)))
        return f"{text} [{'; '.join(filter(None, notes))}]" if any(notes) else text


@dataclass(frozen=True)
class Edition:
    """A code edition, or a publication whose proposals are not code."""

    key: str
    title: str
    is_code: bool = True

    def clause(self, number: str) -> Citation:
        return Citation(self, number)

    def formula(self, number: str, clause: str = "") -> Citation:
        return Citation(self, ", ".join(filter(None, (clause, f"Formula ({number})"))))

    def table(self, number: str, clause: str = "") -> Citation:
        return Citation(self, ", ".join(filter(None, (clause, f"Table {number}"))))

    def whole(self) -> Citation:
        return Citation(self)


EN1990_2002 = Edition("en1990-2002", "EN 1990:2002")
EN1990_2023 = Edition("en1990-2023", "EN 1990:2023")
EN1992_2004 = Edition("en1992-2004", "EN 1992-1-1:2004")
EN1992_2023 = Edition("en1992-2023", "EN 1992-1-1:2023")
EN1992_2_2005 = Edition("en1992-2-2005", "EN 1992-2:2005")
MC2010 = Edition("fib-mc2010", "fib Model Code 2010")
BULLETIN_80 = Edition("fib-bulletin-80", "fib Bulletin 80")
GINO_2019 = Edition("gino-2019", "Gino 2019", is_code=False)
MICELI_2024 = Edition("miceli-2024", "Miceli, Gino and Castaldo 2024", is_code=False)
CASTALDO_2024 = Edition("castaldo-2024", "Castaldo 2024", is_code=False)
COSMA_2018 = Edition("cosma-2018", "Cosma 2018", is_code=False)
AFZAL_2016 = Edition("afzal-2016", "Afzal et al. 2016", is_code=False)
RCVERIFY = Edition("rcverify", "rcverify (mechanics or convention, not a clause)", is_code=False)

EDITIONS = {edition.key: edition for edition in list(globals().values()) if isinstance(edition, Edition)}
