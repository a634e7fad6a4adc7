"""A monitor's report for a notebook. The text takes the page's own colours."""

from binwa._monitor.report import Report
from binwa._render.markup import element, escape
from binwa._render.report import Table, facts, headline, rounding_note, tables
from binwa._render.report_plot import report_svg


def report_html(report: Report) -> str:
    parts = [element("p", element("strong", escape(headline(report))), " ", escape(facts(report)))]
    if report.count:
        parts.append(report_svg(report, titled=False))
    for table in tables(report, report._top):
        if table.title:
            parts.append(element("details", element("summary", escape(table.title)), _table(table)))
        else:
            parts.append(_table(table))
    if note := rounding_note(report):
        parts.append(element("p", escape(note)))
    # The classes keep a notebook from typesetting what stands between two dollar signs in a key.
    return element("div", "\n".join(parts), class_="tex2jax_ignore mathjax_ignore")


def _table(table: Table) -> str:
    def row(tag: str, cells: list[str]) -> str:
        sides = ["left" if table.is_text(i) else "right" for i in range(len(cells))]
        pairs = zip(cells, sides, strict=True)
        return element("tr", *(element(tag, escape(c), style=f"text-align:{s}") for c, s in pairs))

    body = element("tbody", *(row("td", cells) for cells in table.rows))
    return element("table", element("thead", row("th", table.header)), body)
