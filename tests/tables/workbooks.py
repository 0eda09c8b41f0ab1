"""Write small xlsx files."""

import io
import zipfile
from xml.sax.saxutils import escape

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def cell(place, value):
    if isinstance(value, bytes):  # the end of the element, as it stands
        return f'<c r="{place}"{value.decode()}</c>'
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'
    return "" if value is None else f'<c r="{place}"><v>{value!r}</v></c>'


def relations(kind, targets):
    listed = (f'<Relationship Id="r{n}" Type="{RELATIONS}/{kind}" Target="{t}"/>' for n, t in enumerate(targets, 1))
    return f'<Relationships xmlns="{PACKAGE}/relationships">{"".join(listed)}</Relationships>'


def workbook(sheets, hidden=(), dimension="A1:Z99", merged=(), far="", settings=""):
    """`sheets` maps each sheet's name to its rows."""
    content = io.BytesIO()
    parts = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    listed = "".join(
        f'<sheet name="{name}" sheetId="{n}" r:id="r{n}" state="{"hidden" if name in hidden else "visible"}"/>'
        for n, name in enumerate(sheets, 1)
    )
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("[Content_Types].xml", f'<Types xmlns="{PACKAGE}/content-types"/>')
        archive.writestr("_rels/.rels", relations("officeDocument", ["xl/workbook.xml"]))
        archive.writestr("xl/_rels/workbook.xml.rels", relations("worksheet", parts))
        archive.writestr(
            "xl/workbook.xml", f'<workbook {MAIN} xmlns:r="{RELATIONS}"><sheets>{listed}</sheets>{settings}</workbook>'
        )
        for part, rows in zip(parts, sheets.values(), strict=True):
            data = "".join(
                f'<row r="{n}">{"".join(cell(f"{chr(65 + at)}{n}", value) for at, value in enumerate(row))}</row>'
                for n, row in enumerate(rows, 1)
            )
            body = f'<dimension ref="{dimension}"/>' if dimension else ""
            body += f"<sheetData>{data}{far}</sheetData>"
            body += "<mergeCells>" + "".join(f'<mergeCell ref="{span}"/>' for span in merged) + "</mergeCells>"
            archive.writestr(f"xl/{part}", f"<worksheet {MAIN}>{body}</worksheet>")
    return content.getvalue()
