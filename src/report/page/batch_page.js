// The page of a capacity study or a signal run.

import { assumptionsSection, scenarioDisclosure } from './assumptions.js';
import { answerTable, capacityHeadline, laneFreeFacts, signalHeadline, todayLine } from './batch_answer.js';
import { chartFigure, chosenSection, measureTitle, scaled } from './chart.js';
import { bestSignal, isSimulated, LANE_FREE, laneFreeOf, lookOf, saturationFlows } from './controls.js';
import { aside, choice, disclosure, filledTable, html } from './dom.js';
import { ceilingSection } from './flow_ladder.js';
import { amount, counted, distinct, extent, fixed, greatest, interval, listed } from './format.js';
import { flagged, flagNote, mishapWords, runTotals } from './mishaps.js';
import { replaySection } from './replay.js';
import { seriesSpec } from './series.js';
import { ownSignalSection } from './signal_timings.js';

const BATCH_MEASURES = [
  { key: 'throughput', name: 'throughput', title: 'Throughput', unit: 'veh/h', digits: 0 },
  { key: 'crossing_time', name: 'crossing-time', title: 'Crossing time', unit: 's', digits: 2 },
];

function batchMark(control, point, { key, unit, digits }) {
  const ends = point[`${key}_interval`];
  const marked = point.vehicles === control.vehicles && control.points.length > 1;
  const tip = [
    lookOf(control.name).label,
    counted(point.vehicles, 'vehicle') + (marked ? ', at capacity' : ''),
    amount(point[key], digits, unit),
    ends && `95% interval: ${interval(ends, digits)}`,
    mishapWords(runTotals([point])),
  ];
  return {
    x: point.vehicles,
    y: point[key] ?? null,
    low: ends?.[0],
    high: ends?.[1],
    marked,
    tip: tip.filter(Boolean).join('\n'),
  };
}

function againstBatchSpec(controls, measure, log, width) {
  const series = controls.map((control) => {
    const points = control.points.map((point) => batchMark(control, point, measure));
    return { ...lookOf(control.name), points, line: points };
  });
  const sizes = distinct(series.flatMap(({ points }) => points.map(({ x }) => x)));
  const axis = sizes.length < 8 ? { format: 'd', values: sizes } : { format: 'd', tickMinStep: 1 };
  return seriesSpec({
    series,
    x: { title: 'Vehicles in the batch, N', axis },
    y: { title: measureTitle(measure), log },
  }, width);
}

/** One batch: a bar for each control, with its interval. */
function barSpec(controls, measure) {
  const bars = controls.flatMap((control) =>
    control.points.map((point) => ({
      ...batchMark(control, point, measure),
      label: lookOf(control.name).label,
      colour: lookOf(control.name).colour,
    }))
  );
  const middle = { scale: 'control', field: 'label', band: 0.5 };
  return {
    height: 40 * bars.length,
    data: [{ name: 'bars', values: bars.filter((bar) => bar.y != null) }, {
      name: 'intervals',
      source: 'bars',
      transform: [{ type: 'filter', expr: 'isValid(datum.low)' }],
    }],
    scales: [{ name: 'control', type: 'band', range: 'height', padding: 0.4, domain: bars.map((bar) => bar.label) }, {
      name: 'value',
      range: 'width',
      nice: true,
      domain: extent([0, 1, ...bars.flatMap((bar) => [bar.y, bar.high])]),
    }],
    axes: [{ scale: 'control', orient: 'left', ticks: false, labelPadding: 8 }, {
      scale: 'value',
      orient: 'bottom',
      title: measureTitle(measure),
      grid: true,
      domain: false,
      tickCount: 5,
      labelOverlap: true,
    }],
    marks: [
      {
        type: 'rect',
        from: { data: 'bars' },
        encode: {
          update: {
            y: scaled('control', 'label'),
            height: { scale: 'control', band: 1 },
            x: { scale: 'value', value: 0 },
            x2: scaled('value', 'y'),
            fill: { field: 'colour' },
            tooltip: { field: 'tip' },
            description: { field: 'tip' },
          },
        },
      },
      {
        type: 'rule',
        from: { data: 'intervals' },
        interactive: false,
        aria: false,
        encode: {
          update: {
            y: middle,
            x: scaled('value', 'low'),
            x2: scaled('value', 'high'),
            stroke: { value: '#1b2229' },
            strokeWidth: { value: 1.5 },
          },
        },
      },
    ],
  };
}

function batchChart({ kind, controls }, measure, log) {
  const { key, name, title } = measure;
  const row = (
    control,
    point,
  ) => [control.name, point.vehicles, point[key], ...(point[`${key}_interval`] ?? [null, null])];
  return chartFigure({
    name,
    title,
    spec: (width) => (kind === 'signal' ? barSpec(controls, measure) : againstBatchSpec(controls, measure, log, width)),
    rows: () => [
      ['control', 'vehicles', key, `${key}_low`, `${key}_high`],
      ...controls.flatMap((control) => control.points.map((point) => row(control, point))),
    ],
  });
}

function batchCharts(results) {
  const searched = results.kind === 'capacity';
  const explanation = [
    searched && 'The outlined point is each control’s capacity. ',
    results.controls.some(({ name }) => isSimulated(name)) && 'Whiskers are 95% intervals over the seeded runs.',
  ];
  let log = false;
  return chosenSection('charts', searched ? 'Against the size of the batch' : 'By control', explanation, (set) => ({
    choices: searched &&
      choice('Scale', [[false, 'Linear'], [true, 'Logarithmic']], log, set((chosen) => (log = chosen))),
    charts: BATCH_MEASURES.map((measure) => batchChart(results, measure, log)),
  }));
}

function batchTable(controls) {
  const rows = controls.flatMap((control) => control.points.map((point) => ({ ...point, control })));
  const columns = [
    { title: 'Control', cell: (row) => lookOf(row.control.name).label },
    { title: 'N', cell: (row) => fixed(row.vehicles) },
    { title: 'T (s)', cell: (row) => fixed(row.crossing_time, 2) },
    { title: '95% interval', cell: (row) => interval(row.crossing_time_interval, 2) },
    { title: 'Throughput (veh/h)', cell: (row) => flagged(fixed(row.throughput), runTotals([row])) },
    { title: '95% interval', cell: (row) => interval(row.throughput_interval) },
    { title: 'Slowest alone (s)', cell: (row) => fixed(row.solo_time, 2) },
    { title: 'Peak lateral (m/s²)', cell: (row) => fixed(row.score?.peak_lateral_acceleration, 1) },
    { title: 'Gridlocks', cell: (row) => fixed(row.gridlocks) },
    { title: 'Collisions', cell: (row) => fixed(row.collisions) },
    { title: 'Starts moved', cell: (row) => fixed(row.moved_starts) },
  ];
  return filledTable(columns, rows, { id: 'batches' });
}

export function batchPage(results, replay) {
  const { kind, controls } = results;
  const names = controls.map((control) => control.name);
  const [laneFree, best] = [laneFreeOf(controls), bestSignal(controls)];
  const saturation = saturationFlows(controls);
  const searched = kind === 'capacity';

  // Open on the batch at capacity, or the nearest to it that both controls crossed.
  const wanted = laneFree?.vehicles ?? best?.vehicles;
  const paired = replay.scenes.filter(({ traces }) =>
    [laneFree, best].every((control) => !control || traces[control.name])
  );
  const key = greatest(paired, (scene) => -Math.abs(scene.key - wanted))?.key;
  return [
    html('h1', {}, searched ? capacityHeadline(controls) : signalHeadline(controls)),
    todayLine(controls, 'passes a batch at'),
    answerTable(results),
    flagNote(controls.map(({ name, points }) => [name, runTotals(points)])),
    searched && best &&
    aside(
      laneFree?.capacity != null &&
        'The ratio is lane-free capacity over the control’s, with the range that the control’s interval gives. ',
      saturation.length > 0 && `Measured saturation flow is ${listed(saturation)}.`,
    ),
    laneFreeFacts(laneFree),
    ceilingSection(results),
    ownSignalSection(results, names),
    assumptionsSection(results, names),
    replaySection(replay, { name: 'Batch', label: (count) => counted(count, 'vehicle'), key }, [
      LANE_FREE,
      best?.name,
      ...names,
    ]),
    batchCharts(results),
    html(
      'section',
      { class: 'screen-only' },
      disclosure('Every batch', () => batchTable(controls)),
      scenarioDisclosure(results),
    ),
  ];
}
