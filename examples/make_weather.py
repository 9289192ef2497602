"""Writes weather.csv: two weeks of made-up hourly weather at three made-up stations."""

import calendar
import csv
import math
import random
import time
from collections.abc import Iterator
from pathlib import Path

START = calendar.timegm((2024, 4, 1, 0, 0, 0))
HOURS = 14 * 24
MEAN_TEMPERATURE = {"coast": 11.0, "valley": 13.0, "summit": 3.0}


def station_rows(station: str, rng: random.Random) -> Iterator[list[str]]:
    """A daily cycle and a slow drift, with showers that saturate the air."""
    drift = 0.0
    wetness = 0.0
    raining = False
    for hour in range(HOURS):
        raining = rng.random() < (0.7 if raining else 0.035)
        drift = 0.95 * drift + rng.gauss(0, 0.4)
        wetness = 0.8 * wetness + (16 if raining else 0)
        warmth = math.cos(2 * math.pi * (hour - 14) / 24)
        temperature = MEAN_TEMPERATURE[station] + 4 * warmth + drift - wetness / 20
        humidity = min(100.0, 74 - 18 * warmth - 3 * drift + wetness + rng.gauss(0, 1.5))
        rain = 0.1 + rng.expovariate(0.6) if raining else 0.0
        dropout = rng.random() < 0.02
        yield [
            time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(START + 3600 * hour)),
            station,
            f"{temperature:.1f}",
            "NA" if dropout else f"{humidity:.1f}",
            f"{rain:.1f}",
        ]


def main() -> None:
    rng = random.Random(1)
    with Path(__file__).with_name("weather.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["time", "station", "temp", "humid", "rain"])
        for station in MEAN_TEMPERATURE:
            writer.writerows(station_rows(station, rng))


if __name__ == "__main__":
    main()
