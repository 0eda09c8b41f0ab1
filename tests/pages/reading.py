"""Read a page as a browser would."""

from base64 import b64decode
from html.parser import HTMLParser


class Page(HTMLParser):
    """`tags` has each element's name and attributes, `rows` the cells of every table, and `texts` the text by tag."""

    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.rows, self.texts = html, [], [], []
        self._in_cell = False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("table", "thead")

    def handle_data(self, data):
        self.texts.append((self.tags[-1][0] if self.tags else "", data))
        if self._in_cell and self.rows[-1]:
            self.rows[-1][-1] += data

    @property
    def text(self):
        return " ".join("".join(text for tag, text in self.texts if tag != "style").split())

    @property
    def downloads(self):
        """The bytes of each file that the page carries, by its name."""
        return {
            attributes["download"]: b64decode(attributes["href"].split("data:application/octet-stream;base64,")[1])
            for _, attributes in self.tags
            if "download" in attributes
        }

    def within(self, name):
        return [text for tag, text in self.texts if tag == name]

    def row(self, label):
        """The other cells of the first row whose label begins so."""
        return next([" ".join(cell.split()) for cell in row[1:]] for row in self.rows if row[0].startswith(label))
