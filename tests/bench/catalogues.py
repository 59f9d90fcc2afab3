"""The public catalogue, and larger ones made from it."""

import csv
import io
import itertools
import random

from common import REFERENCE

CATALOGUE = REFERENCE / "catalog/celestrak-2024-11-01.csv"


def elements() -> list[dict[str, str]]:
    """The catalogue's rows."""
    with CATALOGUE.open() as file:
        return list(csv.DictReader(file))


def grown_catalogue(objects: int) -> str:
    """So many objects as CSV: the catalogue's in turn, at random nodes and anomalies."""
    rows, chance, text = elements(), random.Random(1), io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    for number, row in enumerate(itertools.islice(itertools.cycle(rows), objects), 1):
        turned = {key: 360 * chance.random() for key in ("RA_OF_ASC_NODE", "MEAN_ANOMALY")}
        writer.writerow(row | turned | {"NORAD_CAT_ID": number, "OBJECT_ID": ""})
    return text.getvalue()
