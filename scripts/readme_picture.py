"""Make docs/images/report.png from pages of a real report. It needs pdftoppm, of poppler."""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from rcverify.engine import check
from rcverify.report import write_report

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


def main() -> None:
    pages = [ImageOps.expand(page, 1, "#b9c0ca") for page in pages_of(ROOT / "examples" / "beam.toml")]
    picture = Image.new("RGB", (sum(page.width + 8 for page in pages) - 8, pages[0].height), "white")
    for index, page in enumerate(pages):
        picture.paste(page, (index * (page.width + 8), 0))
    path = ROOT / "docs" / "images" / "report.png"
    path.parent.mkdir(exist_ok=True)
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE).save(path, optimize=True)
    print(f"{path}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
