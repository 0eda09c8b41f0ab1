"""A visitor at a live page, who knows it only by its roles and names."""

import anovarium

PATIENCE = 120_000  # milliseconds

# Its sample ends at once. A first card of 0 sends it round for ever.
ENDLESS = """\
      READ (5,10) N
   10 FORMAT (I3)
      M = 1
   20 M = 1 - M
      IF (N) 20, 20, 30
   30 WRITE (6,10) N
      STOP
      END
"""


def endless_exhibit(home):
    files = {"program": ENDLESS, "data": "  7\n", "published": " 7\n"}
    paths = {"program": home / "endless.f", "data": home / "cards.txt", "published": home / "page.txt"}
    for role, text in files.items():
        paths[role].write_text(text)
    anovarium.new_exhibit(home / "endless", machine="fortran", **paths)
    return home / "endless"


class Visit:
    def __init__(self, context, folder, name):
        self.faults, self.page = [], context.new_page()
        self.page.set_default_timeout(PATIENCE)
        self.page.on("pageerror", self.faults.append)
        self.page.on("console", lambda said: "Content Security Policy" in said.text and self.faults.append(said.text))
        context.on("request", lambda asked: asked.url.startswith((f"{folder}/", "data:")) or self.faults.append(asked))
        self.page.goto(f"{folder}/{name}")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name, until=""):
        self.button(name).click()
        return self.status(until)

    def status(self, words):
        """Wait until the status has some words, and give all of it."""
        return self.page.get_by_role("status").filter(has_text=words).inner_text()

    def wait_for(self, selector, words=""):
        return self.page.locator(selector).filter(has_text=words).first.inner_text()

    def figures(self):
        return [text.split()[:2] for text in self.page.locator("#tables td button").all_inner_texts()]
