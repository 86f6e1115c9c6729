"""Make the pictures in docs/images from real results. It needs pdftoppm, of poppler."""

import io
import subprocess
import tempfile
from pathlib import Path

import typst
from PIL import Image, ImageOps

from rcverify.engine import check, read_member
from rcverify.report import write_report
from rcverify.report.contents import stress_field

ROOT = Path(__file__).resolve().parent.parent
PAGES = 3
PAGE_WIDTH = 560
"""In pixels."""


def pages_of(member: Path) -> list[Image.Image]:
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.pdf")
        write_report(check(member, picture=True), report)
        size = ["-scale-to-x", str(PAGE_WIDTH), "-scale-to-y", "-1"]
        subprocess.run(["pdftoppm", "-png", "-l", str(PAGES), *size, report, Path(scratch, "page")], check=True)
        return [Image.open(path).convert("RGB") for path in sorted(Path(scratch).glob("page-*.png"))]


def field_of(member: Path) -> Image.Image:
    (figure,) = stress_field.picture(check(member, picture=True), read_member(member))
    page = b'#set page(height: auto, margin: 4pt)\n#image(bytes(sys.inputs.svg), format: "svg", width: 100%)'
    pdf = typst.compile(page, sys_inputs={"svg": figure.svg})
    done = subprocess.run(["pdftoppm", "-png", "-r", "300", "-"], input=pdf, capture_output=True, check=True)
    return Image.open(io.BytesIO(done.stdout)).convert("RGB").reduce(3)


def save(picture: Image.Image, name: str) -> None:
    path = ROOT / "docs" / "images" / name
    path.parent.mkdir(exist_ok=True)
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE).save(path, optimize=True)
    print(f"{path}: {path.stat().st_size // 1000} kB")


def main() -> None:
    pages = [ImageOps.expand(page, 1, "#b9c0ca") for page in pages_of(ROOT / "examples" / "beam.toml")]
    picture = Image.new("RGB", (sum(page.width + 8 for page in pages) - 8, pages[0].height), "white")
    for index, page in enumerate(pages):
        picture.paste(page, (index * (page.width + 8), 0))
    save(picture, "report.png")
    save(field_of(ROOT / "examples" / "corbel.toml"), "stress-field.png")


if __name__ == "__main__":
    main()
