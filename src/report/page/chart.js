// A chart as a figure: drawn by Vega to the width that it has, with tooltips, and SVG and CSV downloads.

const CHART_FONT = 'Roboto, Helvetica, Arial, sans-serif';
const PAPER_WIDTH = 520;  // px of a downloaded chart, whatever the screen

const chartText = {labelFont: CHART_FONT, labelFontSize: 12, labelColor: '#3d4751',
  titleFont: CHART_FONT, titleFontSize: 12.5, titleFontWeight: 500, titleColor: '#1b2229'};

function wholeSpec(spec, width) {
  return {
    width, height: Math.round(Math.min(340, Math.max(220, width * 0.6))), padding: 4, background: 'white',
    autosize: {type: 'fit-x', contains: 'padding'},
    config: {
      axis: {...chartText, titlePadding: 8, labelPadding: 4, domainColor: '#98a1aa', tickColor: '#98a1aa', gridColor: '#e9ebee'},
      legend: {...chartText, orient: 'bottom', offset: 14, rowPadding: 4, columnPadding: 14, labelLimit: width - 90},
      text: {font: CHART_FONT},
    },
    ...spec,
  };
}

function showTooltip(handler, event, item, text) {
  const tooltip = document.getElementById('tooltip');
  tooltip.hidden = !text;
  if (!text) return;
  tooltip.textContent = text;
  const room = document.documentElement.clientWidth - tooltip.offsetWidth - 4;
  tooltip.style.left = `${Math.max(4, Math.min(event.clientX + 12, room))}px`;
  tooltip.style.top = `${Math.max(4, event.clientY - tooltip.offsetHeight - 10)}px`;
}
addEventListener('scroll', () => showTooltip());

/** `spec(width)` gives the chart, and `rows()` its data under a row of headings. */
function chartFigure({name, title, spec, rows}) {
  const plot = html('div', {class: 'plot'});
  let view = null;
  let drawnWidth = 0;
  const observer = new ResizeObserver(() => {
    const width = plot.clientWidth;
    if (!plot.isConnected) observer.disconnect();
    if (width === 0 || width === drawnWidth || matchMedia('print').matches) return;
    drawnWidth = width;
    requestAnimationFrame(() => {
      view?.finalize();
      view = vegaView({description: title, ...wholeSpec(spec(width), width)},
        {renderer: 'svg', container: plot, hover: true, tooltip: showTooltip});
      view.runAsync();
    });
  });
  observer.observe(plot);

  const saveSvg = async () =>
    downloadSvg(name, await vegaView(wholeSpec(spec(PAPER_WIDTH), PAPER_WIDTH), {renderer: 'none'}).toSVG());
  const button = (format, click) => html('button', {click, 'aria-label': `Download ${title} as ${format}`}, format);
  return html('figure', {class: 'chart', id: name},
    html('figcaption', {}, html('h3', {}, title), button('SVG', saveSvg), button('CSV', () => downloadCsv(name, rows()))),
    plot);
}

const scaled = (scale, field) => ({scale, field});

/** How many legend entries fit side by side. */
function legendColumns(labels, width) {
  const entryWidth = 42 + 6 * Math.max(...labels.map((label) => label.length));
  return Math.max(1, Math.floor((width - 50) / entryWidth));
}

/**
 * Lines and points against two numeric axes.
 * Each series is {label, colour, shape, dash, line: [{x, y}], points: [{x, y, low, high, tip, marked}]};
 * a point may have an interval, and a line breaks where y is null.
 */
function seriesSpec({series, x, y}, width) {
  const tagged = (part) => series.flatMap((one, index) => one[part].map((row) => ({...row, index, label: one.label})));
  const points = tagged('points').filter((point) => point.y != null);
  const lines = tagged('line');
  const legend = [...new Map(series.map((one) => [one.label, one])).values()];
  const look = (name) => ({name, type: 'ordinal', domain: legend.map((one) => one.label), range: legend.map((one) => one[name])});
  const place = {x: scaled('x', 'x'), y: scaled('y', 'y')};
  const colour = scaled('colour', 'label');
  const span = (values) => extent(values) ?? [0, 1];
  return {
    data: [{name: 'points', values: points}, {name: 'lines', values: lines},
      {name: 'intervals', values: points.filter((point) => point.low != null).map((point) => ({...point}))}],
    scales: [
      {name: 'x', range: 'width', zero: false, padding: 8, domain: span([...points, ...lines].map((row) => row.x))},
      {name: 'y', range: 'height', zero: y.zero ?? true, nice: true,
        domain: span([...points, ...lines].flatMap((row) => [row.y, row.low, row.high]))},
      look('colour'), look('shape'), look('dash')],
    axes: [
      {scale: 'x', orient: 'bottom', title: x.title, tickCount: Math.round(width / 70), labelOverlap: true, ...x.axis},
      {scale: 'y', orient: 'left', title: y.title, tickCount: 6, grid: true, domain: false, ticks: false}],
    legends: legend.length > 1 ? [{fill: 'colour', shape: 'shape', symbolSize: 70, symbolStrokeWidth: 0,
      direction: 'horizontal', columns: legendColumns(legend.map((one) => one.label), width)}] : [],
    marks: [
      {type: 'rule', from: {data: 'intervals'}, aria: false, encode: {update: {
        x: place.x, y: scaled('y', 'low'), y2: scaled('y', 'high'), stroke: colour, opacity: {value: 0.6}}}},
      {type: 'group', from: {facet: {name: 'line', data: 'lines', groupby: 'index'}}, aria: false, marks: [
        {type: 'line', from: {data: 'line'}, encode: {update: {
          ...place, defined: {signal: 'isValid(datum.y)'}, stroke: colour, strokeDash: scaled('dash', 'label'),
          strokeWidth: {value: series.length > 12 ? 1.1 : 1.6}, strokeJoin: {value: 'round'}}}}]},
      {type: 'symbol', from: {data: 'points'}, encode: {
        update: {...place, fill: colour, shape: scaled('shape', 'label'), tooltip: {field: 'tip'}, description: {field: 'tip'},
          size: {signal: 'datum.marked ? 130 : 36'}, opacity: {signal: 'datum.unseen ? 0 : 1'}, zindex: {signal: 'datum.marked ? 1 : 0'},
          stroke: {signal: 'datum.marked ? "#1b2229" : "transparent"'}, strokeWidth: {signal: 'datum.marked ? 1.3 : 8'}},
        hover: {size: {value: 130}, opacity: {value: 1}}}}],
  };
}
