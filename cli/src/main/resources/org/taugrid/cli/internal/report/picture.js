// Unpacks what SheetEncoder wrote and turns it into pixels. The drawing is done here, in doubles, because a canvas
// works in single precision and gives out some twenty levels down.

/** Returns a view's patches: {level, columns, scales, blocks, box, cell}. Columns 0 and 1 are the position. */
async function unpack(view) {
  const packed = Uint8Array.from(atob(view.data), c => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = 0;
  function series(length) {
    const values = new Int32Array(length);
    for (let n = 0, last = 0, slope = 0; n < length; n++) {
      let zigzag = 0;
      for (let shift = 0, more = true; more; shift += 7) {
        zigzag |= (bytes[at] & 127) << shift;
        more = bytes[at++] > 127;
      }
      slope += (zigzag >>> 1) ^ -(zigzag & 1);
      values[n] = last += slope;
    }
    return values;
  }
  return view.patches.map(({ level, corners, blocks: count, scales }) => {
    const columns = scales.map(() => series(corners));
    const blocks = Array.from({ length: 6 }, () => series(count));
    const box = [0, 1].map(c => [scales[c][0], scales[c][0] + scales[c][1] * columns[c].reduce((a, b) => Math.max(a, b))]);
    const side = corner => Math.hypot(...[0, 1].map(c => scales[c][1] * (columns[c][blocks[corner][0]] - columns[c][blocks[0][0]])));
    return { level, columns, scales, blocks, box, cell: Math.sqrt(side(1) / blocks[4][0] * side(2) / blocks[5][0]) };
  });
}

/** For each pixel: the patch and block that it shows, and its place (s, t) in the block. */
class Raster {
  constructor(width, height) {
    const size = width * height;
    Object.assign(this, { width, height, patch: new Int32Array(size), block: new Int32Array(size) });
    Object.assign(this, { s: new Float32Array(size), t: new Float32Array(size) });
  }

  /** Looks at patches through a camera {x, y, pixel}: the centre and the width of a pixel. */
  cover(patches, camera) {
    const { width, height } = this;
    Object.assign(this, { patches, pixel: camera.pixel });
    this.patch.fill(-1);
    patches.forEach(({ box, scales, columns: [xs, ys], blocks: [c0, c1, c2, c3] }, p) => {
      const reach = (axis, centre, pixels) => Math.max(box[axis][0] - centre, centre - box[axis][1]) < pixels * camera.pixel / 2;
      if (!reach(0, camera.x, width) || !reach(1, camera.y, height)) return;
      const left = (scales[0][0] - camera.x) / camera.pixel + width / 2 - 0.5, dx = scales[0][1] / camera.pixel;
      const top = (camera.y - scales[1][0]) / camera.pixel + height / 2 - 0.5, dy = -scales[1][1] / camera.pixel;
      for (let b = 0; b < c0.length; b++) {
        const x1 = left + dx * xs[c1[b]], y1 = top + dy * ys[c1[b]], x2 = left + dx * xs[c2[b]], y2 = top + dy * ys[c2[b]];
        this.triangle(p, b, false, left + dx * xs[c0[b]], top + dy * ys[c0[b]], x1, y1, x2, y2);
        this.triangle(p, b, true, left + dx * xs[c3[b]], top + dy * ys[c3[b]], x2, y2, x1, y1);
      }
    });
  }

  triangle(p, b, upper, x0, y0, x1, y1, x2, y2) {
    // A little overlap closes the cracks that rounding leaves between patches.
    const slack = 0.02, edge = 1e-3;
    const iLow = Math.max(0, Math.ceil(Math.min(x0, x1, x2) - slack)), iHigh = Math.min(this.width - 1, Math.max(x0, x1, x2) + slack);
    const jLow = Math.max(0, Math.ceil(Math.min(y0, y1, y2) - slack)), jHigh = Math.min(this.height - 1, Math.max(y0, y1, y2) + slack);
    const area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
    for (let j = jLow; j <= jHigh; j++) {
      for (let i = iLow; i <= iHigh; i++) {
        const s = ((i - x0) * (y2 - y0) - (x2 - x0) * (j - y0)) / area;
        const t = ((x1 - x0) * (j - y0) - (i - x0) * (y1 - y0)) / area;
        if (s >= -edge && t >= -edge && s + t <= 1 + edge) {
          const n = j * this.width + i;
          this.patch[n] = p;
          this.block[n] = b;
          this.s[n] = Math.min(0.99999, Math.max(0, upper ? 1 - s : s));
          this.t[n] = Math.min(0.99999, Math.max(0, upper ? 1 - t : t));
        }
      }
    }
  }

  /** Returns a column at every pixel, bilinear in each block, or the level if there is no such column. NaN outside. */
  sample(column) {
    const values = new Float64Array(this.patch.length).fill(NaN);
    for (let n = 0; n < values.length; n++) {
      if (this.patch[n] < 0) continue;
      const { level, columns, scales, blocks } = this.patches[this.patch[n]];
      if (column >= columns.length) {
        values[n] = level;
        continue;
      }
      const v = columns[column], b = this.block[n], s = this.s[n], t = this.t[n];
      const v0 = v[blocks[0][b]], v1 = v[blocks[1][b]], v2 = v[blocks[2][b]], v3 = v[blocks[3][b]];
      if ((v0 | v1 | v2 | v3) >= 0) {
        values[n] = scales[column][0] + scales[column][1] * ((1 - t) * (v0 + s * (v1 - v0)) + t * (v2 + s * (v3 - v2)));
      }
    }
    return values;
  }

  /** Returns how strongly each pixel is inked, by the outlines of patches and the edges of cells wide enough to see. */
  lines(outlines, cells) {
    const { width, patch, block, s, t } = this;
    const ink = new Float32Array(patch.length);
    const between = (n, m) => {
      if (patch[n] < 0 || patch[m] < 0) return 0;
      const { blocks, cell } = this.patches[patch[n]];
      if (outlines && patch[n] !== patch[m]) return 0.6;
      const strength = cells ? Math.min(0.22, (cell / this.pixel - 4) * 0.05) : 0;
      if (!(strength > 0)) return 0;
      const along = blocks[4][block[n]], across = blocks[5][block[n]];
      const same = patch[n] === patch[m] && block[n] === block[m]
        && (s[n] * along | 0) === (s[m] * along | 0) && (t[n] * across | 0) === (t[m] * across | 0);
      return same ? 0 : strength;
    };
    for (let n = width; n < ink.length; n++) ink[n] = Math.max(n % width ? between(n, n - 1) : 0, between(n, n - width));
    return ink;
  }
}

/** Returns a scale of 256 colours through evenly spaced stops, and the colour of lines drawn over it. */
function colourScale(stops, ink) {
  const rgb = stops.map(stop => [1, 3, 5].map(n => parseInt(stop.slice(n, n + 2), 16)));
  const colours = Array.from({ length: 256 }, (_, n) => {
    const at = n / 255 * (rgb.length - 1), low = Math.min(rgb.length - 2, Math.floor(at));
    return rgb[low].map((value, c) => value + (at - low) * (rgb[low + 1][c] - value));
  });
  return { colours, ink, css: `linear-gradient(to right, ${stops})` };
}

// Viridis (Smith and van der Walt), and Brewer's red-blue and yellow-green-blue.
const SEQUENTIAL = colourScale(['#440154', '#482878', '#3e4989', '#31688e', '#26828e', '#1f9e89', '#35b779', '#6ece58', '#b5de2b', '#fde725'], 255);
const DIVERGING = colourScale(['#2166ac', '#4393c3', '#92c5de', '#d1e5f0', '#fbfbfb', '#fddbc7', '#f4a582', '#d6604d', '#b2182b'], 40);
const DEPTHS = colourScale(['#ffffd9', '#c7e9b4', '#7fcdbb', '#41b6c4', '#1d91c0', '#225ea8'], 20);

function paint(canvas, values, ink, scale, low, high) {
  const image = new ImageData(canvas.width, canvas.height);
  for (let n = 0; n < values.length; n++) {
    if (Number.isNaN(values[n])) continue;
    const colour = scale.colours[high > low ? Math.round((values[n] - low) / (high - low) * 255) : 128] ?? scale.colours[255];
    for (let c = 0; c < 3; c++) image.data[4 * n + c] = colour[c] + ink[n] * (scale.ink - colour[c]);
    image.data[4 * n + 3] = 255;
  }
  canvas.getContext('2d').putImageData(image, 0, 0);
}
