"""What all members share."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field

from rcverify.engine.member.fields import Table, Text, refuse, shown
from rcverify.engine.member.load_table import LoadTable
from rcverify.engine.member.materials import Concrete, CorrodedSteel, Steel
from rcverify.engine.member.reinforcement import BarGroup, Web
from rcverify.engine.member.serviceability import Serviceability
from rcverify.engine.member.settings import Correlation, Variable, Verification
from rcverify.engine.results.notices import Notices, sentences, warning

FORMAT_VERSION = 1
UNIT_WEIGHT = 25e-6
"""Of reinforced concrete, in N/mm3."""
MOST_ENTRIES = 500
"""In any list of tables."""
_CORRODED = warning(
    "corrosion",
    "Corroded steel has less area, strength and ductility, poor bond, and more scatter. The tests behind that "
    "failed in bending. Cover that has spalled is not known here: take it off the section.",
)


def _dotted(table: Any, leaf_keys: frozenset[str] = frozenset()) -> Any:
    """TOML reads `concrete.fc = ...` without quotes as nested tables: join such keys again."""
    if not isinstance(table, dict):
        return table
    flat: dict[str, Any] = {}
    for key, value in table.items():
        nested = isinstance(value, dict) and value and not leaf_keys & value.keys()
        if nested and (not leaf_keys or all(isinstance(inner, dict) for inner in value.values())):
            inner = {f"{key}.{name}": leaf for name, leaf in _dotted(value, leaf_keys).items()}
        else:
            inner = {key: value}
        for name in inner.keys() & flat.keys():
            refuse(f"{shown(name)} is given twice", "Keep one.")
        flat.update(inner)
    return flat


def _claim_text(value: Any) -> Any:
    """A claim is kept as it was written, because its last digit tells how it was rounded."""
    if isinstance(value, bool):
        return shown(value)
    return getattr(value, "written", shown(value)) if isinstance(value, int | float) else value


Claim = Annotated[Text, Field(max_length=200), BeforeValidator(_claim_text, json_schema_input_type=str | float | bool)]


class MemberBase(Table):
    format: Literal[1] = Field(description="Version of the file format")
    name: Annotated[Text, Field(max_length=200)] = Field("", description="By default the file's name")
    note: Annotated[Text, Field(max_length=5000)] | None = Field(None, description="Free text for the report")
    claims: Annotated[dict[Text, Claim], Field(max_length=MOST_ENTRIES), BeforeValidator(_dotted)] = Field(
        default_factory=dict, description="What someone's report states, keyed as in the JSON result"
    )

    def to_mapping(self) -> dict[str, Any]:
        """The member file as plain data, from which `parse_member` gives this member again, bit for bit."""
        mapping = self.model_dump(mode="json", by_alias=True, exclude_none=True)
        first = {key: mapping[key] for key in ("format", "name", "kind")}
        return first | {key: value for key, value in mapping.items() if value not in ([], {})}

    def stated(self) -> dict[str, Any]:
        """Without the defaults. A table that is there but empty stays, since it may ask for something."""
        mapping = self.model_dump(mode="json", by_alias=True, exclude_none=True, exclude_unset=True)
        first = {key: getattr(self, key) for key in ("format", "name", "kind")}
        return first | {key: value for key, value in mapping.items() if value != []}

    def to_toml(self) -> str:
        """What was stated, and no default. It reads back to an equal member."""
        import tomli_w

        return tomli_w.dumps(self.stated())

    def digest(self) -> str:
        """SHA-256 of the content, which comments and the order of keys do not change."""
        return hashlib.sha256(json.dumps(self.to_mapping(), sort_keys=True).encode("ascii")).hexdigest()

    def __hash__(self) -> int:
        return hash(self.digest())

    def self_weight_total(self) -> float:
        """In N; zero where it is switched off or has no meaning."""
        return 0.0

    def load_totals(self) -> tuple[float, ...]:
        """The size of each entry of `loads`."""
        return ()

    def load_sizes(self, factors: Sequence[float]) -> tuple[float, ...]:
        """What each entry of `loads` adds to the sum of those that act with these factors, before its own factor."""
        return self.load_totals()

    def notices(self) -> Notices:
        """What was assumed for lack of data, or is allowed but unusual."""
        return ()

    def warnings(self) -> tuple[str, ...]:
        return sentences(self.notices(), "warning")


class RandomMember(MemberBase):
    variables: Annotated[
        dict[Text, Variable],
        Field(max_length=100),
        BeforeValidator(lambda table: _dotted(table, frozenset(Variable.model_fields))),
    ] = Field(default_factory=dict, description="Random variables")
    correlations: tuple[Correlation, ...] = Field((), max_length=5000, description="Rows [name, name, coefficient]")
    verification: Verification = Field(default_factory=Verification.model_construct)

    def stated_runs(self, group: Literal["fractiles", "samples"]) -> int:
        """How many such results of another program the file holds."""
        return 0


class ConcreteMember(RandomMember):
    """A member that a built-in solver analyses."""

    concrete: Concrete
    steel: Steel | None = Field(None, description="Of every bar and web entry that has none of its own")
    web: tuple[Web, ...] = Field((), max_length=MOST_ENTRIES)
    load_table: LoadTable | None = None
    serviceability: Serviceability | None = None

    def case_names(self) -> list[str]:
        return list(dict.fromkeys(load.case for load in getattr(self, "loads", ()) if load.case))

    def entries_in(self, case: str) -> list[int]:
        return [index for index, load in enumerate(getattr(self, "loads", ())) if load.case in (case, None)]

    def in_case(self, case: str) -> Self:
        """With the loads that act in it."""
        loads = getattr(self, "loads", ())
        return self.model_copy(update={"loads": tuple(loads[index] for index in self.entries_in(case))})

    def steel_entries(self) -> Mapping[str, Sequence[BarGroup | Web]]:
        return {"web": self.web}

    def notices(self) -> Notices:
        if self.steel_specs():
            return (_CORRODED,) if self.worst_corrosion else ()
        return (warning("no-steel", "The member has no steel: it rests on the tensile strength of concrete."),)

    @property
    def worst_corrosion(self) -> float:
        return max((it.corrosion or 0.0 for entries in self.steel_entries().values() for it in entries), default=0.0)

    def _steel_of(self, entry: BarGroup | Web) -> Steel:
        sound = (entry.steel or Steel.model_construct()).over(self.steel)
        return CorrodedSteel.of(sound, entry.corrosion) if entry.corrosion else sound

    def steel_specs(self) -> dict[str, Steel]:
        """The steel of every entry, keyed "bars.0", "web.1", "tendons.0"."""
        return {
            f"{table}.{index}": self._steel_of(entry)
            for table, entries in self.steel_entries().items()
            for index, entry in enumerate(entries)
        }
