"""Writes the synthetic example files again. No instrument measured any of their numbers."""

import calendar
import math
import random
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

START = calendar.timegm((2024, 4, 1, 0, 0, 0))
HOURS = 14 * 24
MEAN_TEMPERATURE = {"coast": 11.0, "valley": 13.0, "summit": 3.0}


def stamp(hours: float) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(START + 3600 * hours))


def station_rows(station: str, rng: random.Random) -> Iterator[str]:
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
        humid = "NA" if rng.random() < 0.02 else f"{humidity:.1f}"
        yield f"{stamp(hour)},{station},{temperature:.1f},{humid},{rain:.1f}"


def weather(rng: random.Random) -> Iterator[str]:
    yield "time,station,temp,humid,rain"
    for station in MEAN_TEMPERATURE:
        yield from station_rows(station, rng)


def gauge(_: random.Random) -> Iterator[str]:
    """Two showers, summed over the three hours before each stamp."""
    yield "time,rain"
    for hour in range(3, 49, 3):
        total = sum(
            peak * max(0, 1 - abs(hour - middle) / 8) ** 2 for peak, middle in ((9, 14), (4, 37))
        )
        yield f"{stamp(hour)},{total:.1f}"


def bucket(rng: random.Random) -> Iterator[str]:
    """A weighing gauge that fills during one shower, and whose reading trembles."""
    yield "time,level"
    for hour in range(25):
        level = 120 + 6 * math.tanh((hour - 12) / 2) + rng.gauss(0, 0.08)
        yield f"{stamp(hour)},{level:.2f}"


def wind(rng: random.Random) -> Iterator[str]:
    """It veers from west through north to north-east."""
    yield "time,direction,speed"
    for hour in range(25):
        direction = round(280 + 6 * hour + rng.gauss(0, 6), -1) % 360
        speed = max(0, 3 + 3.5 * math.sin(hour / 4) + rng.gauss(0, 0.4))
        yield f"{stamp(hour)},{direction:.0f},{speed:.1f}"


def height_at(hectopascals: float) -> float:
    """In metres, in an atmosphere that cools by 6.5 K a kilometre."""
    return 44330 * (1 - math.pow(hectopascals / 1013.25, 0.1903))


def sounding(rng: random.Random) -> Iterator[str]:
    """Uneven levels, with a cloud under an inversion."""
    yield "pressure,height,temp,humid"
    for pressure in (1004, 978, 941, 903, 872, 861, 815, 744, 668, 590, 521, 447, 372, 296, 240):
        height = height_at(pressure)
        above = pressure < 870
        temperature = 15 - 0.0065 * height + (5 if above else 0) + rng.gauss(0, 0.3)
        humidity = 30 + rng.gauss(0, 8) if above else min(100, 70 + height / 28)
        yield f"{pressure},{height:.0f},{temperature:.1f},{humidity:.0f}"


def day(_: random.Random) -> Iterator[str]:
    """A typical day's temperature, every three hours."""
    yield "hour,temp"
    for hour in range(0, 24, 3):
        yield f"{hour},{12 + 4 * math.cos(2 * math.pi * (hour - 14) / 24):.1f}"


def listed(values: Iterable[float], spec: str) -> str:
    return ", ".join(format(value, spec) for value in values)


def radar(_: random.Random) -> Iterator[str]:
    """A shower that moves east."""
    hours, latitudes, longitudes = range(3, 19, 3), (50, 51), (8, 9, 10)
    totals = (
        max(0, 6 - abs(hour - 6 - 3 * (lon - 8)) * 1.5 - (lat - 50))
        for hour in hours
        for lat in latitudes
        for lon in longitudes
    )
    yield f"""netcdf radar {{
dimensions: time = {len(hours)}; lat = {len(latitudes)}; lon = {len(longitudes)}; nv = 2;
variables:
  double time(time); time:units = "hours since 2024-04-01"; time:bounds = "time_bnds";
  double time_bnds(time, nv);
  float lat(lat); lat:units = "degrees_north";
  float lon(lon); lon:units = "degrees_east";
  float rain(time, lat, lon); rain:units = "mm"; rain:cell_methods = "time: sum";
  :title = "Synthetic three-hour rain totals";
data:
  time = {listed(hours, "g")};
  time_bnds = {listed((edge for hour in hours for edge in (hour - 3, hour)), "g")};
  lat = {listed(latitudes, "g")};
  lon = {listed(longitudes, "g")};
  rain = {listed(totals, "g")};
}}"""


def model(_: random.Random) -> Iterator[str]:
    """Levels that follow the ground up a mountain. One temperature is missing."""
    shares, surface = (0.995, 0.93, 0.82, 0.67, 0.5, 0.3), (1010, 940, 820)
    pressures = [share * ground for share in shares for ground in surface]
    temperatures = [f"{288 - 0.0065 * height_at(pressure):.1f}" for pressure in pressures]
    temperatures[7] = "_"
    yield f"""netcdf model {{
dimensions: level = {len(shares)}; lon = {len(surface)};
variables:
  float lon(lon); lon:units = "degrees_east";
  float pressure(level, lon); pressure:units = "hPa";
  float temp(level, lon); temp:units = "K"; temp:_FillValue = -999.f;
  float vapour(level, lon); vapour:units = "g kg-1";
  :title = "Synthetic columns on terrain-following levels";
data:
  lon = 8, 9, 10;
  pressure = {listed(pressures, ".1f")};
  temp = {", ".join(temperatures)};
  vapour = {listed((9 * (pressure / 1000) ** 4 for pressure in pressures), ".2f")};
}}"""


def main() -> None:
    for lines in (weather, gauge, bucket, wind, sounding, day, radar, model):
        suffix = ".cdl" if lines in (radar, model) else ".csv"
        text = "".join(line + "\n" for line in lines(random.Random(1)))
        Path(__file__).with_name(lines.__name__ + suffix).write_text(text)


if __name__ == "__main__":
    main()
