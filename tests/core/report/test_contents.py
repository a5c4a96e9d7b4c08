from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import pytest

from core.exact import total
from core.plan import Shortage
from core.report import NotPrintable, Part, ReportOptions, appendix, blocks, report_sections
from core.report.blocks import Kind, Number, shown
from core.solution import Start
from core.solver import solve
from tests.core.report.plans import INFEASIBLE, ODD, PARTIAL, WITH_ACTUAL, branch, year
from tests.published import PUBLISHED, make_plan


def report(solutions, *parts, language="en", **options):
    sections = report_sections(solutions, ReportOptions(language, parts=frozenset(parts), **options))
    return [list(section.blocks) for section in sections]


def only(kind, section):
    parts = [(b.left, b.right) if isinstance(b, blocks.Pair) else (b,) for b in section]
    return [block for part in parts for block in part if isinstance(block, kind)]


def lines(table):
    return [[shown(entry, "en") for entry in row.entries] for row in table.rows]


def facts(section):
    return {label: " ".join(sentences) for label, sentences in only(blocks.Facts, section)[0].items}


def test_the_published_case():
    (section,) = report([solve(PUBLISHED)])
    figures = [shown(number, "id") for _, number in only(blocks.Figures, section)[0].items]
    assert figures == ["Rp11.967.332.000", "41.696 t", "2.054 t", "0 t"]
    assert facts(section)["In words"].startswith("Eleven billion nine hundred sixty-seven million")
    shipments, fulfilment, stock = map(lines, only(blocks.Table, section))
    assert shipments[0] == ["1", "Labuhan Deli", "Sumber Mufakat", "1,903", "214", "407,242,000"]
    assert shipments[3] == ["Subtotal Labuhan Deli", "", "", "7,500", "", "2,000,917,000"]
    assert fulfilment[5] == ["Sarudik", "6,250", "4,196", "2,054", "67.1"]
    assert stock[-1] == ["Total", "41,696", "41,696", "0"]
    assert isinstance(section[-1], blocks.Signatures)


@pytest.mark.parametrize("name", [*ODD, "year"])
def test_every_printed_total_is_the_sum_of_its_printed_lines(name):
    def printed(entry):
        return Decimal(shown(entry, "en").replace(",", "")) if isinstance(entry, Number) else Decimal(0)

    solutions = year() if name == "year" else [solve(ODD[name])]
    tables = [table for section in report(solutions, *Part) for table in only(blocks.Table, section)]
    totalled = [table for table in tables if table.rows[-1].kind is Kind.TOTAL]
    assert totalled
    for table in totalled:
        for place, entry in enumerate(table.rows[-1].entries):
            if isinstance(entry, Number) and not table.columns[place].heading.startswith(("%", "Closing")):
                column = [printed(row.entries[place]) for row in table.rows if row.kind is Kind.LINE]
                assert total(column) == printed(entry), (table.title, place)


def test_an_infeasible_plan_is_refused_with_its_reason():
    solution = solve(INFEASIBLE)
    with pytest.raises(NotPrintable) as refusal:
        report_sections([solution], ReportOptions())
    assert solution.reason.say("id") in refusal.value.reason.say("id")


def test_a_month_without_a_plan_is_named_and_has_nothing_to_sign():
    recap, *months = report(year(infeasible_month=4))
    for section in (recap, months[4]):
        assert "no allocation for “Mei 2023”" in only(blocks.Paragraph, section)[0].text
    assert not only(blocks.Table | blocks.Signatures | blocks.Figures, months[4])
    assert len(only(blocks.Table, recap)[0].rows) == 11 + 1


def test_profits_and_costs_are_not_added_together():
    recap, *_ = report([solve(PUBLISHED), solve(ODD["maximising"])])
    assert "cannot be added up" in recap[-1].text
    assert not only(blocks.Figures, recap)


def test_a_partial_plan_says_so_and_lists_its_rules():
    solution = solve(PARTIAL)
    (section,) = report([solution])
    assert facts(section)["Result"].startswith("Partial plan")
    assert "Mabar → Sarudik is closed." in facts(section)["Rules"]
    assert only(blocks.Paragraph, section) == [blocks.Paragraph(solution.stranded.say("en"), urgent=True)]


def test_savings_come_with_the_like_for_like_figure():
    assert "very same deliveries" in facts(report([solve(WITH_ACTUAL)])[0])["Actual"]


def test_a_maximising_plan_speaks_of_profit():
    (section,) = report([solve(ODD["maximising"])])
    headings = [column.heading for table in only(blocks.Table, section) for column in table.columns]
    said = " ".join([*headings, *facts(section).values(), only(blocks.Figures, section)[0].items[0][0]])
    assert "Total profit" in said
    assert "cost" not in said.lower()


def test_a_plan_without_units_claims_none():
    (section,) = report([solve(ODD["no units"])])
    assert [column.heading for column in only(blocks.Table, section)[0].columns[3:]] == [
        "Amount",
        "Tariff",
        "Cost",
    ]
    assert facts(section)["In words"] == "One"


def test_stock_carried_over_has_its_own_column():
    stock = only(blocks.Table, report(year()[1:2])[0])[-1]
    assert stock.columns[2].heading == "Carried in"
    assert lines(stock)[-1] == ["Total", "41,696", "2,321", "37,187.5", "6,829.5"]


def test_each_warehouse_has_a_dispatch_page_even_if_it_ships_nothing():
    _, *pages = report([solve(PUBLISHED)], Part.DISPATCH)
    assert [page[0].text for page in pages] == [f"Dispatch List: {w.name}" for w in PUBLISHED.warehouses]
    assert [row[1] for row in lines(only(blocks.Table, pages[2])[0])[:-1]] == ["Sarudik", "Palopat"]
    assert "ships nothing" in report([solve(ODD["nothing to ship"])], Part.DISPATCH)[1][-2].text


def test_the_matrix_marks_closed_routes_and_turns_when_long():
    matrix = report([solve(PARTIAL)], Part.MATRIX)[1][-1]
    assert [row[6] for row in lines(matrix)] == ["×"] * 4 + ["0"]
    solution = solve(branch(3, 20))
    turned = report([solution], Part.MATRIX)[1][-1]
    for shipment in solution.shipments:
        assert turned.rows[shipment.column].entries[1 + shipment.row].value == shipment.quantity


def test_the_appendix_has_the_papers_tables():
    section = report([solve(PUBLISHED)], Part.APPENDIX)[1]
    penalties, first, *_, last = tableaux = only(blocks.Tableau, section)
    assert len(tableaux) == 1 + 7 + 1
    assert [line.margins[1] for line in penalties.down.lines] == ["213", "213", "213.5", "213", "0"]
    assert penalties.square((0, 2))[:4] == ("275", "62", "213", "275")
    assert (first.loop[0], first.leaving) == (((4, 5), 1), (4, 3))
    assert first.square((4, 5)).bottom_left == "(-186.6)"
    assert last.square((0, 0)) == blocks.Square("214", "", "1,903", is_used=True)
    moves = next(table for table in only(blocks.Table, section) if table.title == "Stepping Stone moves")
    assert lines(moves)[0][-1] == "12,438,506,700"
    assert lines(moves)[7] == ["7", "A1-T1", "A3-T2", "-0.5", "1,903", "11,967,332,000"]


@pytest.mark.parametrize("start", list(Start))
@pytest.mark.parametrize(
    "plan", [PUBLISHED, replace(PUBLISHED, shortage=Shortage.PROPORTIONAL), branch(3, 16)]
)
def test_each_tableau_follows_by_hand_from_the_one_before(plan, start):
    def figure(text):
        return Decimal(text.strip("()").replace(",", "").replace("ε", "0"))

    def amounts(tableau):
        cells = [(r, c) for r in range(len(tableau.down.lines)) for c in range(len(tableau.across.lines))]
        return {
            cell: figure(tableau.square(cell).bottom_left) for cell in cells if tableau.square(cell).is_used
        }

    tableaux = only(blocks.Tableau, report([solve(plan, start)], Part.APPENDIX, every_tableau=True)[-1])[
        start is Start.IAPC :
    ]
    for before, after in pairwise(tableaux):
        index = sum(sign * figure(before.square(cell).top_left) for cell, sign in before.loop)
        assert index == figure(before.square(before.loop[0][0]).bottom_left) < 0
        carried = amounts(before)
        moved = min(carried[cell] for cell, sign in before.loop if sign < 0)
        for cell, sign in before.loop:
            carried[cell] = carried.get(cell, 0) + sign * moved
        assert carried.pop(before.leaving) == 0
        assert carried == amounts(after)


def test_a_locked_cell_does_not_pass_for_a_basic_one():
    last = only(blocks.Tableau, report([solve(ODD["bounded"])], Part.APPENDIX)[1])[-1]
    assert last.square((1, 5))[:3] == ("422", "locked", "100")


def test_a_calculation_too_long_to_draw_says_so(monkeypatch):
    monkeypatch.setattr(appendix, "MOST_CELLS_UNASKED", 100)
    section = report([solve(PUBLISHED)], Part.APPENDIX)[1]
    assert "Not every tableau is printed" in only(blocks.Paragraph, section)[0].text
    assert [t.title.split(" ·")[0] for t in only(blocks.Tableau, section)] == [
        "Move 1",
        "Optimal",
    ]


def test_many_routes_without_a_tariff_are_counted_and_not_listed():
    plan = make_plan([[1] * 30, [2] * 30, [3] * 10 + [None] * 20], [10] * 3, [1] * 30)
    said = [facts(section) for section in report([solve(plan)]) if only(blocks.Facts, section)]
    assert [own["Rules"] for own in said] == ["Routes with no tariff are closed: 20."]


def test_a_shortfall_is_headlined_and_a_commodity_without_figures_has_no_tables():
    rice = make_plan([[1, 2]], [5], [5, 7], commodity="Rice")
    sugar = make_plan([[1, 2]], [0], [0, 0], commodity="Sugar")
    signed, *others = report([solve(rice), solve(sugar)], Part.DISPATCH)
    boxes = {label: shown(number, "en") for label, number in only(blocks.Figures, signed)[0].items}
    assert boxes == {"Total cost": "5", "Rice delivered": "5", "Rice shortfall": "7"}
    assert facts(signed)["Sugar"] == "There is no stock or demand yet."
    assert not any("Sugar" in table.title for own in (signed, *others) for table in only(blocks.Table, own))
    assert not any("Sugar" in block.text for block in only(blocks.Paragraph, others[-1]))
    assert len(report([solve(rice), solve(sugar)], Part.MATRIX)) == 3


def test_a_storage_limit_is_called_one():
    plan = replace(
        PUBLISHED, warehouses=tuple(replace(w, storage_limit=Decimal(9)) for w in PUBLISHED.warehouses)
    )
    tables = only(blocks.Table, report([solve(plan)])[0])
    assert "Storage limit" in [column.heading for table in tables for column in table.columns]
