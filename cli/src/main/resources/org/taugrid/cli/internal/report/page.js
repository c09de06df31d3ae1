// What both reports are built from. Text reaches the page only as text nodes.

const DATA = JSON.parse(document.getElementById('data').textContent);
const SERIES_COLOURS = ['#2f74e0', '#e8710a', '#14a06b', '#d63864', '#8b5cf6', '#0ea5b7', '#b58900', '#7c8798'];

/** Makes an element; children that are null or false are left out. */
function el(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child != null && child !== false));
  return node;
}

const show = (...parts) => document.querySelector('main').append(...parts.flat().filter(Boolean));
const card = (title, ...body) => el('section', { className: 'card' }, title && el('h2', {}, title), ...body);
const pair = (...cards) => cards.some(Boolean) && el('div', { className: 'pair' }, cards);
const note = text => el('p', { className: 'note' }, text);
const theme = name => getComputedStyle(document.body).getPropertyValue(name);

function badge(status) {
  const node = el('span', { className: 'badge' }, status);
  node.dataset.status = status;
  return node;
}

function number(value, digits = 3) {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e12) return value.toLocaleString('en-US').replace('-', '−');
  const text = size >= 0.01 && size < 10 ** digits ? value.toPrecision(digits) : value.toExponential(digits - 1);
  return text.replace('e+', 'e').replaceAll('-', '−');
}

/** A number with no more digits than it needs. */
const brief = (value, digits = 6) => number(value, digits).replace(/(\.\d*?)0+(e|$)/, '$1$2').replace(/\.(e|$)/, '$1');

/** Large figures, from pairs of label and text; those without a value are left out. */
function tiles(figures) {
  const known = figures.filter(([, text]) => text !== '–');
  return el('div', { className: 'tiles' },
    known.map(([label, text]) => el('div', { className: 'tile' }, el('span', {}, label), el('b', {}, text))));
}

function select(options, chosen, onchange) {
  const node = el('select', {}, options.map(text => el('option', {}, text)));
  node.selectedIndex = chosen;
  node.onchange = () => onchange(node.selectedIndex);
  return node;
}

/** A table that a click on a heading sorts. A column is {name, value(row), cell(row)?, text?}; empty ones are left out. */
function table(allColumns, rows) {
  const columns = allColumns.filter(column => rows.some(row => column.value(row) != null));
  const body = el('tbody');
  const kind = column => ({ className: column.text ? 'text' : '' });
  const cell = (column, row) => column.cell ? column.cell(row) : column.text ? column.value(row) : number(column.value(row));
  const fill = order => body.replaceChildren(
    ...order.map(row => el('tr', {}, columns.map(column => el('td', kind(column), cell(column, row))))));
  const heads = columns.map((column, n) => el('th', kind(column), el('button', { onclick: () => sort(n) }, column.name)));

  function sort(n) {
    const sign = heads[n].getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    heads.forEach(head => head.removeAttribute('aria-sort'));
    heads[n].setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    fill([...rows].sort((one, other) => {
      const [a, b] = [columns[n].value(one), columns[n].value(other)];
      if (a == null || b == null) return (a == null) - (b == null);
      return sign * (Number.isNaN(a - b) ? String(a).localeCompare(b, 'en', { numeric: true }) : a - b);
    }));
  }
  fill(rows);
  return el('div', { className: 'scroll' }, el('table', {}, el('thead', {}, el('tr', {}, heads)), body));
}

/** Keys and values as the lines of a case file. */
function listing(settings) {
  return el('pre', {}, Object.entries(settings).flatMap(([key, value]) => [el('span', {}, `${key} = `), `${value.replaceAll('#', '\\#')}\n`]));
}

/**
 * A line chart, or null if there is nothing to draw. An axis is {label, log?, marks?, names?}, where names stand for
 * 0, 1, 2 …; a line is {label, points, dashed?, reference?}. Logarithms are taken here, so any range can be drawn.
 */
function chart(x, y, allLines) {
  const place = (axis, value) => value == null ? NaN : axis.log ? Math.log10(value) : value;
  const lines = allLines
    .map(line => ({ ...line, at: new Map(line.points.map(([a, b]) => [place(x, a), place(y, b)]).filter(p => p.every(Number.isFinite))) }))
    .filter(line => line.at.size);
  if (!lines.length) return null;

  const power = v => '10' + [...String(v)].map(c => c === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[c]).join('');
  const value = (axis, v) => axis.names ? axis.names[v] ?? '' : brief(+(axis.log ? 10 ** v : v).toPrecision(9));
  const decades = (plot, n, low, high) => {
    const marks = high - low < 0.7 ? [1, 1.2, 1.5, 2, 3, 4, 5, 6, 8] : high - low < 2.2 ? [1, 2, 5] : [1];
    const stride = Math.ceil((high - low) / 8);
    const all = [];
    for (let e = stride * Math.floor(low / stride); e <= high; e += stride) all.push(...marks.map(m => e + Math.log10(m)));
    return all.filter(v => v >= low && v <= high);
  };
  const drawn = axis => ({
    label: axis.label, labelFont: '12px sans-serif', labelSize: 20, stroke: theme('--muted'),
    grid: { stroke: theme('--line'), width: 1 }, ticks: { show: false },
    ...(axis.log && { splits: decades }),
    ...(axis.marks && { splits: () => axis.marks.map(v => place(axis, v)) }),
    ...((axis.names || axis.whole) && { incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10000] }),
    values: (plot, at) => at.map(v => axis.log && at.every(Number.isInteger) ? power(v) : value(axis, v)),
  });
  const padded = axis => (plot, low, high) => {
    const room = Math.max((high - low) * 0.06, axis.names ? 0.4 : axis.log ? 0.1 : 0) || Math.abs(low) * 0.1 || 1;
    return [low - room, high + room];
  };

  const xs = [...new Set(lines.flatMap(line => [...line.at.keys()]))].sort((a, b) => a - b);
  const box = el('div');
  const plot = new uPlot({
    width: 400, height: 290, cursor: { drag: { x: false, y: false } },
    scales: { x: { time: false, range: padded(x) }, y: { range: padded(y) } },
    axes: [{ ...drawn(x), size: 28 }, { ...drawn(y), size: 68 }],
    series: [{}, ...lines.map((line, n) => {
      const stroke = line.reference ? theme('--muted') : SERIES_COLOURS[n % SERIES_COLOURS.length];
      return {
        label: line.label, stroke, width: line.reference ? 1 : 2, spanGaps: true,
        dash: line.reference || line.dashed || n >= SERIES_COLOURS.length ? [6, 5] : undefined,
        points: { show: !line.reference && line.at.size <= 60, size: 6, fill: stroke },
        value: (plot, v) => v == null ? '' : number(y.log ? 10 ** v : v),
        ...(x.names && { paths: () => null, points: { show: true, size: 11, fill: stroke } }),
      };
    })],
  }, [xs, ...lines.map(line => xs.map(v => line.at.get(v) ?? null))], box);
  new ResizeObserver(() => setTimeout(() => box.clientWidth && plot.setSize({ width: box.clientWidth, height: 290 }))).observe(box);
  return box;
}

/** A chart on a card, or null if there is nothing to draw. */
function chartCard(title, x, y, lines) {
  const drawing = chart(x, y, lines);
  return drawing && card(title, drawing);
}
