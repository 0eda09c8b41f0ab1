"""The words by which a row calls itself a total or a statistic, in the languages of common spreadsheets."""

from __future__ import annotations

import re
from typing import NamedTuple

from analysis.prose import without_accents

# Without accents, and with a hyphen for each space.
_WORDS = {
    "sum": """total totals tot subtotal subtotals sub-total sum sums result summe gesamt insgesamt ergebnis
        zwischensumme teilergebnis gesamtergebnis gesamtsumme somme sous-total resultat totale subtotale somma suma
        soma totaal subtotaal eindtotaal totalt summa delsumma i-alt yhteensa razem ogolem celkem soucet osszesen
        osszeg toplam jumlah итого итог всего сумма разом συνολο 合計 小計 総計 集計 計 合计 小计 总计 汇总
        합계 소계 총계 요약 ∑ Σ""",
    "mean": """mean means average averages avg ave mittelwert mittel durchschnitt moyenne moy media medias promedio
        gemiddelde gemiddeld medel medelvarde gennemsnit gjennomsnitt keskiarvo srednia prumer atlag ortalama среднее
        平均 平均値 平均值 평균""",
    "deviation": """sd s-d std stdev st-dev std-dev stddev stdevp deviation standard-deviation standardabweichung stabw
        ecart-type ecartype desviacion desvest desvio-padrao dev-st standaardafwijking 標準偏差 标准差""",
    "error": "se s-e sem s-e-m std-err std-error stderr standard-error standardfehler erreur-type",
    "variance": "var variance varianz varianza variancia",
    "variation": "cv c-v vk",
    "count": "n count number obs anzahl nombre cuenta contagem conteggio aantal",
    "least": "min minimum minimo lowest",
    "most": "max maximum maximo massimo highest",
    "median": "median mediane mediana",
    "range": "range spannweite",
    "other": "lsd sed hsd gd cd",
}
_WORD = re.compile(r"[^\W\d_]+|∑")
_UNSPACED = re.compile("(?:[合小総集总][計计]|汇总|平均[値值]?)$")
_MARKUP = re.compile(r"</?[a-zA-Z]+>|&nbsp;")
_EMPHASIS = "*\u2020\u2021 "  # Markdown's stars, and the marks of footnotes
_LONGEST = 80


def _plain(text: str) -> str:
    return without_accents(text.casefold().replace("\u0142", "l"))


_KINDS = {_plain(word): kind for kind, words in _WORDS.items() for word in words.split()}
_WHOLE = {"grand", "overall", "general", "geral", "complessivo", "genel", "sub"}


class Wording(NamedTuple):
    """What a label says of its row."""

    kind: str  # a key of the table of words
    subject: str  # the rest of it, folded: "ajax" for "Ajax Total"


def wording(label: str) -> Wording | None:
    """Find a summary's word at either end of a label. Whether the row is a summary is for its figures to show."""
    if len(label) > _LONGEST or (label[-1:].isdigit() and " " not in label):  # N1 and SD2 are treatments
        return None
    label = _MARKUP.sub(" ", label).strip(_EMPHASIS)
    text = label.lower() if label.isascii() else _plain(_UNSPACED.sub(r" \g<0>", label))
    words = _WORD.findall(text)
    if kind := _KINDS.get("-".join(word for word in words if word not in _WHOLE) or "-".join(words)):
        rest = _WORD.sub("", text).strip(" .:-_")
        # 0N and +N are treatments, but "LSD (5%)" is a statistic and "Total 1" the total of class 1.
        if rest and not re.search(r"[\s(]|%", text):
            return None
        return Wording(kind, rest.strip("()= ") if kind in ("sum", "mean") else "")
    pieces = text.replace("_", " ").replace(":", " ").split()
    for word, others in ((pieces[-1], pieces[:-1]), (pieces[0], pieces[1:])) if len(pieces) > 1 else ():
        if kind := _KINDS.get(word.strip(".()")):
            return Wording(kind, " ".join(each for each in others if each not in ("of", "for", "-")).strip("()"))
    return None


def subject_of(label: str) -> str:
    """Fold a label as `Wording.subject` is folded."""
    return " ".join((label.lower() if label.isascii() else _plain(label)).replace("_", " ").split())


def is_total_or_mean(label: str) -> bool:
    """Whether a label is no more than a word for a total or a mean."""
    return wording(label) in (Wording("sum", ""), Wording("mean", ""))
