// The 3D view of a report. It draws its own pixels, so it needs no graphics card and looks the same everywhere.
"use strict";

const AIR = 0, ZERO = 128;

/** The cells, in coordinates that are centred on the block and scaled to its longest side. */
function readScene(data) {
  const middle = data.edges.map(edges => (edges[0] + edges.at(-1)) / 2);
  const size = Math.max(...data.edges.map(edges => Math.abs(edges.at(-1) - edges[0])));
  const scaled = (place, axis) => (place - middle[axis]) / size;
  const edges = data.edges.map((axis, k) => axis.map(place => scaled(place, k))), counts = edges.map(axis => axis.length - 1);
  const cells = new Uint8Array(data.cells.length / 2).map((_, i) => parseInt(data.cells.substr(2 * i, 2), 16));
  const at = (i, j, k) => i < 0 || j < 0 || k < 0 || i >= counts[0] || j >= counts[1] || k >= counts[2]
    ? AIR : cells[i + counts[0] * (j + counts[1] * k)];

  // One more centre lies beyond each end, so that a surface closes at the block's side.
  const centres = edges.map(axis => {
    const inner = axis.slice(1).map((edge, i) => (edge + axis[i]) / 2);
    return [2 * axis[0] - inner[0], ...inner, 2 * axis.at(-1) - inner.at(-1)];
  });
  const points = list => list.map(point => point.map(scaled));
  return { ...data, given: data.edges, edges, counts, centres, at, stations: points(data.stations), holes: data.holes.map(points) };
}

/** The surface on which the model has a value, as quadrilaterals: Gibson's surface nets. */
function surfaceAt(scene, level) {
  const [nx, ny, nz] = scene.counts.map(count => count + 2), strides = [1, nx, nx * ny], field = new Float32Array(nx * ny * nz);
  for (let k = 0, node = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) field[node++] = scene.values[scene.at(i - 1, j - 1, k - 1)] / level - 1;
  }

  // A vertex lies in each cube of eight centres that the surface passes, at the mean of its crossings.
  const vertices = new Map(), quads = [];
  const vertexIn = cube => vertices.get(cube) ?? vertices.set(cube, [0, 0, 0, 0]).get(cube);
  for (let axis = 0; axis < 3; axis++) {
    const step = strides[axis], u = strides[(axis + 1) % 3], v = strides[(axis + 2) % 3];
    for (let node = 0; node + step < field.length; node++) {
      if (field[node] > 0 === field[node + step] > 0) continue;
      const index = [node % nx, Math.floor(node / nx) % ny, Math.floor(node / strides[2])], at = index.map((i, k) => scene.centres[k][i]);
      at[axis] += (scene.centres[axis][index[axis] + 1] - at[axis]) * field[node] / (field[node] - field[node + step]);
      const quad = [node, node - u, node - u - v, node - v].map(vertexIn);
      quad.forEach(sum => [...at, 1].forEach((part, k) => sum[k] += part));
      quads.push(quad);
    }
  }
  vertices.forEach(sum => [0, 1, 2].forEach(k => sum[k] /= sum[3]));
  return quads;
}

/** The cells of one plane, as quadrilaterals with their colours. The background is nearly clear. */
function sectionAt(scene, axis, position) {
  const [u, v] = [0, 1, 2].filter(other => other !== axis), tiles = [];
  for (let q = 0; q < scene.counts[v]; q++) {
    for (let p = 0; p < scene.counts[u]; p++) {
      const place = (along, first, second) => Object.assign([], { [axis]: along, [u]: first, [v]: second });
      const cell = scene.at(...place(position, p, q));
      const corner = (i, j) => place(scene.centres[axis][position + 1], scene.edges[u][i], scene.edges[v][j]);
      const colour = scene.colours[cell], opacity = Math.min(1, 0.45 + (245 - Math.min(...colour)) / 80);
      if (cell !== AIR) tiles.push({ quad: [corner(p, q), corner(p + 1, q), corner(p + 1, q + 1), corner(p, q + 1)], colour, opacity });
    }
  }
  return tiles;
}

/** A net of lines over the highest cell of each column. */
function groundLines(scene) {
  const [nx, ny, nz] = scene.counts, lines = [];
  const top = (i, j) => {
    let k = 0;
    while (k < nz - 1 && scene.at(i, j, k) === AIR) k++;
    return [scene.centres[0][i + 1], scene.centres[1][j + 1], scene.edges[2][k]];
  };
  const every = Math.ceil(Math.max(nx, ny) / 16), all = count => [...Array(count).keys()];
  all(nx).filter(i => i % every === 0 || i === nx - 1).forEach(i => lines.push(all(ny).map(j => top(i, j))));
  all(ny).filter(j => j % every === 0 || j === ny - 1).forEach(j => lines.push(all(nx).map(i => top(i, j))));
  return lines;
}

/** Pixels with a depth each, seen along parallel rays. */
class Picture {
  constructor(width, height, { bearing, tilt, zoom }) {
    Object.assign(this, { width, height, image: new ImageData(width, height), depths: new Float32Array(width * height).fill(9) });
    this.image.data.fill(255);
    const [sin, cos, rise, run] = [Math.sin(bearing), Math.cos(bearing), Math.sin(tilt), Math.cos(tilt)], scale = zoom * height;
    this.project = ([x, y, z]) => {
      const ahead = x * sin + y * cos;
      return [width / 2 + scale * (x * cos - y * sin), height / 2 - scale * (ahead * rise + z * run), ahead * run - z * rise];
    };
    this.scale = scale;
  }

  put(x, y, depth, colour, opacity) {
    const pixel = x + this.width * y, data = this.image.data;
    if (x < 0 || y < 0 || x >= this.width || y >= this.height || depth >= this.depths[pixel]) return;
    if (opacity === 1) this.depths[pixel] = depth;
    for (let k = 0; k < 3; k++) data[4 * pixel + k] += opacity * (colour[k] - data[4 * pixel + k]);
  }

  triangle(a, b, c, colour, opacity) {
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    const left = Math.max(0, Math.ceil(Math.min(a[0], b[0], c[0]))), right = Math.min(this.width - 1, Math.max(a[0], b[0], c[0]));
    const top = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]))), bottom = Math.min(this.height - 1, Math.max(a[1], b[1], c[1]));
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const p = ((x - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (y - a[1])) / area;
        const q = ((b[0] - a[0]) * (y - a[1]) - (x - a[0]) * (b[1] - a[1])) / area;
        if (p >= 0 && q >= 0 && p + q <= 1) this.put(x, y, a[2] + p * (b[2] - a[2]) + q * (c[2] - a[2]), colour, opacity);
      }
    }
  }

  /** A lit one is brightest where it faces a lamp over the viewer's left shoulder. */
  quad(corners, colour, opacity, isLit) {
    const [a, b, c, d] = corners.map(this.project);
    if (isLit) {
      const [u, v] = [[a, c], [b, d]].map(([from, to]) => [to[0] - from[0], to[1] - from[1], this.scale * (to[2] - from[2])]);
      const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
      const light = (0.35 * normal[0] + 0.55 * normal[1] + 0.76 * normal[2]) * Math.sign(normal[2]) / (Math.hypot(...normal) || 1);
      colour = colour.map(part => part * (0.55 + 0.55 * light));
    }
    this.triangle(a, b, c, colour, opacity);
    this.triangle(a, c, d, colour, opacity);
  }

  dot([x, y, depth], size, colour, opacity) {
    for (let k = 0; k < size * size; k++) {
      this.put(Math.round(x) + k % size, Math.round(y) + Math.floor(k / size), depth - 2e-3, colour, opacity);
    }
  }

  line(points, size, colour, opacity) {
    points.map(this.project).reduce((from, to) => {
      const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]));
      for (let step = 0; step < steps; step++) this.dot(from.map((part, k) => part + (to[k] - part) * step / steps), size, colour, opacity);
      return to;
    });
  }
}

/** Writes the ends of the axes along the block's nearest edges. */
function label(context, picture, scene, fineness) {
  const ends = scene.edges.map(axis => [axis[0], axis.at(-1)]), floor = ends[2][1];
  const nearest = (axis, place) => ends[axis].reduce((a, b) => picture.project(place(a))[2] < picture.project(place(b))[2] ? a : b);
  const x = nearest(0, end => [end, 0, 0]), y = nearest(1, end => [0, end, 0]), out = end => end + 0.07 * Math.sign(end);
  Object.assign(context, { font: `${12 * fineness}px Helvetica, Arial, sans-serif`, fillStyle: "#566170", textAlign: "center" });
  [[0, along => [along, out(y), floor]], [1, along => [out(x), along, floor]]].forEach(([axis, place]) => {
    const write = (text, along) => context.fillText(text, ...picture.project(place(along)).slice(0, 2));
    scene.ticks[axis].forEach(([share, text]) => write(text, ends[axis][0] + share * (ends[axis][1] - ends[axis][0])));
  });
  const side = [[x, -y], [-x, y]].sort((a, b) => picture.project([...a, 0])[0] - picture.project([...b, 0])[0])[0];
  context.textAlign = "right";
  for (const [share, text] of scene.ticks[2]) {
    const [left, top] = picture.project([...side, ends[2][0] + share * (floor - ends[2][0])]);
    context.fillText(text, left - 8 * fineness, top);
  }
}

function show(view) {
  const scene = readScene(JSON.parse(view.dataset.scene)), canvas = view.querySelector("canvas"), ground = groundLines(scene);
  const [threshold, direction, position] = ["threshold", "direction", "position"].map(name => view.querySelector(`[name=${name}]`));
  const ends = scene.edges.map(axis => [axis[0], axis.at(-1)]), [width, length, depth] = ends.map(([from, to]) => Math.abs(to - from));

  // At first the block just fits the picture, with room for its labels.
  const zoom = Math.min(0.8 / (0.21 * width + 0.38 * length + 0.9 * depth), 1.35 / (0.88 * width + 0.48 * length));
  const camera = { bearing: 0.5, tilt: 0.45, zoom };
  const frame = [0, 1, 2].flatMap(axis => [0, 1, 2, 3].map(bits => [0, 1].map(end =>
    ends.map((pair, k) => pair[k === axis ? end : bits >> (k - axis + 2) % 3 & 1]))));
  let bodies, tiles, isPending = false, grip = null;

  // While the block is being turned, a quarter of the pixels keeps it quick.
  function draw() {
    const fineness = grip ? 1 : 2, picture = new Picture(canvas.width = 960 * fineness, canvas.height = 560 * fineness, camera);
    bodies.forEach(({ quads, colour }) => quads.forEach(quad => picture.quad(quad, colour, 1, true)));
    frame.forEach(edge => picture.line(edge, 1, [154, 163, 175], 0.9));
    scene.holes.forEach(hole => picture.line(hole, 2 * fineness, [46, 139, 87], 1));
    tiles.forEach(({ quad, colour, opacity }) => picture.quad(quad, colour, opacity, false));
    ground.forEach(line => picture.line(line, 1, [120, 110, 80], 0.5));
    scene.stations.forEach(station => picture.dot(picture.project(station), fineness + 1, [28, 36, 48], 0.5));
    const context = canvas.getContext("2d");
    context.putImageData(picture.image, 0, 0);
    label(context, picture, scene, fineness);
    isPending = false;
  }

  function redraw() {
    if (!isPending) requestAnimationFrame(draw);
    isPending = true;
  }

  function setThreshold() {
    const step = Number(threshold.value), level = (scene.values[ZERO + step] + scene.values[ZERO + step - 1]) / 2;
    bodies = [{ quads: surfaceAt(scene, level), colour: [226, 120, 54] }, { quads: surfaceAt(scene, -level), colour: [72, 140, 205] }];
    threshold.nextElementSibling.value = `${Number(level.toPrecision(2))} ${scene.unit}`;
    redraw();
  }

  function setSection() {
    const axis = Number(direction.value), index = Number(position.value), edges = scene.given[axis];
    tiles = edges ? sectionAt(scene, axis, index) : [];
    position.nextElementSibling.value = edges ? `${Number(((edges[index] + edges[index + 1]) / 2).toFixed(1))} ${scene.lengthUnit}` : "";
    redraw();
  }

  function setDirection() {
    const axis = Number(direction.value);
    Object.assign(position, { disabled: axis < 0, max: (scene.counts[axis] ?? 1) - 1, value: scene.focus[axis] ?? 0 });
    setSection();
  }

  function move(right, down, closer) {
    camera.bearing += right / 150;
    camera.tilt = Math.max(-1.57, Math.min(1.57, camera.tilt + down / 150));
    camera.zoom = Math.max(0.4, Math.min(12, camera.zoom * Math.exp(closer)));
    redraw();
  }

  const keys = {
    ArrowLeft: [-15, 0, 0], ArrowRight: [15, 0, 0], ArrowUp: [0, -15, 0], ArrowDown: [0, 15, 0], "+": [0, 0, 0.2], "-": [0, 0, -0.2],
  };
  [threshold.oninput, direction.oninput, position.oninput] = [setThreshold, setDirection, setSection];
  canvas.onpointerdown = event => canvas.setPointerCapture((grip = event).pointerId);
  canvas.onpointermove = event => {
    if (!grip) return;
    move(event.clientX - grip.clientX, event.clientY - grip.clientY, 0);
    grip = event;
  };
  canvas.onlostpointercapture = () => {
    grip = null;
    redraw();
  };
  canvas.onwheel = event => {
    event.preventDefault();
    move(0, 0, -0.15 * Math.sign(event.deltaY));
  };
  canvas.onkeydown = event => {
    if (!keys[event.key]) return;
    event.preventDefault();
    move(...keys[event.key]);
  };
  setThreshold();
  setDirection();
  view.hidden = false;
}

document.querySelectorAll(".volume").forEach(show);
