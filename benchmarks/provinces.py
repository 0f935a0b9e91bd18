"""The geology of ../shared/geology.py under other surveys: a map that is four times as wide, and a profile across the strike."""
import json
from pathlib import Path

import fieldlike
import geology
import numpy as np
import untidy
from scipy.ndimage import map_coordinates

WIDTH, WIDE, FLOOR, SCORED = fieldlike.WIDTH, 4 * fieldlike.WIDTH, geology.FLOOR, geology.SCORED
GRAVITATION = 6.6743e-3


class Province:
    def __init__(self, folder, family, kind, seed):
        self.folder, self.family, self.kind, self.seed = Path(folder), family, kind, seed
        self.folder.mkdir(parents=True, exist_ok=True)
        self.rng = np.random.default_rng(seed)
        self.phase, self.turn = self.rng.uniform(0, 6.3, 3), self.rng.uniform(0, 2 * np.pi)
        self.top = self.rng.choice([-100.0, -125.0, -150.0])
        self.title = "gravity" if kind == "gravity" else "tmi"

    def rock(self, across, along, z):
        values = self.family(across, along, self.top - z + 0 * across, np.random.default_rng([self.seed, 1]))
        return fieldlike.CONTRAST[self.kind] * values * (z < self.top)

    def spoilt(self, clean, stations):
        size = np.ptp(clean)
        return clean + 0.01 * size * self.rng.standard_normal(len(clean)) + untidy.regional(self.kind, stations, size / 4, self.rng)

    def save(self, name, header, *columns):
        np.savetxt(self.folder / name, np.column_stack(columns), "%.10g", ",", header=header, comments="")

    def finish(self, **truth):
        np.savez_compressed(self.folder / "truth.npz", **truth)
        (self.folder / "truth.json").write_text(json.dumps({}))


def wide_field(province, rock, stations):
    """Point sources, convolved onto four levels and interpolated from those."""
    step, margin, size = 40.0, 3000, 768
    x, y = np.meshgrid(*2 * [np.arange(-margin, WIDE + margin + 1, step)], indexing="ij")
    east, north = np.meshgrid(*2 * [np.fft.fftfreq(size, 1 / size) * step], indexing="ij")
    levels = np.linspace(stations[:, 2].min() - 1, stations[:, 2].max() + 1, 4)

    def kernel(up):
        square, along = east ** 2 + north ** 2 + up ** 2, untidy.ALONG[0] * east + untidy.ALONG[1] * north + untidy.ALONG[2] * up
        shape = GRAVITATION * up if province.kind == "gravity" else fieldlike.FIELD / (4 * np.pi) * (3 * along ** 2 / square - 1)
        return np.fft.rfft2(shape / (square * np.sqrt(square)))

    depths = np.arange(province.top - 25, FLOOR, -50.0)
    layers = [np.fft.rfft2((rock(x, y, z + 12.5) + rock(x, y, z - 12.5)) * 25 * step ** 2, (size, size)) for z in depths]
    field = 0
    for level in levels:
        plane = np.fft.irfft2(sum(layer * kernel(level - z) for layer, z in zip(layers, depths)), (size, size))
        share = np.prod([(stations[:, 2] - other) / (level - other) for other in levels if other != level], 0)
        field = field + share * map_coordinates(plane, (stations[:, :2].T + margin) / step)
    return field


def write_wide(*given):
    province = Province(*given)
    cosine, sine = np.cos(province.turn), np.sin(province.turn)

    def rock(x, y, z):
        east, north = x - WIDE / 2, y - WIDE / 2
        return province.rock(east * cosine + north * sine, north * cosine - east * sine, z)

    fieldlike.WIDTH = WIDE
    stations = np.column_stack(fieldlike.stations_for(province.kind, 16 * 900, province.phase, province.rng))
    fieldlike.WIDTH = WIDTH
    clean, header = wide_field(province, rock, stations), "easting,northing,elevation"
    data = province.spoilt(clean, stations / 4)
    if province.kind == "magnetic":
        line = np.cumsum(np.diff(stations[:, 0], prepend=np.inf) < 0)
        data += 0.01 * np.ptp(clean) * province.rng.standard_normal(line.max())[line - 1]
        province.save("survey.csv", f"line,{header},tmi", 100 * line, stations, data)
    else:
        province.save("survey.csv", f"{header},gravity", stations, data)

    x, y = (axis.ravel() for axis in np.meshgrid(*2 * [np.arange(-2400, WIDE + 2401, 60.0)]))
    province.save("topography.csv", header, x, y, fieldlike.ground(x, y, province.phase))
    plan, levels = np.arange(25, WIDE, 50.0), np.arange(SCORED + 12.5, -75, 25)
    province.finish(model=rock(*np.meshgrid(plan, plan, levels, indexing="ij")).astype("f4"), x=plan, y=plan, z=levels)


def write_profile(*given):
    """It runs eastwards, through the middle of the geology or as near to that as cuts any."""
    province, step = Province(*given), 12.5
    distances, levels = np.arange(step / 2, WIDTH, step), np.arange(SCORED + step / 2, -75, step)

    def section(along, distances, levels):
        x, z = np.meshgrid(distances, levels, indexing="ij")
        return x, z, province.rock(x - WIDTH / 2, along + 0 * x, z)

    along = next(each for each in (0, 200, -200, 400) if section(each, distances, levels)[2].std(0).max() > 1e-9)
    x = np.linspace(0, WIDTH, 81)
    ground = fieldlike.ground(x, WIDTH / 2, province.phase)
    z = ground + 1 if province.kind == "gravity" else 0.8 * ground + 53
    cells = section(along, np.arange(step / 2 - 3300, WIDTH + 3300, step), np.arange(FLOOR + step / 2, province.top, step))
    east, up = x[:, None] - cells[0].ravel(), z[:, None] - cells[1].ravel()
    square, (a, _, b) = east ** 2 + up ** 2, untidy.ALONG
    dipoles = fieldlike.FIELD / (2 * np.pi) * (2 * (a * east + b * up) ** 2 / square - a * a - b * b)
    clean = ((2 * GRAVITATION * up if province.kind == "gravity" else dipoles) / square) @ cells[2].ravel() * step ** 2
    data = province.spoilt(clean, np.column_stack([x, WIDTH / 2 + 0 * x, z]))
    province.save("survey.csv", f"distance,elevation,{province.title}", x, z, data)
    x = np.arange(-700, WIDTH + 701, 25.0)
    province.save("topography.csv", "distance,elevation", x, fieldlike.ground(x, WIDTH / 2, province.phase))
    province.finish(model=section(along, distances, levels)[2][:, None], x=distances, y=[0.0], z=levels)


def score(folder, cells):
    """As geology.score, for a section too."""
    if "y" not in cells:
        cells = {**cells, "y": 0 * cells["x"], "dy": 0 * cells["x"] + 1}
    return geology.score(folder, cells)


def held(truth, cells, fills):
    """The share of cells within 1.645 standard deviations of their true mean. Under geology, a layer's level does not count."""
    spans = [np.searchsorted(truth[a], [cells[a] - cells["d" + a] / 2, cells[a] + cells["d" + a] / 2]) for a in "xyz"]
    inside = np.all([(cells[a] > truth[a][0]) & (cells[a] < truth[a][-1]) & (end > start) for a, (start, end) in zip("xyz", spans)], 0)
    boxes = zip(*(ends[inside] for span in spans for ends in span))
    true = np.array([truth["model"][i:j, k:m, n:p].mean() for i, j, k, m, n, p in boxes])
    value, layer = cells["value"][inside], np.unique(cells["z"][inside], return_inverse=True)[1]
    miss = value - true
    if fills:
        miss -= (np.bincount(layer, miss) / np.bincount(layer))[layer]
    counted = fills | (true > 0.05 * true.max()) | (abs(value) > 0.1 * value.max())
    return float(np.mean((abs(miss) < 1.645 * cells["sd"][inside])[counted]))
