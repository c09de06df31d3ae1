// Two pictures of the solution that share one camera.

function extent(values) {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** Returns enough digits to tell apart values that differ by a given amount. */
const digitsFor = (size, difference) => Math.min(16, Math.max(3, Math.ceil(Math.log10(Math.abs(size) / difference)) + 1 || 3));

/** Returns the least of 1, 2, 5, 10 … that divides a range into at most so many parts. */
function roundStep(range, parts) {
  const decade = 10 ** Math.floor(Math.log10(range / parts));
  return decade * [1, 2, 5, 10].find(m => m * decade * parts >= range);
}

/** Returns the labels of a colour scale: both ends, and round values between. */
function scaleMarks(low, high, digits, isWhole) {
  const mark = (value, text) => el('span', { style: `left: ${100 * (value - low) / (high - low)}%` }, text);
  if (!(high > low)) return low === high ? [el('span'), el('span', { style: 'left: 50%' }, number(low, digits)), el('span')] : [];
  const step = Math.max(roundStep(high - low, digits > 6 ? 3 : 8), isWhole ? 1 : 0), margin = (high - low) * (0.09 + 0.012 * digits);
  const first = Math.ceil((low + margin) / step);
  const between = Array.from({ length: 8 }, (_, n) => (first + n) * step).filter(value => value < high - margin);
  return [low, ...between, high].map(value => mark(value, between.includes(value) ? brief(value, digits) : number(value, digits)));
}

/** One picture, with its choice of quantity, its colour scale and the value under the pointer. */
class Pane {
  constructor(pictures, quantity, redraw) {
    const choice = select([...pictures.quantities, 'grid level'], quantity, n => { this.quantity = n; redraw(); });
    choice.ariaLabel = 'Quantity';
    Object.assign(this, { pictures, quantity, canvas: el('canvas'), readout: el('output') });
    Object.assign(this, { bar: el('div', { className: 'scale' }), ticks: el('div', { className: 'ticks' }) });
    this.node = el('div', { className: 'pane' }, el('div', { className: 'top' }, choice, this.readout), this.canvas, this.bar, this.ticks);
  }

  draw(raster, lines, contours) {
    const isLevel = this.quantity === this.pictures.quantities.length;
    const scale = isLevel ? DEPTHS : this.quantity < this.pictures.fields + this.pictures.formulas ? SEQUENTIAL : DIVERGING;
    this.values = raster.sample(2 + this.quantity);
    let [low, high] = extent(this.values);
    if (scale === DIVERGING) [low, high] = [-Math.max(-low, high), Math.max(-low, high)];
    this.digits = digitsFor(Math.max(-low, high), (high - low) / 8 || Infinity);
    const ink = contours && scale === SEQUENTIAL ? withContours(lines, this.values, raster.width, roundStep(high - low, 24)) : lines;
    paint(Object.assign(this.canvas, { width: raster.width, height: raster.height }), this.values, ink, scale, low, high);
    this.bar.style.background = scale.css;
    this.ticks.replaceChildren(...scaleMarks(low, high, this.digits, isLevel));
  }
}

class Viewer {
  constructor(pictures) {
    const redraw = () => this.redraw();
    const toggle = checked => el('input', { type: 'checkbox', checked, onchange: redraw });
    const isUniform = pictures.views.every(view => view.patches.every(patch => patch.grid === 0));
    Object.assign(this, { pictures, outlines: toggle(true), cells: toggle(!isUniform), contours: toggle(isUniform), caption: note('') });
    this.depth = el('input', { type: 'range', min: 0, max: 1, step: 0.001, value: 0, oninput: () => this.dive(+this.depth.value) });
    const second = pictures.quantities.length > pictures.fields ? [pictures.fields] : pictures.fields > 1 || !isUniform ? [1] : [];
    this.panes = [0, ...second].map(n => new Pane(pictures, n, redraw));
    this.panes.forEach(pane => this.listen(pane.canvas));
    const slices = pictures.views.map(view => `${view.normal} = ${number(view.position)}`);
    this.slice = select(slices, 0, n => this.open(n, 0));
    this.node = card('',
      el('div', { className: 'tools' },
        slices.length > 1 && el('label', {}, 'Slice', this.slice),
        el('button', { onclick: () => this.dive(0) }, 'Whole domain'),
        el('label', { className: 'grow' }, 'Zoom', this.depth),
        el('button', { onclick: () => this.dive(1) }, 'Finest level'),
        el('label', {}, this.outlines, 'Patches'),
        el('label', {}, this.cells, 'Cells'),
        el('label', {}, this.contours, 'Contours')),
      pair(...this.panes.map(pane => pane.node)),
      this.caption);
    addEventListener('resize', redraw);
  }

  /** Shows one of the views, at a depth from 0, the whole domain, to 1, the finest level. */
  async open(index, depth) {
    this.slice.selectedIndex = index;
    this.view = this.pictures.views[index];
    this.patches = await unpack(this.view);
    const centre = box => box.map(([low, high]) => (low + high) / 2);
    const box = [0, 1].map(c => this.patches.length ? extent(this.patches.flatMap(patch => patch.box[c])) : [0, 1]);
    const [wide, tall] = box.map(([low, high]) => high - low);
    this.aspect = Math.min(this.panes.length > 1 ? 0.85 : 0.5, Math.max(0.3, tall / wide));
    const fit = ([x, y]) => 1.05 * Math.max(x[1] - x[0], (y[1] - y[0]) / this.aspect);
    const isFiner = (a, b) => a.grid === b.grid ? a.corners > b.corners : a.cell > 0 && !(a.cell > b.cell * 1.001);
    const finest = this.patches.reduce((a, b) => isFiner(b, a) ? b : a, this.patches[0]) ?? { box, cell: wide };
    this.whole = { at: centre(box), width: fit(box) };
    this.finest = { at: nearestCorner(finest, centre(finest.box)), width: Math.min(2 * fit(finest.box), 64 * finest.cell || Infinity, fit(box) / 2) };
    this.dive(depth);
    this.draw();
  }

  /** Zooms at an even pace in levels, while the target glides to the middle of the picture. */
  dive(depth) {
    const { whole, finest } = this;
    const width = whole.width * (finest.width / whole.width) ** depth;
    const at = finest.at.map((target, c) => target + (whole.at[c] - target) * (1 - depth) * width / whole.width);
    this.move(at, width);
  }

  move(at, width) {
    Object.assign(this, { at, width });
    this.depth.value = Math.log(width / this.whole.width) / Math.log(this.finest.width / this.whole.width);
    this.redraw();
  }

  listen(canvas) {
    // The pointer's offset from the middle of the picture, in widths of the picture.
    const offset = e => [e.offsetX / canvas.clientWidth - 0.5, (canvas.clientHeight / 2 - e.offsetY) / canvas.clientWidth];
    const zoom = (event, factor) => {
      event.preventDefault();
      const width = Math.min(2 * this.whole.width, Math.max(this.finest.width / 32, this.width * factor));
      this.move(offset(event).map((d, c) => this.at[c] + d * (this.width - width)), width);
    };
    let grip = null;
    canvas.addEventListener('wheel', e => zoom(e, 2 ** (e.deltaY / (e.deltaMode ? 6 : 200))), { passive: false });
    canvas.ondblclick = event => zoom(event, event.shiftKey ? 4 : 0.25);
    canvas.onpointerdown = event => { grip = offset(event); canvas.setPointerCapture(event.pointerId); };
    canvas.onpointerup = canvas.onpointercancel = () => { grip = null; };
    canvas.onpointerleave = () => this.panes.forEach(pane => { pane.readout.value = ''; });
    canvas.onpointermove = event => {
      if (!this.raster) return;
      const here = offset(event);
      if (grip) {
        this.move(here.map((d, c) => this.at[c] + (grip[c] - d) * this.width), this.width);
        grip = here;
      }
      const ratio = canvas.width / canvas.clientWidth;
      const pixel = Math.floor(event.offsetY * ratio) * canvas.width + Math.floor(event.offsetX * ratio);
      const place = this.place(here.map((d, c) => this.at[c] + d * this.width));
      for (const { readout, values, digits } of this.panes) {
        readout.value = Number.isFinite(values[pixel]) ? `${number(values[pixel], digits)} at ${place}` : '';
      }
    };
  }

  place(at) {
    return this.view.axes.map((axis, c) => `${axis} = ${number(Math.abs(at[c]) < 1e-6 * this.width ? 0 : at[c], digitsFor(at[c], this.width / 50))}`).join(', ');
  }

  redraw() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.at && this.draw());
  }

  draw() {
    cancelAnimationFrame(this.frame);
    const width = Math.round(this.panes[0].canvas.clientWidth * Math.min(2, devicePixelRatio)) || 560;
    const height = Math.round(width * this.aspect);
    if (this.raster?.width !== width || this.raster.height !== height) this.raster = new Raster(width, height);
    this.raster.cover(this.patches, { x: this.at[0], y: this.at[1], pixel: this.width / width });
    const ink = this.raster.lines(this.outlines.checked, this.cells.checked);
    this.panes.forEach(pane => pane.draw(this.raster, ink, this.contours.checked));

    const [low, high] = extent(this.raster.sample(Infinity));
    const { stride } = this.pictures;
    this.caption.textContent = [
      `${number(this.width)} wide around ${this.place(this.at)}${this.view.normal ? `, with ${this.view.axes[1]} upward` : ''}.`,
      low < high ? `Levels ${low} to ${high} in view.` : low === high ? `Level ${low} in view.` : 'No cell in view.',
      'Scroll to zoom, drag to move; the colours fit what is in view.',
      stride > 1 ? `Large grids are thinned, by up to ${stride} × ${stride}.` : '',
    ].join(' ');
  }
}

/** Returns the corner of a patch that is nearest to a point: the middle of a curved patch may lie far off it. */
function nearestCorner({ columns, scales }, point) {
  let nearest = point, least = Infinity;
  for (let n = 0; n < (columns?.[0].length ?? 0); n++) {
    const corner = [0, 1].map(c => scales[c][0] + scales[c][1] * columns[c][n]);
    const distance = Math.hypot(corner[0] - point[0], corner[1] - point[1]);
    if (distance < least) [nearest, least] = [corner, distance];
  }
  return nearest;
}
