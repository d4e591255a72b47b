"""Small results to report on, and ways to read a report back."""

import csv
import html
import re
import warnings

import numpy as np
from studies import write_study

import steelpier as sp

HOSTILE = ["<script>alert(1)</script>", "=1+1", "$x$", "兵庫県南部地震 神戸 NS", "_한글 {name} **b** α_max"]
STATIC = "[static]\nseismic_coefficient = 0.1\nsafety_factor = 1.13\n"


def burst(seed, name=None, samples=200, **labels):
    """A short seeded record that ends at rest."""
    noise = np.random.default_rng(seed).normal(size=samples + 30)
    displacement = np.convolve(noise, np.hanning(31), "valid") * np.hanning(samples) / 100
    acceleration = np.gradient(np.gradient(displacement, 0.02), 0.02)
    return sp.Record(acceleration, 0.02, name or f"burst-{seed}", **labels)


def swept(folder, more="", records=1, *, output=None, **pier):
    """The results of a study of one height, under these records or so many bursts."""
    records = [burst(seed) for seed in range(records)] if isinstance(records, int) else records
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sp.SteelpierWarning)
        study = sp.read_study(write_study(folder, more, **{"height": '"20 m"', **pier}), records=records)
        return sp.sweep(study, output=output, threads=1)


def quietly(function, *arguments, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sp.SteelpierWarning)
        return function(*arguments, **keywords)


def text_of(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup)).replace("\u00a0", " ")


class Report:
    """A written page."""

    def __init__(self, path):
        self.html = path.read_text(encoding="utf-8")
        self.sections = {
            name: text_of(body)
            for name, body in re.findall(r'<section id="(\w+)">(.*?)</section>', self.html, re.S)
        }
        self.caveats = {
            name: text_of(body) for name, body in re.findall(r'<li id="caveat-(\w+)">(.*?)</li>', self.html)
        }
        self.figures = re.findall(r'<figure id="figure-(\w+)"', self.html)

    def table(self, name):
        """Its columns by their headings."""
        (body,) = re.findall(rf'<table id="{name}"[^>]*>(.*?)</table>', self.html, re.S)
        rows = [re.findall(r"<t[dh] [^>]*>(.*?)</t[dh]>", row) for row in re.findall("<tr>(.*?)</tr>", body)]
        return {text_of(head): list(map(text_of, cells)) for head, *cells in zip(*rows, strict=True)}

    def numbers(self, name, heading):
        return [float(cell.replace("−", "-").replace(",", "")) for cell in self.table(name)[heading]]


def reported(results, folder, language="en"):
    return Report(sp.write_report(results, folder / "report.html", language))


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
