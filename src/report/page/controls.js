// What each control is called and how it is drawn, from the program's registry. Shapes and dashes repeat the colours'
// difference for black-and-white print.

import { html, small, swatch } from './dom.js';
import { distinct, fixed, greatest, withUnit } from './format.js';
import { stored } from './stored.js';

export const LANE_FREE = 'lane-free';
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#e69f00', '#cc79a7', '#56b4e9', '#333333'];
export const SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'cross'];
export const DASHES = [[1, 0], [6, 3], [2, 3], [8, 3, 2, 3]];
const FAMILIES = ['lane-free', 'user', 'lanes', 'mixed', 'signal', 'priority'];
const USER_COLOURS = ['#ee3377', '#332288', '#44aa99', '#997700'];

const catalogue = new Map(
  (stored.catalogue ?? []).map((entry, k) => [entry.name, { ...entry, shape: SHAPES[k % SHAPES.length] }]),
);
const userLooks = new Map();

/** A name that the registry lacks is that of a user's own controller. */
function entryOf(name) {
  if (!catalogue.has(name) && !userLooks.has(name)) {
    const colour = USER_COLOURS[userLooks.size % USER_COLOURS.length];
    userLooks.set(name, { family: 'user', title: name, phrase: name, colour, shape: 'cross', drivers: null });
  }
  return catalogue.get(name) ?? userLooks.get(name);
}

export function lookOf(name) {
  const entry = entryOf(name);
  const byFamily = { lanes: DASHES[3], priority: DASHES[2], user: DASHES[2] }[entry.family];
  const label = entry.drivers && !isOwnSignal(name) ? `${entry.title}, ${entry.drivers}` : entry.title;
  return { ...entry, label, dash: byFamily ?? DASHES[entry.drivers === 'automated' ? 1 : 0] };
}

/** For the middle of a sentence. */
export const controlPhrase = (name) => entryOf(name).phrase;

export function controlHeading(name) {
  const { title, drivers, colour } = lookOf(name);
  return html(
    'span',
    { class: 'control', 'data-control': name },
    swatch(colour),
    html('span', {}, title, drivers && small(`${drivers} drivers`)),
  );
}

export const inFamily = (family) => (name) => entryOf(name).family === family;
export const byFamily = (controls) =>
  FAMILIES.flatMap((family) => controls.filter(({ name }) => inFamily(family)(name)));
export const laneFreeOf = (controls) => controls.find((control) => control.name === LANE_FREE);
export const isSimulated = (name) => entryOf(name).drivers != null;
export const isOwnSignal = (name) => entryOf(name).rung === 'today';
export const isSignal = inFamily('signal');
export const signalsOf = (controls) => controls.filter((control) => isSignal(control.name));
export const rivalsOf = (controls) => controls.filter((control) => !inFamily('lane-free')(control.name));

export const ownSignalsOf = (controls) => controls.filter((control) => isOwnSignal(control.name));
export const ownSignalMode = ({ name }) => controlPhrase(name).replace('today’s signal', '');

/** Where there is no signal, the best of the other baselines. */
export const bestSignal = (controls) =>
  greatest(signalsOf(controls), (control) => control.capacity) ??
    greatest(rivalsOf(controls), (control) => control.capacity);
export const baselineKind = (name) => (isSignal(name) ? 'signal control' : 'control with lanes');

/** Lane-free capacity over a rival's; null where either is missing. */
export function ratioTo(control, controls) {
  const capacity = laneFreeOf(controls)?.capacity;
  return capacity && control?.capacity && rivalsOf([control]).length ? capacity / control.capacity : null;
}

/** A phrase for each kind of driver whose saturation flow was measured. */
export function saturationFlows(controls) {
  const measured = controls.filter((control) => control.saturation_flow != null);
  const driversOf = ({ name }) => lookOf(name).drivers ?? name;
  return distinct(measured.map(driversOf)).map((drivers) => {
    const rates = measured.filter((control) => driversOf(control) === drivers).map((one) => one.saturation_flow);
    const ends = distinct([Math.min(...rates), Math.max(...rates)].map((rate) => fixed(rate)));
    return `${withUnit(ends.join(' to '), 'veh/h/lane')} with ${drivers} drivers`;
  });
}
