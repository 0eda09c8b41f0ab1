"""Exhibit pages: self-contained HTML, the same byte for byte whenever the run is the same."""

from anovarium.pages.publish import gallery, page
from anovarium.pages.render import exhibit_page

__all__ = ["exhibit_page", "gallery", "page"]
