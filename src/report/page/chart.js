// A chart as a figure: drawn by Vega to the width that it has, with tooltips, and SVG and CSV downloads.

import {
  aside,
  document,
  html,
  matchMedia,
  refill,
  refillChoices,
  requestAnimationFrame,
  ResizeObserver,
  section,
} from './dom.js';
import { downloadCsv, downloadSvg } from './download.js';
import { vegaView } from './vega.js';

const CHART_FONT = 'Roboto, Helvetica, Arial, sans-serif';
const PAPER_WIDTH = 520; // px of a downloaded chart, whatever the screen

const chartText = {
  labelFont: CHART_FONT,
  labelFontSize: 12,
  labelColor: '#3d4751',
  titleFont: CHART_FONT,
  titleFontSize: 12.5,
  titleFontWeight: 500,
  titleColor: '#1b2229',
};

function wholeSpec(spec, width) {
  return {
    width,
    height: Math.round(Math.min(340, Math.max(220, width * 0.6))),
    padding: 4,
    background: 'white',
    autosize: { type: 'fit-x', contains: 'padding' },
    config: {
      axis: {
        ...chartText,
        titlePadding: 8,
        labelPadding: 4,
        domainColor: '#98a1aa',
        tickColor: '#98a1aa',
        gridColor: '#e9ebee',
      },
      legend: { ...chartText, orient: 'bottom', offset: 14, rowPadding: 4, columnPadding: 14, labelLimit: width - 90 },
      text: { font: CHART_FONT },
    },
    ...spec,
  };
}

function showTooltip(_handler, event, _item, text) {
  const tooltip = document.getElementById('tooltip');
  tooltip.hidden = !text;
  if (!text) return;
  tooltip.textContent = text;
  const room = document.documentElement.clientWidth - tooltip.offsetWidth - 4;
  tooltip.style.left = `${Math.max(4, Math.min(event.clientX + 12, room))}px`;
  tooltip.style.top = `${Math.max(4, event.clientY - tooltip.offsetHeight - 10)}px`;
}
addEventListener('scroll', () => showTooltip());

/** `spec(width)` gives the chart, and `rows()` its data under a row of headings. `subject` heads a download. */
export function chartFigure({ name, title, subject, spec, rows }) {
  const plot = html('div', { class: 'plot' });
  let view = null;
  let drawnWidth = 0;
  const observer = new ResizeObserver(() => {
    const width = plot.clientWidth;
    if (!plot.isConnected) observer.disconnect();
    if (width === 0 || width === drawnWidth || matchMedia('print').matches) return;
    drawnWidth = width;
    requestAnimationFrame(() => {
      view?.finalize();
      view = vegaView({ description: title, ...wholeSpec(spec(width), width) }, {
        renderer: 'svg',
        container: plot,
        hover: true,
        tooltip: showTooltip,
      });
      view.runAsync();
    });
  });
  observer.observe(plot);

  const saveSvg = async () => {
    const heading = subject &&
      { title: { text: subject, anchor: 'start', font: CHART_FONT, fontWeight: 500, offset: 10 } };
    const whole = wholeSpec({ ...spec(PAPER_WIDTH), ...heading }, PAPER_WIDTH);
    downloadSvg(name, await vegaView(whole, { renderer: 'none' }).toSVG());
  };
  const button = (format, click) => html('button', { click, 'aria-label': `Download ${title} as ${format}` }, format);
  return html(
    'figure',
    { class: 'chart', id: name },
    html(
      'figcaption',
      {},
      html('h3', {}, title),
      button('SVG', saveSvg),
      button('CSV', () => downloadCsv(name, rows())),
    ),
    plot,
  );
}

/** A section whose menus and charts `draw(set)` gives; `set(change)` makes a menu's handler, which draws them again. */
export function chosenSection(id, title, explanation, draw) {
  const choices = html('div', { class: 'choices' });
  const charts = html('div', { class: 'pair' });
  const note = aside();
  const redraw = () => {
    const drawn = draw((change) => (value) => {
      change(value);
      redraw();
    });
    refillChoices(choices, drawn.choices);
    charts.style.minHeight = `${charts.querySelector('.plot')?.offsetHeight ?? 0}px`; // so that the page does not jump
    refill(charts, drawn.charts);
    refill(note, drawn.note);
  };
  redraw();
  return html('div', { class: 'charts' }, section(id, title, aside(explanation), choices, charts, note));
}

export const measureTitle = ({ title, unit }) => (unit ? `${title} (${unit})` : title);
export const scaled = (scale, field) => ({ scale, field });
