"""How the file's numbers are written, and what they measure."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from core.units import Mass, Units
from core.workbook.choices import Choice
from core.workbook.importer import Attempt
from gui.language import tr
from gui.widgets import STRETCH, chooser, column, label


class NumberPanel(QWidget):
    chosen = Signal(str, object)
    """A field of the Choice, and its new value."""

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QComboBox] = {}
        self._values: dict[str, list[Any]] = {}
        self._units = Units()
        unstated = tr("Not stated", "Tidak disebutkan")
        masses = [(unstated, None), *((str(mass), mass) for mass in Mass)]
        styles = [
            (tr("Work it out from the file", "Simpulkan dari berkas"), None),
            (tr("1.234,5 (Indonesian)", "1.234,5 (gaya Indonesia)"), "id"),
            (tr("1,234.5 (English)", "1,234.5 (gaya Inggris)"), "en"),
        ]
        scales = [
            (tr("As written", "Seperti tertulis"), 1),
            (tr("In thousands", "Dalam ribuan"), 1000),
            (tr("In millions", "Dalam jutaan"), 1_000_000),
            (tr("In billions", "Dalam miliaran"), 1_000_000_000),
        ]
        currencies = [(unstated, ""), *((sign, sign) for sign in ("Rp", "$", "€", "£"))]
        questions = (
            self._question("style", tr("Numbers typed as text", "Angka yang diketik sebagai teks"), styles),
            self._question(
                "amount", tr("Stock and demand are in", "Satuan persediaan dan permintaan"), masses
            ),
            self._question("tariff_per", tr("Tariffs are per", "Tarif dihitung per"), masses),
            self._question("currency", tr("Currency", "Mata uang"), currencies),
            self._question("scale", tr("Tariff figures", "Angka tarif"), scales),
        )
        self.setLayout(column(*questions, STRETCH, spacing=14, margins=(0, 10, 0, 0)))

    def show_choice(self, choice: Choice, attempt: Attempt) -> None:
        self._units = choice.units or attempt.units or Units()
        shown = {"style": choice.style, "scale": choice.scale or attempt.scale, **vars(self._units)}
        for name, box in self.boxes.items():
            box.setCurrentIndex(
                self._values[name].index(shown[name]) if shown[name] in self._values[name] else 0
            )

    def _question(self, name: str, words: str, options: list[tuple[str, Any]]) -> QWidget:
        self.boxes[name] = chooser(options, partial(self._choose, name), words)
        self._values[name] = [value for _, value in options]
        holder = QWidget()
        holder.setLayout(column(label(words, "muted"), self.boxes[name], spacing=4))
        return holder

    def _choose(self, name: str, value: Any) -> None:
        if name in vars(self._units):
            self._units = replace(self._units, **{name: value})
            self.chosen.emit("units", self._units)
        else:
            self.chosen.emit(name, value)
