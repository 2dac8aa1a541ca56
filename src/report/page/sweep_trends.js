// A sweep's points against one axis, with a polynomial trend line for each setting of the others.

import { chosenSection, measureTitle } from './chart.js';
import { COLOURS, DASHES, lookOf, SHAPES } from './controls.js';
import { choice } from './dom.js';
import { capitalised, distinct, endsOf, extent, range } from './format.js';
import { seriesSpec } from './series.js';
import {
  axisOptions,
  controlOptions,
  richestFirst,
  settingPhrase,
  sweepCharts,
  sweepTip,
  valueOptions,
} from './sweep_grid.js';
import { vegaModule } from './vega.js';

const TREND_ORDER = 4;
const [EVERY, ENDS] = ['every', 'ends'];

const trendOrder = (count) => Math.min(TREND_ORDER, count - 1);

/** Least squares, drawn between the first point and the last. */
function trendLine(points) {
  if (points.length < 2) return [];
  const [low, high] = extent(points.map(({ x }) => x));
  const fit = vegaModule('vega-statistics').regressionPoly(
    points,
    ({ x }) => (x - low) / (high - low),
    ({ y }) => y,
    trendOrder(points.length),
  );
  return Array.from({ length: 61 }, (_, k) => ({ x: low + (k / 60) * (high - low), y: fit.predict(k / 60) }));
}

/** One for each control and combination of `splits`. Colour tells the first part; dash and shape the rest. */
function trendGroups(rows, splits, everyControl) {
  const groups = new Map();
  for (const row of rows) {
    const parts = [
      ...(everyControl ? [lookOf(row.name).label] : []),
      ...splits.map((axis) => settingPhrase(axis, row.point.values[axis.key])),
    ];
    const label = capitalised(parts.join(', '));
    if (!groups.has(label)) groups.set(label, { label, first: parts[0], rest: parts.slice(1).join(), rows: [] });
    groups.get(label).rows.push(row);
  }
  const all = [...groups.values()];
  const [firsts, rests] = ['first', 'rest'].map((part) => distinct(all.map((group) => group[part])));
  const cycled = (looks, index) => looks[index % looks.length];
  return all.map((group) => {
    const [first, rest] = [firsts.indexOf(group.first), rests.indexOf(group.rest)];
    const look = everyControl || !splits.length
      ? lookOf(group.rows[0].name)
      : { colour: cycled(COLOURS, first), shape: cycled(SHAPES, first), dash: DASHES[0] };
    return { ...look, ...(rests.length > 1 && { shape: cycled(SHAPES, rest), dash: cycled(DASHES, rest) }), ...group };
  });
}

function trendSpec(grid, groups, against, measure, width) {
  const series = groups.map((group) => {
    const points = group.rows.filter((row) => row[measure.key] != null).map((row) => ({
      x: row.point.values[against.key],
      y: row[measure.key],
      tip: sweepTip(grid, row),
    }));
    return { ...group, points, line: trendLine(points) };
  });
  return seriesSpec({ series, x: { title: against.title }, y: { title: measureTitle(measure), zero: false } }, width);
}

function trendNote(groups) {
  const counts = groups.map(({ rows }) => rows.filter((row) => row.capacity != null).length);
  const orders = extent(counts.filter((count) => count > 1).map(trendOrder));
  if (!orders) return 'There are too few points for a trend line.';
  return `Lines are least-squares polynomials of order ${range(orders)}${
    orders[0] < TREND_ORDER ? ', as there are too few points for order 4' : ''
  }. ` +
    'They guide the eye; only the points are results.';
}

export function trendSection(grid) {
  const ranked = richestFirst(grid.axes);
  let against = ranked[0];
  let control = grid.axes.length === 1 && grid.controls.length > 1 ? null : grid.controls[0]; // null for all
  const held = new Map(ranked.map((axis, place) => {
    if (place > 2) return [axis, axis.values[0]];
    return [axis, axis.values.length > (ranked.length > 2 ? 2 : COLOURS.length) ? ENDS : EVERY];
  }));
  const wanted = (axis) => ({ [EVERY]: axis.values, [ENDS]: endsOf(axis.values) })[held.get(axis)] ?? [held.get(axis)];
  const heldOptions = (
    axis,
  ) => [
    [EVERY, 'Every value'],
    ...(axis.values.length > 2 ? [[ENDS, 'Lowest and highest']] : []),
    ...valueOptions(axis),
  ];

  return chosenSection(
    'trends',
    'Trends',
    `Each point is one setting. Normalised ${grid.quantity} is a share of the same control’s highest in the sweep.`,
    (set) => {
      const others = ranked.filter((axis) => axis !== against);
      const rows = grid.rows.filter((row) =>
        (control === null || row.name === control) && row.point.values[against.key] !== 'inf' &&
        others.every((axis) => wanted(axis).includes(row.point.values[axis.key]))
      );
      const groups = trendGroups(rows, others.filter((axis) => wanted(axis).length > 1), control === null);
      const fixedAxes = others.filter((axis) => wanted(axis).length === 1);
      const subject = [
        control === null ? 'Every control' : lookOf(control).label,
        ...fixedAxes.map((axis) => settingPhrase(axis, wanted(axis)[0])),
      ].join(', ');
      return {
        choices: [
          grid.controls.length > 1 &&
          choice(
            'Control',
            [...controlOptions(grid), [null, 'Every control']],
            control,
            set((name) => (control = name)),
          ),
          choice('Against', axisOptions(grid.axes), against, set((axis) => (against = axis))),
          others.map((axis) =>
            choice(axis.label, heldOptions(axis), held.get(axis), set((value) => held.set(axis, value)))
          ),
        ],
        charts: sweepCharts(
          grid,
          rows,
          'trend',
          subject,
          (measure, width) => trendSpec(grid, groups, against, measure, width),
        ),
        note: [
          trendNote(groups),
          against.values.includes('inf') &&
          ' The setting with no limit has no place on this axis; the table of every point has it.',
        ],
      };
    },
  );
}
