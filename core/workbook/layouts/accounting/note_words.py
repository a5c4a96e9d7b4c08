"""The words by which a note in a workbook is weighed, as clerks type them."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


SPELT_OUT = {
    short: word
    for word, shorts in {
        "tidak": "tdk tak gak ga gk nggak ngga enggak ndak",
        "belum": "blm blom belom",
        "sudah": "sdh udh udah dah telah already",
        "harus": "hrs kudu mesti musti",
        "jangan": "jgn",
        "hanya": "cuma cm cuman hny",
        "bisa": "bs dapat dpt",
        "saja": "aja sj doang",
        "gudang": "gd gdg gbb",
        "not": "cannot cant wont dont doesnt isnt arent hasnt havent never",
    }.items()
    for short in shorts.split()
}

NEGATIONS = _words("tidak belum bukan non not no nobody none")

CLOSING = _words("""
    tutup ditutup tertutup penutupan nonaktif dinonaktifkan putus terputus dilarang larangan blokir diblokir
    blokade terblokir ambles amblas ambruk ambrol roboh runtuh jebol longsor banjir kebanjiran terendam
    tergenang kebakaran terbakar rusak renovasi direnovasi rehab direhab fumigasi difumigasi diperbaiki
    perbaikan disegel segel karantina dikarantina mogok demo dicabut dibekukan stop distop berhenti off
    dihentikan libur diliburkan batal dibatalkan tunda ditunda ditangguhkan pending dihapus dicoret coret
    ditolak menolak tolak ditahan tertahan disita sengketa kosongkan dikosongkan berkutu kutuan apek busuk
    kadaluarsa kedaluwarsa afkir reject terisolir terisolasi hindari dihindari lewati abaikan dikecualikan
    habis
    closed closure shut inactive blocked unavailable prohibited forbidden banned suspended cancelled
    canceled cancel postponed postpone withdrawn flooded damaged expired quarantine quarantined embargo
    strike refuses refused impassable collapsed washed offline avoid exclude excluded skip hold frozen
    spoiled sold
""")

REPAIRS = _words("diperbaiki perbaikan rusak banjir")
"""In a comment, these only say why a figure is what it is."""

COLOURS = _words("merah kuning hijau biru warna berwarna arsir red yellow green shaded highlighted")

BINDING = _words("""
    wajib diwajibkan harus jangan hanya saja khusus dikhususkan kecuali dikunci dibatasi batasi terbatas
    batas maks maksimal maksimum max min minimal minimum sedikitnya setidaknya sekurang sebanyak paling
    mentok sanggup kemampuan kuota cadangan dicadangkan sisakan disisakan menyisakan dijamin kelipatan
    prioritas prioritaskan diprioritaskan dahulukan didahulukan utamakan diutamakan habiskan dihabiskan
    maunya cukup titipan dibooking booking dipesan terikat dialihkan alihkan dipindah dipindahkan digabung
    gabung dipecah
    must only alone solely exclusively except unless locked limited limit capped cap maximum least most
    reserve reserved earmarked committed guaranteed mandatory priority keep retain split single exactly
    multiples commits dibagi merata sebagian
""")

CHANGING = _words("""
    naik dinaikkan kenaikan turun diturunkan penurunan tambah tambahan ditambah ditambahkan tambahkan nambah
    bertambah kurang kurangi dikurangi berkurang potong dipotong potongan diskon dobel lipat revisi direvisi
    ralat diralat koreksi dikoreksi berubah diubah perubahan salah keliru tertukar ketukar terbalik
    seharusnya mestinya harusnya sebenarnya ternyata susut dilebihkan lebihkan menyusul susulan kena
    dikenakan denda terbaru
    discount rebate surcharge plus extra add deduct subtract increase increased increases rise rises raised
    reduce reduced doubled double halved revised typo wrong outdated swapped actually instead
""")

FRACTIONS = _words("""
    setengah setengahnya separuh separuhnya separo sepertiga sepertiganya seperempat seperempatnya seperlima
    sepersepuluh pertiga perempat persen half third thirds quarter fifth tenth percent twice
""")

SUBJECTS = _words("""
    gudang stok persediaan barang beras kebutuhan permintaan alokasi pagu jatah tujuan titik rute jalur
    trayek jalan jembatan akses kirim kiriman pengiriman dikirim pasok dipasok pasokan dilayani melayani
    dilewati dilalui lewat disalurkan penyaluran pengeluaran muatan angkut angkutan armada truk kapal tarif
    ongkos biaya harga kecamatan desa
    warehouse warehouses depot depots plant plants stock supply demand order orders route routes lane lanes
    road roads bridge delivery deliveries shipment shipments ship shipped served carrier truck trucks load
    loads rate rates tariff tariffs freight cost costs customer customers destination destinations
""")

PAPERWORK = _words("""
    laporan lapor dilaporkan surat dokumen berkas arsip diarsipkan formulir form faktur kuitansi kwitansi
    invoice tagihan bast ba ttd tandatangan ditandatangani paraf stempel distempel cap materai meterai
    rangkap dicetak cetak print printer fotokopi difotokopi foto difoto diunggah upload aplikasi rumus
    format sheet absen absensi lembur seragam apd helm sepatu rompi merokok parkir terpal bersih kebersihan
    makan telp telepon tlp hp wa whatsapp email faks fax cp pic kontak hubungi dihubungi dikabari kabari
    sinyal yth diinput diisi jl tembusan perihal lampiran pukul jam penulisan ejaan kode alamat internal
    kalangan rahasia pajak ppn pph
    report reports reported invoices paperwork signed signature checked prepared approved archived filed
    phone contact formulas logo wear smoking page confidential address tax vat
""")
"""A note with one of these is about the office, unless it gives an amount."""

SIGNERS = _words("nip mengetahui menyetujui diperiksa disusun dibuat kepala pemimpin pimpinan kagud manajer")

REASSURING = _words("normal lancar aman mulus biasa cocok usual fine matches confirmed")
ENDED = _words("selesai kelar rampung surut reopened finished")
