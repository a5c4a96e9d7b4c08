"""Open points, networks, lots, commodities and estimates, on paper and in the text output."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

from core.cli.as_text import solution_as_text
from core.exact import rounded, total
from core.plan import Book, Point, Position, name_key
from core.report import Part, blocks
from core.report.blocks import Kind, Number, shown
from core.solver import solve, solve_book
from core.text import Text
from core.units import OFFICE_UNITS, Mass, Units
from core.workbook import read_files
from resources import resource
from tests.core.report.plans import THROUGH_A_PORT, TWO_COMMODITIES, branch
from tests.core.report.test_contents import facts, lines, only, report
from tests.published import PUBLISHED, make_network

DOUBT = Point("fixed", Text("Cell H4 was not used.", "Sel H4 tidak dipakai."))
DOUBTFUL = replace(PUBLISHED, points=(DOUBT,))


def titled(section, words):
    return next(table for table in only(blocks.Table, section) if words in table.title)


def as_text(solution):
    return list(solution_as_text(solution, "en", steps=False))


def test_an_open_point_is_told_on_every_section_and_nothing_can_be_signed():
    sections = report([solve(DOUBTFUL), solve(replace(DOUBTFUL, name="2024"))], *Part)
    for section in sections:
        assert only(blocks.Paragraph, section)[0].text.startswith("Needs checking")
        assert not only(blocks.Signatures, section)
        assert "Proven optimal" not in repr(only(blocks.Facts, section))
    listing = [section[0].text for section in sections if "Cell H4" in repr(only(blocks.Facts, section))]
    assert {title.split(":")[0] for title in listing} == {
        "Distribution Recap",
        "Distribution Allocation Report",
        "Dispatch List",
    }
    assert as_text(solve(DOUBTFUL))[:2] == ["2023: Needs checking", "  - Cell H4 was not used."]


def test_one_commoditys_open_point_keeps_the_whole_month_unsigned():
    rice, oil = TWO_COMMODITIES
    sections = report([solve(rice), solve(replace(oil, points=(DOUBT,)))], Part.DISPATCH)
    assert not any(only(blocks.Signatures, section) for section in sections)


@pytest.mark.parametrize("plan", [PUBLISHED, THROUGH_A_PORT])
def test_a_settled_point_is_among_the_rules_on_the_page_that_is_signed(plan):
    settled = replace(DOUBT, decision=Text("Accepted.", "Diterima."))
    signed, *_ = report([solve(replace(plan, points=(settled,)))])
    assert "Cell H4 was not used. Accepted." in facts(signed)["Rules"]
    assert isinstance(signed[-1], blocks.Signatures)


def test_a_long_report_is_signed_on_a_summary_that_names_only_those_who_go_short():
    solution = solve(branch())
    signed, attached = report([solution])
    short = [d.name for d, gap in zip(solution.plan.destinations, solution.unmet, strict=True) if gap]
    assert [line[0] for line in lines(titled(signed, "Fulfilment"))[:-2]] == short
    assert sum(row.kind is Kind.LINE for row in titled(attached, "Shipments").rows) == len(solution.shipments)
    assert isinstance(signed[-1], blocks.Signatures)


def test_a_network_shows_every_leg_and_counts_no_tonne_twice():
    solution = solve(THROUGH_A_PORT)
    sections = report([solution], Part.DISPATCH, Part.MATRIX)
    everything = [block for section in sections for block in section]
    assert shown(only(blocks.Figures, everything)[0].items[1][1], "en") == "50 t"
    legs = lines(titled(everything, "Shipments by"))
    assert [line[1:4] for line in legs if line[1]] == [["Medan", "Sibolga", "50"], ["Sibolga", "Nias", "30"]]
    assert legs[-1] == ["Total", "", "", "", "", "29,000,000"]
    assert lines(titled(everything, "Stock by"))[1] == ["Sibolga", "0", "0", "50", "30", "20", "0", "10"]
    assert lines(titled(everything, "by kind"))[-1] == [
        "Total",
        "29,000,000",
        "1,500,000",
        "1,000,000",
        "31,500,000",
    ]
    port = sections[-1]
    assert lines(titled(port, "Arrivals"))[0][:3] == ["1", "Medan", "50"]
    assert lines(titled(port, "Stock in and out")) == [["0", "0", "50", "30", "20", "0"]]
    assert any(
        line.split()[:4] == ["Total", "29,000,000", "1,500,000", "1,000,000"] for line in as_text(solution)
    )


@pytest.mark.parametrize("maximize", [False, True])
def test_a_networks_printed_costs_add_up_across_down_and_between_pages(maximize):
    chance = random.Random(13)

    def figure(most):
        return Decimal(chance.randint(1, most * 1000)) / 1000

    def month(name):
        routes = {route: figure(9) for route in ("A>H", "B>H", "A>X", "B>Y", "H>X", "H>Y")}
        places = {p: {"storage_cost": figure(2), "handling_cost": figure(2)} for p in "ABHXY"}
        stock, demand = {p: figure(90) for p in "ABH"}, {p: figure(60) for p in "HXY"}
        return make_network(
            stock, demand, routes, places, name, units=Units(currency="Rp"), maximize=maximize
        )

    for _ in range(15):
        for solution in solve_book(Book((month("1"), month("2")), together=True)):
            sections = report([solution], Part.DISPATCH)
            *rows, last = ([n.value for n in row.entries[1:]] for row in titled(sections[0], "by kind").rows)
            assert all(total(row[:3]) == row[3] for row in (*rows, last))
            assert [total(column) for column in zip(*rows, strict=True)] == last
            assert last[3] == rounded(solution.total_cost, 0)
            assert [only(blocks.Figures, page)[0].items[-1][1].value for page in sections[-3:]] == [
                r[3] for r in rows
            ]
            stock = titled(sections[0], "Stock by")
            signs = [
                1 if column.heading.startswith(("Opening", "In")) else -1 for column in stock.columns[1:]
            ]
            assert not any(
                total(s * n.value for s, n in zip(signs, r.entries[1:], strict=True)) for r in stock.rows
            )


def test_a_dispatch_page_counts_sacks_and_trips():
    solution = solve(replace(PUBLISHED, lot=Decimal("0.05"), truck=Decimal(8)))
    table = titled(report([solution], Part.DISPATCH)[1], "Shipments")
    assert [column.heading for column in table.columns[2:5]] == ["Amount (t)", "Sacks (50 kg)", "Trips"]
    trips = sum(-(-int(s.quantity * 20) // 160) for s in solution.shipments if s.row == 0)
    assert lines(table)[-1][2:5] == ["7,500", "150,000", str(trips)]


def test_what_whole_lots_add_is_shown_and_nobody_is_over_a_hundred_percent():
    plan = make_network(
        {"A": 100}, {"X": 12, "Y": 20}, {"A>X": 1, "A>Y": 2}, lot=Decimal(5), units=OFFICE_UNITS
    )
    (section,) = report([solve(plan)])
    assert lines(titled(section, "Fulfilment"))[0] == ["X", "12", "15", "3", "0", "100.0"]
    assert "+Rp3,000" in facts(section)["Rounding"]


def test_one_report_and_one_dispatch_page_cover_all_commodities_and_add_only_money():
    rice, oil = solutions = [solve(plan) for plan in TWO_COMMODITIES]
    signed, _, *pages = report(solutions, Part.DISPATCH)
    whole = rounded(rice.total_cost + oil.total_cost, 0)
    assert only(blocks.Figures, signed)[0].items[0][1].value == whole
    assert lines(titled(signed, "By commodity"))[-1] == ["Total", *[""] * 5, f"{whole:,}"]
    assert len(pages) == 4
    assert total(only(blocks.Figures, page)[0].items[-1][1].value for page in pages) == whole
    headings = [(table.title, table.columns[2].heading) for table in only(blocks.Table, pages[1])]
    assert headings == [("Beras: Shipments", "Amount (t)"), ("Minyak: Shipments", "Amount (L)")]


def test_commodities_in_other_money_have_no_total():
    rice, oil = TWO_COMMODITIES
    signed, _ = report([solve(rice), solve(replace(oil, units=Units(Mass.LITRE, Mass.KG, "$")))])
    table = titled(signed, "By commodity")
    assert [row.entries[-1].prefix for row in table.rows] == ["Rp", "$"]
    assert "In words" not in facts(signed)


def test_a_year_of_commodities_has_one_recap_and_one_report_a_month():
    plans = [replace(plan, name=name) for plan in TWO_COMMODITIES for name in ("Mei 2026", "Juni 2026")]
    solutions = solve_book(Book(tuple(plans)))
    sections = report(solutions)
    titles = [section[0].text for section in sections]
    assert (titles.count("Distribution Recap"), titles.count("Distribution Allocation Report")) == (1, 2)
    whole = total(solution.total_cost for solution in solutions)
    assert only(blocks.Figures, sections[0])[0].items[0][1].exact == whole


def test_a_commodity_may_lack_a_month_or_a_plan():
    rice, oil = TWO_COMMODITIES
    impossible = replace(oil, name="Juni 2026", min_service=Decimal(100))
    plans = replace(rice, name="Juni 2026"), replace(oil, name="Mei 2026"), impossible
    recap, _, may, *others = report(solve_book(Book(plans)), Part.DISPATCH)
    assert (recap[0].details[0], may[0].details[0]) == ("Period: Mei 2026 – Juni 2026", "Period: Mei 2026")
    june = [section for section in others if section[0].details[0].endswith("Juni 2026")]
    signed = [section for section in june if only(blocks.Signatures, section)]
    assert len(signed) == 1 + 4
    assert all("no allocation for “Juni 2026 · Minyak”" in repr(section) for section in signed)


def test_an_estimate_is_marked_wherever_its_tariff_is_shown():
    solution = solve(replace(PUBLISHED, estimates={(0, 0): Decimal(214)}))
    sections = report([solution], *Part)
    everything = [block for section in sections for block in section]
    for title in ("Shipments by", "Tariff ranges"):
        table = titled(everything, title)
        assert sum(isinstance(e, Number) and e.prefix == "≈" for row in table.rows for e in row.entries) == 1
    assert "≈214" in next(map(repr, lines(titled(sections[4], "Shipments"))))
    assert only(blocks.Tableau, everything)[-1].square((0, 0)).top_left == "≈214"
    assert any("≈214" in line for line in as_text(solution))


def test_the_map_comes_only_with_positions():
    solution, positions = solve(PUBLISHED), {name_key("Mabar"): Position(3.67, 98.67)}
    assert len(report([solution], Part.MAP)) == 1
    assert report([solution], Part.MAP, positions=positions)[1][-1].kind is blocks.ChartKind.MAP


def test_demand_met_from_a_transit_places_own_stock_is_not_called_delivered():
    march = solve_book(replace(read_files([resource("north-sumatra-year.xlsx")]).book, together=True))[2]
    assert total(march.sent) < march.total_shipped
    section = report([march])[0]
    labels = repr(only(blocks.Figures, section))
    assert "Demand met" in labels and "Delivered" not in labels
    assert (
        f"routes carry {march.plan.units.quantity(total(march.sent)).say('en')}" in facts(section)["Transit"]
    )
