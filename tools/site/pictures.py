"""Pictures that load as they come into view, in a space kept for them, and can be enlarged."""

from pathlib import Path

from bs4 import Tag
from PIL import Image

from tools.site.markup import element, select_ours
from tools.translation import tr


def prepare(page: Tag, files: dict[str, Path]) -> None:
    """Prepare every picture. `files` gives the file behind each name in the site's `_images`."""
    for picture in select_ours(page, ".cell_output img"):
        with Image.open(files[Path(str(picture["src"])).name]) as image:
            _reserve_space(picture, *image.size)
        picture["loading"], picture["decoding"] = "lazy", "async"
        # Sphinx links a scaled picture to itself.
        if picture.parent and picture.parent.name == "a":
            picture.parent.unwrap()
        link = picture.wrap(element(f'<a class="enlarge" href="{picture["src"]}"></a>'))
        link["title"] = tr("Enlarge")


def _reserve_space(picture: Tag, width: int, height: int) -> None:
    """Give the picture its size. One drawn for a sharp screen names a smaller width of its own."""
    style = str(picture.attrs.pop("style", ""))
    rules = dict(rule.strip().split(": ") for rule in style.split(";") if rule.strip())
    shown = float(rules.get("width", str(picture.get("width") or width)).removesuffix("px"))
    picture["width"] = str(round(shown))
    picture["height"] = str(round(shown * height / width))
