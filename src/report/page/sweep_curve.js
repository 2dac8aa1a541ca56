// A sweep of flows along the automated share or the pedestrian flow: capacity with its intervals, and where it pays.

import { chartFigure } from './chart.js';
import { inFamily, LANE_FREE, lookOf } from './controls.js';
import { aside, html, section, strong } from './dom.js';
import { distinct, flow, interval, setting } from './format.js';
import { flagged } from './mishaps.js';
import { seriesSpec } from './series.js';
import { sweepTip } from './sweep_grid.js';

const CURVES = new Map([
  ['demand.automated_share', {
    name: 'the automated share',
    title: 'Automated share (%)',
    factor: 100,
    leads: inFamily('mixed'),
    subject: 'With mixed traffic',
    place: (share) => `at ${setting(100 * share)}% automation`,
    delay: { key: 'delay', service: 'overall', heading: 'Delay at the given demand', title: 'Mean delay (s)' },
  }],
  ['demand.pedestrians', {
    name: 'pedestrian flow',
    title: 'People an hour on each crossing',
    factor: 1,
    leads: (name) => name === LANE_FREE,
    subject: 'Lane-free',
    place: (
      people,
    ) => (people === 0 ? 'with no pedestrians' : `with ${setting(people)} people an hour on each crossing`),
    delay: {
      key: 'wait',
      service: 'pedestrians',
      heading: 'Pedestrians’ wait at the given demand',
      title: 'Mean wait (s)',
    },
  }],
]);

/** Undefined for any other sweep. */
export function curveOfSweep({ axes, isFlow, rows }) {
  const isAlone = isFlow && axes.length === 1 && !axes[0].tied_keys?.length && rows.length > 0;
  return isAlone && CURVES.has(axes[0].key) ? { ...CURVES.get(axes[0].key), axis: axes[0] } : undefined;
}

const valueAt = ({ axis }, row) => row.point.values[axis.key];
const risingRows = (curve, rows) => [...rows].sort((a, b) => valueAt(curve, a) - valueAt(curve, b));

/** Null unless the leading control has a capacity at two points. */
export function curveHeadline(curve, { rows }) {
  const own = risingRows(curve, rows.filter((row) => curve.leads(row.name) && row.capacity != null));
  const end = (row) => [strong(flagged(flow(row.capacity), row)), ` ${curve.place(valueAt(curve, row))}`];
  return own.length > 1
    ? [`${curve.subject}, this junction sustains `, end(own[0]), ', and ', end(own.at(-1)), '.']
    : null;
}

export const breakEvenLines = ({ break_even: all = [] }) =>
  all.length > 0 && html('div', { id: 'break-even' }, all.map(({ sentence }) => html('p', {}, sentence)));

/** A control that was studied once is a level, with its interval as a band. */
function curveSeries(curve, grid, name, key) {
  const rows = risingRows(curve, grid.rows.filter((row) => row.name === name));
  const marks = rows.map((row) => {
    const [low, high] = (key === 'capacity' && row.capacity_interval) || [];
    const tip = [sweepTip(grid, row), low != null && `95% interval ${interval([low, high])}`].filter(Boolean).join(
      '\n',
    );
    return { x: curve.factor * valueAt(curve, row), y: row[key], low, high, tip, marked: row.contacts > 0 };
  });
  if (!rows.some((row) => row.studied_at != null)) return { ...lookOf(name), line: marks, points: marks };
  const [first, last] = [marks[0], marks.at(-1)];
  const points = [first, last].map((mark) => ({ ...mark, low: null, high: null }));
  return { ...lookOf(name), line: marks, points, bands: first.low == null ? [] : [{ ...first, x2: last.x }] };
}

function curveChart(curve, grid, { name, key, heading, title }) {
  const rows = grid.rows.filter((row) => row[key] != null);
  const series = distinct(rows.map((row) => row.name)).map((control) => curveSeries(curve, grid, control, key));
  const ends = (row) => (key === 'capacity' ? row.capacity_interval ?? [null, null] : []);
  return rows.length > 0 && chartFigure({
    name,
    title: heading,
    spec: (width) => seriesSpec({ series, x: { title: curve.title }, y: { title } }, width),
    rows: () => [
      ['control', curve.axis.key, key, ...(key === 'capacity' ? ['capacity_low', 'capacity_high'] : [])],
      ...rows.map((row) => [row.name, valueAt(curve, row), row[key], ...ends(row)]),
    ],
  });
}

export function curveSection(curve, grid) {
  const capacity = { name: 'capacity-curve', key: 'capacity', heading: 'Capacity', title: 'Capacity (veh/h)' };
  const any = (test) => grid.rows.some(test);
  return html(
    'div',
    { class: 'charts' },
    section(
      'curve',
      `Against ${curve.name}`,
      html(
        'div',
        { class: 'pair' },
        [capacity, { ...curve.delay, name: 'delay-curve' }].map((measure) => curveChart(curve, grid, measure)),
      ),
      aside(
        'Only the points are results, and bars are 95% intervals. ',
        'A control pays where it had no contact and its interval lies wholly above the signal’s. ',
        any((row) => row.studied_at != null) &&
          'A level line is a control whose vehicles are all automated or all driven by people, whatever the share; its interval is a band. ',
        any((row) => row.contacts > 0) && 'A large point had contacts. ',
        any((row) => row[curve.delay.service]?.delay_is_lower_bound) &&
          'Some delays are lower bounds, as queues outlasted their runs.',
      ),
    ),
  );
}
