// The report of one solve.

const { result, pictures } = DATA;
const norm = result.settings['adapt.norm'] ?? 'max';
const goal = result.settings['adapt.goal'];
const estimates = result.estimates ?? {};
const singular = Object.entries(estimates.singular ?? {});
const fields = Object.keys(result.error ?? {});
const errorName = field => `${norm} error${fields.length > 1 ? ' of ' + field : ''}`;

/** Second order on as many points as there is work: the error falls like work^(−2/d). */
function convergence() {
  const { steps, dimension } = result;
  const lines = [
    ...fields.map(field => ({ label: errorName(field), points: steps.map(step => [step.work, step.error?.[field]?.[norm]]) })),
    { label: goal ? `estimate for ${goal}` : 'estimate', dashed: true, points: steps.map(step => [step.work, step.estimate]) },
  ];
  const known = lines.map(line => line.points.filter(([work, error]) => work > 0 && error > 0)).find(points => points.length > 1);
  if (!known) return null;
  const [lastWork, lastError] = known.at(-1);
  lines.push({
    label: dimension === 2 ? 'slope −1' : 'slope −2/3', reference: true,
    points: [known[0][0], lastWork].map(work => [work, lastError / 3 * (work / lastWork) ** (-2 / dimension)]),
  });
  return chartCard('Error against work', { label: 'work', log: true }, { label: 'error', log: true }, lines);
}

function residualHistory() {
  const { residuals, cycles } = result;
  const factor = (residuals.at(-1) / residuals[0]) ** (1 / cycles);
  const label = factor > 0 && factor < Infinity ? `residual, × ${number(factor, 2)} a cycle` : 'residual';
  return chartCard('Residual on the final grids', { label: 'cycle', whole: true }, { label: '2-norm', log: true },
    [{ label, points: residuals.map((residual, cycle) => [cycle, residual]) }]);
}

/** A value to the second digit of its error bar. */
function measured(value, error) {
  if (!(error > 0 && Number.isFinite(value))) return number(value, 12);
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)) + 2;
  return `${number(value, Math.min(16, Math.max(1, digits)))} ± ${number(error, 2)}`;
}

function values() {
  const byField = (kind, label) => Object.entries(result[kind] ?? {}).flatMap(([name, of]) =>
    Object.entries(of).map(([field, value]) => [label(name, field), value, estimates[kind]?.[name]?.[field]]));
  const rows = [
    ...byField('probes', (name, field) => `${field} at ${name}`),
    ...Object.entries(result.integrals).map(([name, value]) => [`integral ${name}`, value, estimates.integrals?.[name]]),
    ...byField('fluxes', (name, field) => `flux ${name} of ${field}`),
  ];
  return rows.length > 0 && card('Probes, integrals and fluxes', table([
    { name: 'quantity', text: true, value: row => row[0] },
    { name: 'value', value: row => row[1], cell: row => measured(row[1], row[2]) },
  ], rows));
}

/** The run's own estimate leads, unless it is only the size of a singularity. */
function estimateTiles() {
  const each = Object.entries(estimates.fields ?? {});
  if (goal || (singular.length === 0 && each.length <= 1)) {
    return [[goal ? `estimated error of ${goal}` : 'estimated error', number(result.estimate)]];
  }
  return each.map(([field, error]) => [`estimated ${norm === 'max' && field in estimates.singular ? 'l1' : norm} error of ${field}`, number(error)]);
}

const viewer = new Viewer(pictures);
show(
  el('p', {}, badge(result.status), result.reason),
  result.warnings.map(warning => el('div', { className: 'card warning' }, warning)),
  tiles([
    ...fields.map(field => [errorName(field), number(result.error[field][norm])]),
    ...estimateTiles(),
    ['unknowns', number(result.unknowns)],
    ['levels', number(result.levels)],
    ['work units', number(result.workUnits)],
    ['seconds to solve', number(result.seconds.setup + result.seconds.solve)],
  ]),
  singular.length > 0 && note(`Singular or unresolved, so that the error there does not fall with the mesh size: ${
    singular.map(([field, place]) => `${field} near (${place.map(at => number(at)).join(', ')})`).join('; ')}.`),
  viewer.node,
  pair(convergence(), residualHistory()),
  values(),
  card('Steps', table([
    { name: 'λ', value: step => step.lambda },
    ...['points', 'unknowns', 'levels', 'work', 'estimate'].map(name => ({ name, value: step => step[name] })),
    ...fields.flatMap(field => ['max', 'l2', 'l1'].map(n => ({ name: `${n} error of ${field}`, value: step => step.error?.[field]?.[n] }))),
  ], result.steps)),
  card('Settings', listing(result.settings),
    ...Object.values(result.data ?? {}).map(({ file, sha256 }) => note(`${file} has the SHA-256 ${sha256}.`)),
    note(`As resolved by TauGrid ${result.version}; these lines are a case file.`)));

// report.html#zoom=1 opens at the finest level, and #slice=2 at the third slice.
const wish = new URLSearchParams(location.hash.slice(1));
const within = (name, high) => Math.min(high, Math.max(0, +wish.get(name) || 0));
viewer.open(Math.floor(within('slice', pictures.views.length - 1)), within('zoom', 1));
