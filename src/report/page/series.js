// The Vega specification that all line charts share.

import { scaled } from './chart.js';
import { extent } from './format.js';

/** 1, 2, 5, 10 and so on within a range; undefined, for Vega to choose, where those are too few. */
function logTicks([low, high]) {
  const ticks = [0.1, 1, 10, 100, 1e3, 1e4, 1e5].flatMap((decade) => [decade, 2 * decade, 5 * decade]).filter((tick) =>
    tick >= low && tick <= high
  );
  return ticks.length > 1 ? ticks : undefined;
}

/** How many legend entries fit side by side. */
function legendColumns(labels, width) {
  const entryWidth = 30 + 5.8 * Math.max(...labels.map((label) => label.length));
  return Math.max(1, Math.floor((width - 50) / entryWidth));
}

/**
 * Lines and points against two numeric axes.
 * Each series is {label, colour, shape, dash, line: [{x, y}], points: [{x, y, low, high, tip, marked}]};
 * a point may have an interval, and a line breaks where y is null. It may have `bands`: [{x, x2, low, high}].
 */
export function seriesSpec({ series, x, y }, width) {
  const tagged = (part) =>
    series.flatMap((one, index) => (one[part] ?? []).map((row) => ({ ...row, index, label: one.label })));
  const points = tagged('points').filter((point) => point.y != null);
  const lines = tagged('line');
  const legend = [...new Map(series.map((one) => [one.label, one])).values()];
  const look = (name) => ({
    name,
    type: 'ordinal',
    domain: legend.map((one) => one.label),
    range: legend.map((one) => one[name]),
  });
  const place = { x: scaled('x', 'x'), y: scaled('y', 'y') };
  const colour = scaled('colour', 'label');
  const heights = [...points, ...lines].flatMap((row) => [row.y, row.low, row.high]);
  const span = (values) => extent(values) ?? [0, 1];
  const yDomain = span(y.log ? heights.filter((height) => height > 0) : heights);
  return {
    data: [{ name: 'points', values: points }, { name: 'bands', values: tagged('bands') }, {
      name: 'lines',
      values: lines,
    }, {
      name: 'intervals',
      values: points.filter((point) => point.low != null).map((point) => ({ ...point })),
    }],
    scales: [
      {
        name: 'x',
        range: 'width',
        domain: span([...points, ...lines].map((row) => row.x)),
        ...(x.zero ? { zero: true, nice: true } : { zero: false, padding: 8 }),
      },
      {
        name: 'y',
        range: 'height',
        domain: yDomain,
        ...(y.log ? { type: 'log', padding: 12, clamp: true } : { zero: y.zero ?? true, nice: true }),
      },
      look('colour'),
      look('shape'),
      look('dash'),
    ],
    axes: [
      {
        scale: 'x',
        orient: 'bottom',
        title: x.title,
        tickCount: Math.round(width / 70),
        labelOverlap: true,
        labelSeparation: 8,
        ...x.axis,
      },
      {
        scale: 'y',
        orient: 'left',
        title: y.title,
        grid: true,
        domain: false,
        ticks: false,
        ...(y.log ? { values: logTicks(yDomain), format: ',~f' } : { tickCount: 6 }),
      },
    ],
    legends: legend.length > 1
      ? [{
        fill: 'colour',
        shape: 'shape',
        symbolSize: 70,
        symbolStrokeWidth: 0,
        direction: 'vertical',
        columns: legendColumns(legend.map((one) => one.label), width),
      }]
      : [],
    marks: [
      {
        type: 'rect',
        from: { data: 'bands' },
        aria: false,
        encode: {
          update: {
            x: place.x,
            x2: scaled('x', 'x2'),
            y: scaled('y', 'low'),
            y2: scaled('y', 'high'),
            fill: colour,
            opacity: { value: 0.15 },
          },
        },
      },
      {
        type: 'rule',
        from: { data: 'intervals' },
        aria: false,
        encode: {
          update: {
            x: place.x,
            y: scaled('y', 'low'),
            y2: scaled('y', 'high'),
            stroke: colour,
            opacity: { value: 0.6 },
          },
        },
      },
      {
        type: 'group',
        from: { facet: { name: 'line', data: 'lines', groupby: 'index' } },
        aria: false,
        marks: [
          {
            type: 'line',
            from: { data: 'line' },
            encode: {
              update: {
                ...place,
                defined: { signal: 'isValid(datum.y)' },
                stroke: colour,
                strokeDash: scaled('dash', 'label'),
                strokeWidth: { value: series.length > 12 ? 1.1 : 1.6 },
                strokeJoin: { value: 'round' },
              },
            },
          },
        ],
      },
      {
        type: 'symbol',
        from: { data: 'points' },
        encode: {
          update: {
            ...place,
            fill: colour,
            shape: scaled('shape', 'label'),
            tooltip: { field: 'tip' },
            description: { field: 'tip' },
            size: { signal: 'datum.marked ? 130 : 36' },
            opacity: { signal: 'datum.unseen ? 0 : 1' },
            zindex: { signal: 'datum.marked ? 1 : 0' },
            stroke: { signal: 'datum.marked ? "#1b2229" : "transparent"' },
            strokeWidth: { signal: 'datum.marked ? 1.3 : 8' },
          },
          hover: { size: { value: 130 }, opacity: { value: 1 } },
        },
      },
    ],
  };
}
