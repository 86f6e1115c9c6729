"""Cross-sections. y runs up from the soffit."""

import math
from typing import Annotated, Literal, NamedTuple

from pydantic import Field, Tag

from rcverify.engine.member.fields import Size, Table, by_shape


class Layer(NamedTuple):
    bottom: float
    top: float
    width: float


class Flange(Table):
    """A flange of a beam or column."""

    width: Size = Field(description="Whole width, the web included")
    thickness: Size


class _Layered(Table):
    """A section made of rectangles, one above the other."""

    width: Size = Field(description="Width; of the web, where there are flanges")
    height: Size = Field(description="Whole height")

    def _flanges(self) -> tuple[Flange | None, Flange | None]:
        return None, None

    @property
    def layers(self) -> tuple[Layer, ...]:
        """From the soffit up."""
        bottom, top = self._flanges()
        web = Layer(bottom.thickness if bottom else 0.0, self.height - (top.thickness if top else 0.0), self.width)
        below = (Layer(0.0, web.bottom, bottom.width),) if bottom else ()
        above = (Layer(web.top, self.height, top.width),) if top else ()
        return (*below, web, *above)

    def width_at(self, y: float) -> float:
        """Zero outside the section; the wider of two layers where they meet."""
        return max((layer.width for layer in self.layers if layer.bottom <= y <= layer.top), default=0.0)

    @property
    def area(self) -> float:
        return sum(width * (top - bottom) for bottom, top, width in self.layers)

    @property
    def centroid(self) -> float:
        return sum(width * (top**2 - bottom**2) / 2 for bottom, top, width in self.layers) / self.area

    @property
    def second_moment(self) -> float:
        """About the horizontal axis through the centroid."""
        centre = self.centroid
        return sum(width * ((top - centre) ** 3 - (bottom - centre) ** 3) / 3 for bottom, top, width in self.layers)


class Rectangle(_Layered):
    """A rectangular section."""

    shape: Literal["rectangle"] = "rectangle"


class Tee(_Layered):
    """A web with one flange, at the top or at the bottom."""

    shape: Literal["tee"] = "tee"
    top_flange: Flange | None = None
    bottom_flange: Flange | None = None

    def _flanges(self) -> tuple[Flange | None, Flange | None]:
        return self.bottom_flange, self.top_flange


class ISection(_Layered):
    """A web with two flanges."""

    shape: Literal["i"] = "i"
    top_flange: Flange
    bottom_flange: Flange

    def _flanges(self) -> tuple[Flange | None, Flange | None]:
        return self.bottom_flange, self.top_flange


class Circle(Table):
    """A circular section."""

    shape: Literal["circle"] = "circle"
    diameter: Size

    @property
    def width(self) -> float:
        return self.diameter

    @property
    def height(self) -> float:
        return self.diameter

    def width_at(self, y: float) -> float:
        return 2 * math.sqrt(max(0.0, y * (self.diameter - y)))

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    @property
    def centroid(self) -> float:
        return self.diameter / 2

    @property
    def second_moment(self) -> float:
        return math.pi * self.diameter**4 / 64


_Rectangle = Annotated[Rectangle, Tag("<rectangle>")]
_Tee = Annotated[Tee, Tag("<tee>")]
_ISection = Annotated[ISection, Tag("<i>")]
BeamSection = Annotated[_Rectangle | _Tee | _ISection, by_shape()]
ColumnSection = Annotated[_Rectangle | _Tee | _ISection | Annotated[Circle, Tag("<circle>")], by_shape()]
