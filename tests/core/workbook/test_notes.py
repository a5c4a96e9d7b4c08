"""Notes in words: which are asked about, wherever they stand."""

import pytest
from openpyxl.comments import Comment

from core.workbook import read_files
from resources import resource
from tests.core.workbook.books import (
    GAP,
    STOCK,
    D,
    W,
    is_published,
    listed,
    read,
    route_list,
    tables,
    unconfirmed,
)


def above(text):
    return tables(Tarif=[[text], *GAP, *route_list()]), None


def below(text):
    return tables(Tarif=[*route_list(), *GAP, [text]]), None


def on_a_sheet(text):
    return {**tables(), "Catatan": [["Catatan"], [text]]}, None


def on_a_route(text):
    headings = "Gudang", "Tujuan", "Biaya", "Keterangan"
    return tables(Tarif=route_list(headings, lambda w, d, cost: [text] * ((w, d) == (W[1], D[2])))), None


def on_a_stock(text):
    return tables(
        Stok=listed(["Gudang", "Persediaan", "Keterangan"], W, STOCK, [None, text, None, None])
    ), None


def in_a_comment(text):
    def adjust(workbook):
        workbook["Stok"]["B3"].comment = Comment(text, "")

    return tables(), adjust


MATTERS = [
    (above, f"RENCANA ANGKUTAN MEI ({W[1].upper()} TIDAK DIOPERASIKAN)"),
    (above, "Revisi 2 - semua kebutuhan naik 10%"),
    (below, f"Jembatan arah {D[5]} ambles, truk dari {W[1]} belum bisa ke sana"),
    (below, f"{D[6]} hrs ambil dr {W[1]} ya"),
    (below, f"Angka {D[5]} dengan {D[6]} kebalik waktu diketik"),
    (below, "Seperlima isi tiap gudang tinggal untuk jaga-jaga"),
    (below, f"{W[1]} ditutup sesuai surat Kanwil"),
    (below, f"{W[1]} sudah ditutup, lainnya aman"),
    (below, f"{W[1]} ditutup; tarif tidak berubah"),
    (below, f"{D[5]} harus dipenuhi dari {W[1]}"),
    (below, f"Constraint: {W[1]} cannot ship to {D[5]}"),
    (below, "longsor, tidak bisa dilewati"),
    (below, f"Info Pak Kagud: {W[1]} lagi difumigasi"),
    (below, f"{D[5]} has cancelled its order."),
    (on_a_sheet, "Shops won't take split deliveries: it all has to come out of the one depot."),
    (on_a_sheet, f"Tarif {W[1]} belum termasuk kuli Rp 35/kg; yang lain sudah termasuk."),
    (on_a_route, "palka cuma muat 60 ton sebulan"),
    (on_a_route, "tdk ada transportir yg mau"),
    (on_a_route, "Tarif baru 185"),
    (on_a_stock, "Disegel, menunggu audit selesai"),
    (on_a_stock, "Non-aktif"),
    (on_a_stock, "fisik cuma 175"),
    (in_a_comment, "Sedang fumigasi, beras di sini belum boleh keluar"),
    (in_a_comment, "Ini saldo bulan lalu. Sekarang sisa 120."),
]
HARMLESS = [
    (above, f"Kepada Yth. Kepala Gudang {W[1]}"),
    (above, "UNTUK KALANGAN SENDIRI - TIDAK UNTUK DISEBARLUASKAN"),
    (below, f"{W[1]}, 28 April 2025"),
    (below, f"Kepala Gudang {W[1]} yang bertugas"),
    (below, "Surat jalan harus distempel penerima."),
    (below, "Semua rute dapat dilalui seperti biasa."),
    (below, "Tarif belum termasuk PPN."),
    (below, f"Tidak ada perubahan alokasi untuk {D[5]}."),
    (below, "Min Z = 14X11 + 18X12 + 13X13"),
    (on_a_sheet, "Kebutuhan dihitung dari jumlah KPM dikali 10 kg."),
    (on_a_sheet, "Arsip disimpan minimal 5 tahun."),
    (on_a_route, "± 31 km"),
    (on_a_route, "Perbaikan jembatan sudah selesai"),
    (on_a_route, "tidak ada kendala"),
    (on_a_stock, "Beras Medium 50kg"),
    (on_a_stock, "Buka 07.30-16.00"),
    (in_a_comment, "Jembatan sedang diperbaiki"),
    (in_a_comment, "Sesuai kartu stok tanggal 27 April."),
]


@pytest.mark.parametrize("where, text", MATTERS)
def test_a_note_that_could_change_the_answer_is_asked_about(tmp_path, where, text):
    reading = read(tmp_path, *where(text))
    assert text in unconfirmed(reading) and is_published(reading.book.plans[0])


@pytest.mark.parametrize("where, text", HARMLESS)
def test_a_note_about_something_else_is_not(tmp_path, where, text):
    reading = read(tmp_path, *where(text))
    assert unconfirmed(reading) == "" and is_published(reading.book.plans[0])


@pytest.mark.parametrize("where, text", [(on_a_route, "jalan putus"), (below, f"{W[1]} ke {D[5]} ditutup")])
def test_one_closed_route_does_not_explain_a_note_about_another(tmp_path, where, text):
    sheets, _ = where(text)
    sheets["Tarif"][1][2] = "-"
    assert text in unconfirmed(read(tmp_path, sheets))


@pytest.mark.parametrize("name", ["sample.xlsx", "sample-year.xlsx", "north-sumatra-year.xlsx"])
def test_the_samples_own_notes_are_not_asked_about(name):
    assert unconfirmed(read_files([resource(name)])) == ""
